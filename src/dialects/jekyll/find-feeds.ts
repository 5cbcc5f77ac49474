import { below } from '../../fs/paths.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import { readText } from '../../fs/read-text.js';
import { asTable, asText, asTexts, type Table } from '../values.js';
import { hasFrontMatter, listJekyllFiles } from './find-content.js';
import type { JekyllSite } from './locate.js';
import type { JekyllSettings } from './settings.js';

type Feeds = Pick<JekyllSettings, 'feeds' | 'feedId'>;

/** The feeds of the site's own templates and of jekyll-feed, and how the main one made an entry's id. */
export function findFeeds(site: JekyllSite, files: ProjectFiles, old: Table, hasFeedPlugin: boolean): Feeds {
  const feeds: Feeds['feeds'] = [];
  const ids: string[] = [];
  for (const path of listJekyllFiles(site, files)) {
    const text =
      /\.(xml|atom|rss)$/i.test(path) && hasFrontMatter(files, path) && readText(files, path, () => {});
    const root = text && /<(feed|rss)[\s>]/.exec(text)?.[1];
    if (!root) continue;
    const permalink = /^permalink: *["']?([^\s"']+)/m.exec(text)?.[1]?.replace(/\/$/, '/index.xml');
    const category = /\bin site\.categories(?:\.|\[["'])([\w-]+)/.exec(text)?.[1];
    const tag = /\bin site\.tags(?:\.|\[["'])([\w-]+)/.exec(text)?.[1];
    feeds.push({
      path: permalink ?? below(site.settings.source, path),
      format: root === 'rss' ? 'rss' : 'atom',
      category,
      tag,
    });
    const id = idPattern(text, old);
    if (id && !category && !tag) ids.push(id);
  }
  const plugin = asTable(old.feed);
  const path = asText(plugin.path)?.replace(/^(https?:\/\/[^/]+)?\//, '') ?? 'feed.xml';
  if (hasFeedPlugin && !feeds.some((feed) => feed.path === path)) {
    feeds.push({ path, format: 'atom' });
    ids.unshift(':id');
  }
  for (const category of hasFeedPlugin ? asTexts(plugin.categories) : [])
    feeds.push({ path: `feed/${category}.xml`, format: 'atom', category });
  return { feeds, feedId: ids[0] ?? ':id' };
}

/** Reads the Liquid in a feed template's `<id>` or `<guid>`. The template is no XML until it is rendered. */
function idPattern(template: string, old: Table): string | undefined {
  const [, before = '', part, filters = ''] =
    /<(?:id|guid)\b[^>]*>([^<]*?)\{\{-?\s*(?!site\.|page\.)\w+\.(id|url)\b([^}]*)\}\}/.exec(template) ?? [];
  if (!part) return undefined;
  const valueOf = (key: string): string => asText(old[key]) ?? '';
  const prefixes = [...filters.matchAll(/prepend: *site\.(\w+)/g)]
    .map(([, key = '']) => valueOf(key))
    .reverse();
  const prefix =
    before.trim().replace(/\{\{-?\s*site\.(\w+)[^}]*\}\}/g, (_, key: string) => valueOf(key)) +
    prefixes.join('');
  // Without a host of its own, the id counts from the site's address.
  return /^[a-z]+:[^{]*$/i.test(prefix) && !filters.includes('absolute_url')
    ? `${prefix}:${part}`
    : `:${part}`;
}
