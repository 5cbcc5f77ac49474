import { compareText } from '../../fs/paths.js';
import type { Route } from '../site.js';

type SortKey = string | number;

function sortKey({ dates, post, path, state }: Route, key: string): SortKey {
  if (key === 'create_date' || key === 'publish_date' || key === 'update_date' || key === 'date') {
    const date =
      key === 'create_date'
        ? dates[key]
        : ((key === 'update_date' ? dates[key] : undefined) ?? dates.publish_date);
    // Newest first, after the drafts; a live post with no date comes last.
    return state === 'draft' && key !== 'create_date' ? -Infinity : -(date?.instant ?? -Infinity);
  }
  const computed = { filename: path, title: post.title, tags: post.tags };
  const value = Object.hasOwn(computed, key) ? computed[key as keyof typeof computed] : post.metadata[key];
  const text =
    typeof value === 'string' ? value : Array.isArray(value) ? JSON.stringify(value).slice(2) : '\uffff';
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

export function sortPosts<T extends Route>(routes: T[], sortBy: string | string[] = 'publish_date'): T[] {
  const keys = [sortBy].flat();
  const rows = routes.map((route) => ({ route, values: keys.map((key) => sortKey(route, key)) }));
  rows.sort((a, b) => {
    for (let index = 0; index < keys.length; index++) {
      const left = a.values[index] as SortKey;
      const right = b.values[index] as SortKey;
      if (left !== right) return left < right ? -1 : 1;
    }
    return compareText(a.route.post.name, b.route.post.name);
  });
  return rows.map(({ route }) => route);
}
