import { lookup } from 'mrmime';
import { decodePath, encodePath, siteRoot } from '../build/address.js';
import { isHtml } from '../build/build-site.js';
import { outputOf } from '../build/outputs.js';
import type { Site } from '../build/site.js';
import { problemsFrom, type Snapshot } from './live-site.js';
import { problemPage, withStateBanner } from './preview-markup.js';

export interface Answer {
  status: number;
  type?: string;
  body: string | Buffer;
  location?: string;
}

export const HTML = 'text/html; charset=utf-8';

/** Answers from the planned site alone. A path is only ever a key into it, so no request can name another file. */
export function answerRequest(snapshot: Snapshot, pathname: string): Answer {
  try {
    if ('site' in snapshot) return fromSite(snapshot.site, decodePath(pathname).normalize());
    return { status: 500, type: HTML, body: problemPage('The site does not build', snapshot.problems) };
  } catch (error) {
    return { status: 500, type: HTML, body: problemPage('The site does not build', problemsFrom(error)) };
  }
}

function fromSite(site: Site, requested: string): Answer {
  const base = decodePath(new URL(siteRoot(site.config) ?? '').pathname);
  const path = requested.startsWith(base) ? requested.slice(base.length) : requested.slice(1);
  const has = (file: string): boolean => site.pages.has(file) || site.copies.has(file);
  // As GitHub Pages does: a folder's index, and a page without its extension.
  const file = (/(^|\/)$/.test(path) ? [`${path}index.html`] : [path, `${path}.html`]).find(has);
  if (file) return { status: 200, ...content(site, file) };
  if (has(`${path}/index.html`) || `${requested}/` === base)
    return { status: 302, body: '', location: `${encodePath(requested)}/` };
  if (has('404.html')) return { status: 404, ...content(site, '404.html') };
  return {
    status: 404,
    type: HTML,
    body: problemPage('Not found', [{ message: 'The site has no such page.' }]),
  };
}

function content(site: Site, file: string): Pick<Answer, 'type' | 'body'> {
  const body = outputOf(site, file) ?? '';
  const state = site.pages.get(file)?.article?.state ?? 'published';
  if (isHtml(file))
    return {
      type: HTML,
      body: state === 'published' || site.config.theme ? body : withStateBanner(String(body), state),
    };
  const type = lookup(file) ?? 'application/octet-stream';
  return { type: /^text\/|json|xml/.test(type) ? `${type}; charset=utf-8` : type, body };
}
