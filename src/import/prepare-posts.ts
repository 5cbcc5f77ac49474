import { Parser } from 'htmlparser2';
import { digest } from '../fs/digest.js';
import type { ExportedPost } from './exported-blog.js';
import { oneLine } from './readers/fields.js';

const TITLE_LENGTH = 60;
/** A date without its zone may be off by almost this much. */
const DAY_MS = 24 * 60 * 60_000;

/** Gives each post once, with an id of its own and a title. */
export function preparePosts(posts: ExportedPost[], now: number): ExportedPost[] {
  const unique = new Map<string, ExportedPost>();
  for (const read of posts) {
    // A build never reads the clock, so a post that is not due yet would be live at once.
    const isEarly = read.status === 'published' && (read.date?.instant ?? 0) > now + DAY_MS;
    const status = isEarly ? 'scheduled' : read.status;
    const post: ExportedPost = { ...read, status, title: read.title || titleFrom(read.html) };
    // Files of one export may overlap. But a plugin that copies a post copies its id too.
    const isFree = (id: string): boolean => isSamePost(unique.get(id) ?? post, post);
    const id =
      [post.id, post.url ?? post.id].map(oneLine).find(isFree) ??
      `${oneLine(post.id)}#${digest(post.title + post.slug + post.html)}`;
    const known = unique.get(id);
    if (!known || (post.updated?.instant ?? 0) > (known.updated?.instant ?? 0))
      unique.set(id, { ...post, id });
  }
  return [...unique.values()];
}

/** For two posts with one id. Where they differ, only a later edit explains it. */
function isSamePost(a: ExportedPost, b: ExportedPost): boolean {
  if (a.url !== b.url || a.slug !== b.slug) return false;
  return (a.title === b.title && a.html === b.html) || a.updated?.instant !== b.updated?.instant;
}

/** A post needs a title, so one without gets its first words. */
function titleFrom(html: string): string {
  let text = '';
  let isHidden = false;
  const parser = new Parser({
    onopentagname: (name) => void (isHidden = name === 'script' || name === 'style'),
    onclosetag(name) {
      isHidden = false;
      if (/^(p|br|div|li|h\d|td)$/.test(name)) text += ' ';
    },
    ontext: (more) => void (text += isHidden ? '' : more),
  });
  // What follows a comment may be for members only.
  parser.end(html.split('<!--kg-gated-block')[0]?.slice(0, 20_000));
  const characters = [...oneLine(text)];
  if (characters.length <= TITLE_LENGTH) return characters.join('') || 'Untitled';
  return `${characters
    .slice(0, TITLE_LENGTH)
    .join('')
    .replace(/[\s,;:.]+\S{0,20}$/, '')}…`;
}
