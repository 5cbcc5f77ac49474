import { asList } from '../../content/read-post.js';
import { groupSlug } from '../../content/slugs.js';
import { wallText } from '../../content/time-zone.js';
import { compareText } from '../../fs/paths.js';
import type { RenderedPost } from '../site.js';

export interface Group {
  name: string;
  posts: RenderedPost[];
}

/** By slug, in order of name. Each group keeps the order of the posts. */
export type Groups = ReadonlyMap<string, Group>;

export function groupNames({ post, dates }: RenderedPost, key: string): string[] {
  if (key === 'tags') return post.tags;
  const value = post.metadata[key];
  if (key === 'year' && value === undefined)
    return dates.publish_date ? [wallText(dates.publish_date).slice(0, 4)] : [];
  return asList(value);
}

/** Listings, menus and feeds all ask for the groups of one list. */
const known = new WeakMap<RenderedPost[], Map<string, Groups>>();

export function groupPosts(posts: RenderedPost[], key: string): Groups {
  const byKey = known.get(posts) ?? new Map<string, Groups>();
  known.set(posts, byKey);
  const groups = byKey.get(key) ?? makeGroups(posts, key);
  byKey.set(key, groups);
  return groups;
}

function makeGroups(posts: RenderedPost[], key: string): Groups {
  const bySlug = new Map<string, Group>();
  const byName = new Map<string, Group>();
  function addName(name: string): Group {
    const slug = groupSlug(name);
    const group = bySlug.get(slug) ?? { name, posts: [] };
    bySlug.set(slug, group);
    byName.set(name, group);
    return group;
  }
  for (const post of posts) {
    for (const name of groupNames(post, key)) {
      const group = byName.get(name) ?? addName(name);
      if (group.posts.at(-1) !== post) group.posts.push(post);
    }
  }
  return new Map([...bySlug].sort(([, a], [, b]) => compareText(a.name, b.name)));
}
