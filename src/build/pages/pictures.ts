import type { Config } from '../../config/config.js';
import { textOf } from '../../content/post.js';
import type { PageContext } from '../../template/values.js';
import { coverAltOf, coverCaptionOf } from '../../theme/post-fields.js';
import { encodePath, siteRoot } from '../address.js';
import type { Cover, RenderedPost } from '../site.js';

export interface SharePicture {
  url: string;
  width?: number;
  height?: number;
  alt?: string;
}

/** The `cover_picture` variable. */
export function coverPicture(
  config: Config,
  { cover, post, sharePicture: shared }: RenderedPost,
  page: PageContext,
): Record<string, unknown> | undefined {
  if (!cover) return undefined;
  return {
    ...cover.size(),
    src: cover.isExternal ? cover.path : page.linkTo(cover.path),
    srcset: cover.srcset?.(page),
    sizes: cover.sizes,
    url: wholeUrl(config, shared ?? cover),
    alt: coverAltOf(post),
    caption: coverCaptionOf(post),
    credit: textOf(post, 'photographerName') ?? textOf(post, 'cover_credit'),
    credit_url: /^<?(https?:\/\/[^\s<>]+)>?$/i.exec(
      textOf(post, 'photographerUrl') ?? textOf(post, 'cover_credit_url') ?? '',
    )?.[1],
  };
}

/** What a shared link or a feed shows of a post. Undefined too when its whole address is not known. */
export function sharePicture(config: Config, rendered: RenderedPost): SharePicture | undefined {
  const { cover, post, sharePicture: picture = cover } = rendered;
  const url = picture && wholeUrl(config, picture);
  return url ? { url, alt: cover ? coverAltOf(post) : post.title, ...picture.size() } : undefined;
}

function wholeUrl(
  config: Config,
  { path, isExternal }: Pick<Cover, 'path' | 'isExternal'>,
): string | undefined {
  const root = siteRoot(config);
  return isExternal ? path : root && root + encodePath(path);
}
