import { escapeHtml } from '../../html/escape-html.js';
import { applyEdits, readHtml } from '../../html/read-html.js';
import { MATH_STYLESHEET, mathFiles } from '../../markdown/math/shipped-files.js';
import { contextOf } from '../address.js';
import type { Config } from '../../config/config.js';
import type { Output, RenderedPost } from '../site.js';

export function hasMath(posts: RenderedPost[]): boolean {
  return posts.some(
    ({ body, blocks }) => body.summary.hasMath || blocks.some(([, block]) => block.summary.hasMath),
  );
}

export function mathOutputs(): Output[] {
  return mathFiles().map(({ path, read }) => ({
    path,
    kind: 'generated',
    source: 'Talc',
    read: () => Promise.resolve().then(read),
  }));
}

/** Links the stylesheet from a page that shows a formula. No template has to know of it, so all of them get it. */
export function withMathStylesheet(config: Config, path: string, html: string): string {
  const formula = html.indexOf('<math');
  if (formula === -1) return html;
  let headEnd: number | undefined;
  let hasBase = false;
  readHtml(html.slice(0, formula), {
    open({ name, start }) {
      if (name === 'body') headEnd ??= start;
      if (name === 'base') hasBase = true;
    },
    close(name, { start }) {
      if (name === 'head') headEnd ??= start;
    },
  });
  if (headEnd === undefined) return html;
  // With a <base> element, paths already count from the site's root.
  const href = escapeHtml((hasBase ? '' : contextOf(config, path).root) + MATH_STYLESHEET);
  return applyEdits(html, [
    { start: headEnd, end: headEnd, text: `<link rel="stylesheet" href="${href}">\n` },
  ]);
}
