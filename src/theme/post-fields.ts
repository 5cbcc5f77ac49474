// What the theme, the feeds and the search read from a post's metadata, in each spelling that writers bring.
import type { MetadataValue } from '../content/formats/format.js';
import { textOf, type Post } from '../content/post.js';
import { isFlag } from '../content/read-post.js';

type Fields = Pick<Post, 'metadata'>;

export function descriptionOf(post: Fields): string | undefined {
  return textOf(post, 'description') ?? textOf(post, 'summary');
}

/** From `authors` or `author`: a name, an object with a `name`, or a list of either. */
export function authorsOf({ metadata }: Fields): string[] {
  const namesIn = (value?: MetadataValue): string[] =>
    [value].flat().flatMap((each) => (typeof each === 'string' ? each.trim() : partOf(each, 'name')) || []);
  const authors = namesIn(metadata.authors);
  return authors.length > 0 ? authors : namesIn(metadata.author);
}

export function coverAltOf(post: Fields): string | undefined {
  const { cover, image } = post.metadata;
  return (
    textOf(post, 'imageAlt') ??
    textOf(post, 'cover_alt') ??
    textOf(post, 'image_alt') ??
    partOf(cover || image, 'alt')
  );
}

export function coverCaptionOf({ metadata }: Fields): string | undefined {
  return partOf(metadata.cover || metadata.image, 'caption');
}

/** Reachable at its address, but in no listing, feed, sitemap or search index. */
export function isUnlisted(post: Fields): boolean {
  return isFlag(post, 'unlisted', true);
}

export function isInSitemap(post: Fields): boolean {
  const isDisabled = partOf(post.metadata.sitemap, 'disable') === 'true';
  return !isUnlisted(post) && !isFlag(post, 'sitemap', false) && !isDisabled;
}

export function translationKeyOf(post: Fields): string | undefined {
  return textOf(post, 'translation_key') ?? textOf(post, 'translationKey');
}

/**
 * The id that the post asks for in feeds. Other tools use `id` for a plain number or name, which must not change a
 * live feed's ids, so it counts only as a URI or a path from the site's root.
 */
export function feedIdOf(post: Fields): string | undefined {
  const id = textOf(post, 'id');
  return textOf(post, 'guid') ?? (id && /^(\/|[a-z][a-z\d+.-]*:\S)/i.test(id) ? id : undefined);
}

function partOf(value: MetadataValue | undefined, key: string): string | undefined {
  return typeof value === 'object' && !Array.isArray(value) ? textOf({ metadata: value }, key) : undefined;
}
