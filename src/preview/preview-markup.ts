import { escapeHtml } from '../html/escape-html.js';
import { readHtml } from '../html/read-html.js';
import { formatProblem, type Problem } from '../diagnostics/problem.js';
import type { State } from '../build/site.js';

export const EVENTS_PATH = '/.talc/events';

/** Adds the script that reloads the page once the site has a version other than this one. */
export function withReload(html: string, version: string): string {
  // A hidden tab lets go of its connection, since a browser allows only six to one host.
  const script = `<script>{
  let events;
  const listen = () => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource(location.origin + '${EVENTS_PATH}');
    events.onmessage = ({ data }) => data === '${version}' || location.reload();
  };
  document.addEventListener('visibilitychange', listen);
  listen();
}</script>`;
  return atEndOfBody(html, script);
}

/** For a site's own templates, which know nothing of drafts. */
export function withStateBanner(html: string, state: State): string {
  const style =
    'position:fixed;top:0;right:0;z-index:2147483647;padding:.4em 1em;background:#7d5200;color:#fff;font:600 14px system-ui';
  return atEndOfBody(html, `<div style="${style}">${state === 'draft' ? 'Draft' : 'Staged update'}</div>`);
}

function atEndOfBody(html: string, markup: string): string {
  let end = html.length;
  readHtml(html, {
    close(name, { start }) {
      if (name === 'body') end = start;
    },
  });
  return html.slice(0, end) + markup + html.slice(end);
}

export function problemPage(title: string, problems: Problem[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<body style="max-width:48rem;margin:3rem auto;padding:0 1.25rem;font:1rem/1.5 system-ui">
<main>
<h1>${title}</h1>
${problems.map((problem) => `<pre style="white-space:pre-wrap">${escapeHtml(formatProblem(problem))}</pre>`).join('\n')}
<p>This page reloads when you save a change.</p>
</main>
</body>
</html>
`;
}
