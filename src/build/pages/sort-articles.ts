import { compareText } from '../../fs/paths.js';
import type { Article } from '../site.js';

type SortKey = string | number;

function sortKey({ dates, post, page, state }: Article, key: string): SortKey {
  if (key === 'create_date' || key === 'publish_date' || key === 'update_date' || key === 'date') {
    const date =
      key === 'create_date'
        ? dates[key]
        : ((key === 'update_date' ? dates[key] : undefined) ?? dates.publish_date);
    // Newest first, after the drafts; a live post with no date comes last.
    return state === 'draft' && key !== 'create_date' ? -Infinity : -(date?.instant ?? -Infinity);
  }
  const value =
    key === 'filename'
      ? page.path
      : key === 'title'
        ? post.title
        : key === 'tags'
          ? post.tags
          : post.metadata[key];
  const text =
    typeof value === 'string' ? value : Array.isArray(value) ? JSON.stringify(value).slice(2) : '\uffff';
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

export function sortArticles(articles: Article[], sortBy: string | string[] = 'publish_date'): Article[] {
  const keys = [sortBy].flat();
  const rows = articles.map((article) => ({ article, values: keys.map((key) => sortKey(article, key)) }));
  rows.sort((a, b) => {
    for (let index = 0; index < keys.length; index++) {
      const [left, right] = [a.values[index] as SortKey, b.values[index] as SortKey];
      if (left !== right) return left < right ? -1 : 1;
    }
    return compareText(a.article.post.name, b.article.post.name);
  });
  return rows.map(({ article }) => article);
}
