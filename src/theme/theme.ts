import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Config, TemplateEntry } from '../config/config.js';
import { shippedPath } from '../fs/shipped.js';

const POSTS_PER_PAGE = 10;

/** The built-in theme's files, by name. A file of the same name in the project's theme folder replaces one. */
export function themeFiles(): Map<string, Buffer> {
  const folder = shippedPath('theme/files');
  return new Map(
    readdirSync(folder)
      .sort()
      .map((name) => [name, readFileSync(join(folder, name))]),
  );
}

export function themeTemplates({ search }: Config): TemplateEntry[] {
  const listing = (template: string, filename: string, more = {}): TemplateEntry => ({
    template,
    type: 'listing',
    filename,
    ...more,
  });
  return [
    { template: 'post.html', type: 'post' },
    { template: 'page.html', type: 'page' },
    listing('home.html', 'index.html', { paginate: POSTS_PER_PAGE }),
    listing('tag.html', 'tags/:group/index.html', { groupBy: 'tags', paginate: POSTS_PER_PAGE }),
    listing('tags.html', 'tags/index.html'),
    listing('archive.html', 'archive/index.html'),
    listing('404.html', '404.html'),
    ...(search ? [listing('search.html', 'search/index.html')] : []),
  ];
}

/** The theme's files that go into the site as they are: their path there, and in the project. */
export function themeCopies({ theme, search }: Config): [path: string, source: string][] {
  if (theme === undefined) return [];
  return ['talc.css', ...(search ? ['search.js'] : [])].map((name) => [
    `assets/${name}`,
    posix.join(theme, name),
  ]);
}
