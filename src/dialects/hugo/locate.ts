import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { below, isUnder } from '../../fs/paths.js';
import { folderOf } from '../site-files.js';
import type { HugoSettings } from './settings.js';

export interface HugoSite {
  config: Config;
  settings: HugoSettings;
}

/** What a file is to Hugo, by its name below the content folder. */
export interface Place {
  /** A bundle is `folder/index.md`, and a section `folder/_index.md`. */
  kind: 'page' | 'bundle' | 'section';
  /** The folders that hold the page. A bundle's own is its `name`; a section's own is the last of these. */
  folders: string[];
  name: string;
  language: string;
  /** The language's own folder below `published`; empty when it has none. */
  contentFolder: string;
}

export const CONTENT = /\.(md|markdown|mdown|html?)$/i;

export function locate({ settings }: HugoSite, path: string): Place {
  const { languages, defaultContentLanguage } = settings;
  const [folderLanguage = defaultContentLanguage, contentFolder = ''] =
    Object.entries(languages).find(([, folder]) => folder !== '' && isUnder(folder, path)) ?? [];
  const inner = below(contentFolder || '.', path);
  const stem = posix.parse(inner).name;
  const suffix = posix.extname(stem).slice(1).toLowerCase();
  const hasSuffix = suffix === defaultContentLanguage || Object.hasOwn(languages, suffix);
  const name = hasSuffix ? posix.parse(stem).name : stem;
  const folders = folderOf(inner).split('/').filter(Boolean);
  const shared = { language: hasSuffix ? suffix : folderLanguage, contentFolder };
  if (name === '_index' || (name === 'index' && folders.length === 0))
    return { ...shared, kind: 'section', folders, name: folders.at(-1) ?? '' };
  return name === 'index'
    ? { ...shared, kind: 'bundle', folders: folders.slice(0, -1), name: folders.at(-1) ?? '' }
    : { ...shared, kind: 'page', folders, name };
}

/** The folder of the site that a language's pages are in. */
export function languageFolder({ settings }: HugoSite, language: string): string {
  const isAtTop = language === settings.defaultContentLanguage && !settings.defaultContentLanguageInSubdir;
  return isAtTop ? '' : language;
}

/** Hugo's form of any text in a path. */
export function sanitize({ settings }: HugoSite, text: string): string {
  const plain = settings.removePathAccents
    ? text
        .normalize('NFD')
        .replace(/\p{Mn}/gu, '')
        .normalize()
    : text;
  const path = plain
    .replace(/%(?![\da-f]{2})|[^\p{L}\p{Nd}\p{M}\s./\\_#+~@%-]/giu, '')
    .trim()
    .replace(/(?<=-)\s+|\s+(?=-)/g, '')
    .replace(/\s+/g, '-');
  return settings.disablePathToLower ? path : path.toLowerCase();
}
