import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { below, isUnder } from '../../fs/paths.js';
import type { JekyllSettings } from './settings.js';

export interface JekyllSite {
  config: Config;
  settings: JekyllSettings;
}

/** What a file is to Jekyll, by its place. */
export interface Place {
  /** `posts`, `pages`, or the name of a collection. */
  type: string;
  /** From the source folder; for a post or a collection's document, from `collections_dir`. */
  relativePath: string;
  /** Below `_posts` or the collection's folder. */
  innerPath: string;
  /** The folders above `_posts`, which are categories. */
  outerFolders: string[];
}

export const MARKDOWN = /\.(md|markdown|mkdown|mkdn|mkd)$/i;
export const HTML = /\.(html?|xhtml)$/i;

export function locate({ config, settings }: JekyllSite, path: string): Place {
  const home = posix.join(settings.source, settings.collections_dir);
  const relativePath = isUnder(home, path) ? below(home, path) : '';
  const [, outer = '', innerPath] = /^(?:(.*?)\/)??_posts\/(.*)$/.exec(relativePath) ?? [];
  if (innerPath)
    return { type: 'posts', relativePath, innerPath, outerFolders: outer.split('/').filter(Boolean) };
  if (config.published !== settings.source && isUnder(config.published, path)) {
    const name = below(config.published, path);
    return { type: 'posts', relativePath: `_posts/${name}`, innerPath: name, outerFolders: [] };
  }
  const [, label = '', inside = ''] = /^_([^/]+)\/(.*)$/.exec(relativePath) ?? [];
  if (Object.hasOwn(settings.collections, label))
    return { type: label, relativePath, innerPath: inside, outerFolders: [] };
  const fromSource = below(settings.source, path);
  return { type: 'pages', relativePath: fromSource, innerPath: fromSource, outerFolders: [] };
}

/** A document's name without its extension, and the date and the slug in it. */
export function splitName({ type, innerPath }: Place): { stem: string; date?: string; slug: string } {
  // Talc gives a post with images a folder, whose name then stands for the post.
  const inFolder = type === 'posts' && /\/index\.\w+$/.test(innerPath);
  const stem = inFolder ? posix.basename(posix.dirname(innerPath)) : posix.parse(innerPath).name;
  const [, date, slug = stem] = /^(\d{2,4}-\d\d?-\d\d?)-(.*)$/.exec(stem) ?? [];
  return { stem, date: date?.replace(/^\d\d-/, '20$&'), slug: slug.replace(/\.+$/, '') };
}
