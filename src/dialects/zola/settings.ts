import * as v from 'valibot';
import { namingSettings } from '../conventions.js';
import { flagSetting, listSetting } from '../parse-settings.js';

const strategy = v.optional(v.picklist(['on', 'safe', 'off']), 'on');

/** Zola's own keys in Zola's spelling, and then those that stand for the site's habits. */
export const zolaSettings = v.strictObject({
  slugify: v.optional(
    v.strictObject({ paths: strategy, taxonomies: strategy, paths_keep_dates: flagSetting }),
    {},
  ),
  /** The codes of the other languages. */
  languages: listSetting,
  taxonomy_root: v.optional(v.string(), ''),
  generate_feeds: flagSetting,
  feed_filenames: v.optional(v.array(v.string()), ['atom.xml']),
  /** The taxonomies whose terms have feeds. */
  taxonomyFeeds: listSetting,
  ...namingSettings(''),
});

export type ZolaSettings = v.InferOutput<typeof zolaSettings>;
export type WrittenSettings = v.InferInput<typeof zolaSettings>;
