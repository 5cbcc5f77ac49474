import { posix } from 'node:path';
import unidecode from 'unidecode';
import type { Config } from '../../config/config.js';
import { folderOf } from '../site-files.js';
import type { ZolaSettings } from './settings.js';

export interface ZolaSite {
  config: Config;
  settings: ZolaSettings;
}

/** What a file is to Zola, by its name below the content folder. */
export interface Place {
  kind: 'page' | 'bundle' | 'section';
  /** The folder that holds the page. A bundle's own is its `name`; a section's own is this. */
  folder: string;
  name: string;
  /** Empty for the default language. */
  language: string;
}

export const DATED_NAME =
  /^(\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d))?)(?:\s?[_-](.+))?/;

export function locate({ settings }: ZolaSite, path: string): Place {
  const stem = posix.parse(path).name;
  const suffix = posix.extname(stem).slice(1);
  const language = settings.languages.includes(suffix) ? suffix : '';
  const name = language ? posix.parse(stem).name : stem;
  const folder = folderOf(path);
  if (name === '_index' || (name === 'index' && folder === ''))
    return { kind: 'section', folder, name: posix.basename(folder), language };
  return name === 'index'
    ? { kind: 'bundle', folder: folderOf(folder), name: posix.basename(folder), language }
    : { kind: 'page', folder, name, language };
}

export function slugify(text: string, strategy: ZolaSettings['slugify']['paths']): string {
  if (strategy === 'off') return text;
  if (strategy === 'safe') return text.replace(/[ .]+$/, '').replace(/[<>:"/\\|?*]/g, '');
  return unidecode(text)
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');
}
