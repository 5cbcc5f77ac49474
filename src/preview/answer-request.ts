import { lookup } from 'mrmime';
import { basePath, decodePath, encodePath, isHtml, siteRoot } from '../build/address.js';
import type { Output, Site } from '../build/site.js';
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
export async function answerRequest(snapshot: Snapshot, pathname: string): Promise<Answer> {
  try {
    if ('site' in snapshot) return await fromSite(snapshot.site, decodePath(pathname).normalize());
    return { status: 500, type: HTML, body: problemPage('The site does not build', snapshot.problems) };
  } catch (error) {
    return { status: 500, type: HTML, body: problemPage('The site does not build', problemsFrom(error)) };
  }
}

async function fromSite(site: Site, requested: string): Promise<Answer> {
  const base = decodePath(basePath(siteRoot(site.config) ?? ''));
  const path = requested.startsWith(base) ? requested.slice(base.length) : requested.slice(1);
  const { outputs } = site;
  // As GitHub Pages does: a folder's index, and a page without its extension.
  const output = /(^|\/)$/.test(path)
    ? outputs.get(`${path}index.html`)
    : (outputs.get(path) ?? outputs.get(`${path}.html`));
  if (output) return { status: 200, ...(await content(site, output)) };
  if (outputs.has(`${path}/index.html`) || `${requested}/` === base)
    return { status: 302, body: '', location: `${encodePath(requested)}/` };
  const notFound = outputs.get('404.html');
  if (notFound) return { status: 404, ...(await content(site, notFound)) };
  return {
    status: 404,
    type: HTML,
    body: problemPage('Not found', [{ message: 'The site has no such page.' }]),
  };
}

async function content(site: Site, output: Output): Promise<Pick<Answer, 'type' | 'body'>> {
  const body = await output.read();
  const state = output.post?.state ?? 'published';
  if (isHtml(output.path))
    return {
      type: HTML,
      body: state === 'published' || site.config.theme ? body : withStateBanner(String(body), state),
    };
  const type = lookup(output.path) ?? 'application/octet-stream';
  return { type: /^text\/|json|xml/.test(type) ? `${type}; charset=utf-8` : type, body };
}
