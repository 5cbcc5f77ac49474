import * as v from 'valibot';
import { flagSetting, listSetting } from '../parse-settings.js';

const text = (fallback: string) => v.optional(v.string(), fallback);

/** Jekyll's own keys in Jekyll's spelling, and then those that stand for its templates and plugins. */
export const jekyllSettings = v.strictObject({
  source: text('.'),
  permalink: text('date'),
  collections_dir: text(''),
  /** Only those that have pages. */
  collections: v.optional(v.record(v.string(), v.strictObject({ permalink: v.optional(v.string()) })), {}),
  defaults: v.optional(
    v.array(
      v.strictObject({
        scope: v.optional(v.strictObject({ path: text(''), type: v.optional(v.string()) }), {}),
        values: v.record(v.string(), v.unknown()),
      }),
    ),
    [],
  ),
  include: listSetting,
  exclude: listSetting,
  future: flagSetting,
  paginate: v.optional(v.number()),
  paginate_path: text('/page:num'),
  /** Markdown without front matter is a page too, as on GitHub Pages. */
  optionalFrontMatter: flagSetting,
  /** The address of a tag's or a category's page, with `:name`. */
  archives: v.optional(v.record(v.string(), v.string()), {}),
  feeds: v.optional(
    v.array(
      v.strictObject({
        path: v.string(),
        format: v.picklist(['atom', 'rss']),
        category: v.optional(v.string()),
        tag: v.optional(v.string()),
      }),
    ),
    [],
  ),
  /** An entry's id, with `:id` or `:url`. */
  feedId: text(':id'),
});

export type JekyllSettings = v.InferOutput<typeof jekyllSettings>;
export type WrittenSettings = v.InferInput<typeof jekyllSettings>;
