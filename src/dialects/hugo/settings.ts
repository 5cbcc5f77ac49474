import * as v from 'valibot';
import { namingSettings } from '../conventions.js';
import { flagSetting, listSetting } from '../parse-settings.js';

const texts = v.optional(v.record(v.string(), v.string()), {});
const dateKeys = v.optional(v.array(v.string()), [':default']);

/** Hugo's own keys in Hugo's spelling, and then those that stand for the site's habits and templates. */
export const hugoSettings = v.strictObject({
  /** By section. */
  permalinks: texts,
  sectionPermalinks: texts,
  termPermalinks: texts,
  uglyURLs: v.optional(v.union([v.boolean(), v.record(v.string(), v.boolean())]), false),
  disablePathToLower: flagSetting,
  removePathAccents: flagSetting,
  disableKinds: listSetting,
  ignoreFiles: listSetting,
  buildFuture: flagSetting,
  buildExpired: flagSetting,
  frontmatter: v.optional(
    v.strictObject({ date: dateKeys, publishDate: dateKeys, lastmod: dateKeys, expiryDate: dateKeys }),
    {},
  ),
  /** Each code with its content folder, below `published`. */
  languages: texts,
  defaultContentLanguage: v.optional(v.string(), 'en'),
  defaultContentLanguageInSubdir: flagSetting,
  /** Further folders of static files, besides the config's `static`. */
  staticDir: listSetting,
  /** The file name of each feed that a list has. */
  feeds: v.optional(v.record(v.string(), v.picklist(['atom', 'rss'])), { 'index.xml': 'rss' }),
  ...namingSettings('posts'),
});

export type HugoSettings = v.InferOutput<typeof hugoSettings>;
export type WrittenSettings = v.InferInput<typeof hugoSettings>;
