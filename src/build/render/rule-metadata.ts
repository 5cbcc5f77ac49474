import { isDeepStrictEqual } from 'node:util';
import { toMetadataValue } from '../../content/formats/format.js';
import { isKnownKey } from '../../content/keys.js';
import { DATE_KEYS } from '../../content/post.js';
import { toPost } from '../../content/read-post.js';
import type { Project, RenderedText } from '../site.js';

/**
 * Takes what rules set for a key that Talc reads, such as `title`, into the post itself, so that listings and
 * feeds agree with its page. Its address stays: rules were matched against that.
 */
export function withRuleMetadata({ config, diagnostics }: Project, text: RenderedText): RenderedText {
  const { post, variables = {} } = text;
  const before: Record<string, unknown> = { ...config.variables, ...post.metadata };
  const changed = Object.entries(variables)
    .filter(([key, value]) => isKnownKey(key) && !isDeepStrictEqual(value, before[key]))
    .map(([key, value]) => [key, toMetadataValue(value, post.path, 1)] as const);
  if (changed.length === 0) return text;

  const metadata = Object.assign(
    Object.create(null) as typeof post.metadata,
    post.metadata,
    Object.fromEntries(changed),
  );
  const ruled = toPost(post, { ...post, metadata }, config.timeZone, diagnostics);
  const dates = { ...text.dates };
  for (const key of DATE_KEYS)
    if (!isDeepStrictEqual(ruled.dates[key], post.dates[key])) dates[key] = ruled.dates[key];
  return { ...text, post: ruled, dates };
}
