import { Parser } from 'htmlparser2';
import type { ExportedPost } from './exported-blog.js';
import { oneLine } from './readers/fields.js';

const TITLE_LENGTH = 60;

/** Gives each post once, with an id of its own and a title. */
export function preparePosts(posts: ExportedPost[]): ExportedPost[] {
  const unique = new Map<string, ExportedPost>();
  const freshness = (post: ExportedPost): number => post.updated?.instant ?? 0;
  for (const post of posts) {
    // Files of one export may overlap. But a plugin that copies a post copies its id too.
    const rival = unique.get(oneLine(post.id));
    const isCopy = rival && rival.url !== post.url && rival.formerUrls?.at(-1) !== post.formerUrls?.at(-1);
    const isOther = isCopy || (rival && rival.url !== post.url && rival.title !== post.title);
    const id = oneLine(isOther ? (post.url ?? `${post.id} ${post.title}`) : post.id);
    const known = unique.get(id);
    if (!known || freshness(post) > freshness(known))
      unique.set(id, { ...post, id, title: post.title || titleFrom(post.html) });
  }
  return [...unique.values()];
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
