import { asList } from '../../content/read-post.js';
import { groupSlug } from '../../content/slugs.js';
import { wallText } from '../../content/time-zone.js';
import { compareText } from '../../fs/paths.js';
import type { RenderedPost } from '../site.js';

export interface Group {
  name: string;
  posts: RenderedPost[];
}

export function groupNames({ post, dates }: RenderedPost, key: string): string[] {
  if (key === 'tags') return post.tags;
  const value = post.metadata[key];
  if (key === 'year' && value === undefined)
    return dates.publish_date ? [wallText(dates.publish_date).slice(0, 4)] : [];
  return asList(value);
}

/** By slug, in order of name. Each group keeps the order of the posts. */
export function groupPosts(posts: RenderedPost[], key: string): Map<string, Group> {
  const groups = new Map<string, Group>();
  const slugs = new Map<string, string>();
  for (const post of posts) {
    for (const name of groupNames(post, key)) {
      const slug = slugs.get(name) ?? groupSlug(name);
      slugs.set(name, slug);
      const group = groups.get(slug) ?? { name, posts: [] };
      groups.set(slug, group);
      if (group.posts.at(-1) !== post) group.posts.push(post);
    }
  }
  return new Map([...groups].sort(([, a], [, b]) => compareText(a.name, b.name)));
}
