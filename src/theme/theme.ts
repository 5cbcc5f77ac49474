import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Config, TemplateEntry } from '../config/config.js';
import { groupSlug } from '../content/slugs.js';
import { toPosix } from '../fs/paths.js';
import { shippedPath } from '../fs/shipped.js';

const POSTS_PER_PAGE = 10;

/** The built-in theme's files, by name. A file of the same name in the project's theme folder replaces one. */
export function themeFiles(): Map<string, Buffer> {
  const folder = shippedPath('theme/files');
  return new Map(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.includes('.'))
      .map(toPosix)
      .sort()
      .map((name) => [name, readFileSync(join(folder, name))]),
  );
}

export function themeTemplates({ search }: Config): TemplateEntry[] {
  return [
    { template: 'post.html', type: 'post' },
    { template: 'page.html', type: 'page' },
    listing('home.html', 'index.html', { paginate: POSTS_PER_PAGE }),
    { ...termEntry('tags'), template: 'tag.html' },
    listing('tags.html', taxonomyPath('tags')),
    listing('archive.html', 'archive/index.html'),
    listing('404.html', '404.html'),
    ...(search ? [listing('search.html', 'search/index.html')] : []),
  ];
}

/** The page that lists a taxonomy's terms. */
export function taxonomyEntry(key: string): TemplateEntry {
  return listing('taxonomy.html', taxonomyPath(key));
}

/** The pages that list the posts of each term. */
export function termEntry(key: string): TemplateEntry {
  return { ...sectionEntry(`${groupSlug(key)}/:group/index.html`), groupBy: key };
}

/** A list of posts that a site had under its old tool. */
export function sectionEntry(filename: string): TemplateEntry {
  return listing('term.html', filename, { paginate: POSTS_PER_PAGE });
}

export function taxonomyPath(key: string): string {
  return `${groupSlug(key)}/index.html`;
}

export function termPath(key: string, term: string): string {
  return `${groupSlug(key)}/${groupSlug(term)}/index.html`;
}

export function termFeedPath(key: string, term: string): string {
  return `${groupSlug(key)}/${groupSlug(term)}/feed.xml`;
}

/** The metadata keys whose values get pages. */
export function taxonomyKeys({ theme, taxonomies }: Config): string[] {
  return theme === undefined ? [] : [...new Set([...taxonomies.filter((key) => key !== 'tags'), 'tags'])];
}

/** The theme's files that go into the site as they are: their path there, and in the project. */
export function themeCopies({ theme, search }: Config): [path: string, source: string][] {
  if (theme === undefined) return [];
  return ['talc.css', ...(search ? ['search.js'] : [])].map((name) => [
    `assets/${name}`,
    posix.join(theme, name),
  ]);
}

function listing(template: string, filename: string, more: Partial<TemplateEntry> = {}): TemplateEntry {
  return { template, type: 'listing', filename, ...more };
}
