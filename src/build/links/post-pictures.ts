import type { HtmlImage } from '../../html/scan-html.js';
import type { Size } from '../../images/formats/image-info.js';
import { findCoverFile, namedCover } from '../find-file.js';
import type { ImageFile, ResizedImage, ResizedImages } from '../pictures/resized-images.js';
import type { SocialCards } from '../pictures/social-cards.js';
import type { Build, Cover, Output, RenderedPost, RenderedText } from '../site.js';
import { lineOfLink } from './find-line.js';
import { ImageTags, largest, srcsetOf, type ShownImage } from './image-tags.js';

/** What the pictures of all posts are made with. */
export interface PictureMakers {
  tags: ImageTags;
  resizer?: ResizedImages;
  cards?: SocialCards;
}

/** Loads the code for resizing and for cards only if the site needs it. */
export async function loadPictureMakers(build: Build, texts: RenderedText[]): Promise<PictureMakers> {
  const makers: PictureMakers = { tags: new ImageTags(build) };
  if (build.config.images.resize && texts.some((text) => mayShowImage(build, text)))
    makers.resizer = new (await import('../pictures/resized-images.js')).ResizedImages(build);
  if (build.config.socialCards)
    makers.cards = new (await import('../pictures/social-cards.js')).SocialCards(build);
  return makers;
}

function mayShowImage(build: Build, { post, body, blocks }: RenderedText): boolean {
  const summaries = [body, ...blocks.map(([, block]) => block)].map(({ summary }) => summary);
  return (
    summaries.some(
      ({ images, placeholders }) => images.length > 0 || placeholders.some(({ kind }) => kind === 'embed'),
    ) || Boolean(namedCover(post) ?? findCoverFile(build, post))
  );
}

/** Formats that social networks do not show. */
const UNSHAREABLE = /\.(svg|avif)$/i;

/** A local cover, and its address as the metadata has it. */
export interface CoverFile extends ImageFile {
  written: string;
}

/** The pictures of one post: its cover, the one for sharing, and the files that are made for them and its body. */
export class PostPictures {
  readonly outputs: Output[] = [];
  readonly cover?: Cover;
  readonly sharePicture: RenderedPost['sharePicture'];
  /** The page that is known to show the cover. A site's own templates may not. */
  readonly #coverPage?: string;

  /** `cover` is a file, or an address on another host. */
  constructor(
    { config }: Pick<Build, 'config'>,
    private readonly makers: PictureMakers,
    private readonly text: RenderedText,
    cover: CoverFile | string | undefined,
  ) {
    const resized = typeof cover === 'object' ? this.#resize(cover, cover.written) : undefined;
    if (typeof cover === 'string') this.cover = { path: cover, isExternal: true, size: () => undefined };
    else if (cover) this.cover = this.#localCover(cover, resized);
    const needsCard = !this.cover || UNSHAREABLE.test(this.cover.path);
    const made = resized?.jpeg ?? (needsCard ? makers.cards?.of(text) : undefined);
    this.sharePicture = made ? this.#share(made) : this.cover;
    if (cover && config.theme !== undefined) this.#coverPage = text.path;
  }

  /** An image in the body. One with a `srcset`, or in a `<picture>`, keeps the choice that its author made. */
  image(
    { attributes, isInPicture, line }: Pick<HtmlImage, 'attributes' | 'isInPicture' | 'line'>,
    file: ImageFile | undefined,
    written: string,
  ): ShownImage & { feedPath?: string } {
    const mayResize = file && !isInPicture && !('srcset' in attributes);
    const resized = mayResize ? this.#resize(file, written, line) : undefined;
    const forFeeds = resized?.isWebp ? resized.jpeg : undefined;
    if (forFeeds) this.outputs.push(forFeeds);
    return {
      attributes,
      source: file?.source,
      resized,
      belowCoverOn: this.#coverPage,
      feedPath: forFeeds?.path,
    };
  }

  #resize(file: ImageFile, written: string, line?: number): ResizedImage | undefined {
    const { text } = this;
    const resized = this.makers.resizer?.of(file, () => ({
      file: text.post.path,
      line: lineOfLink(text, written, line),
    }));
    this.outputs.push(...(resized?.webp ?? []));
    return resized;
  }

  #localCover({ source, path }: ImageFile, resized: ResizedImage | undefined): Cover {
    const { tags } = this.makers;
    const cover = { path, isExternal: false, sourceFile: source };
    if (!resized) return { ...cover, size: () => tags.sizeOf(source) };
    const size = largest(resized);
    return {
      ...cover,
      size: () => size,
      srcset: (page) => srcsetOf(resized, page),
      sizes: tags.sizesFor(size.width),
    };
  }

  #share(output: Output & Size): RenderedPost['sharePicture'] {
    const { path, width, height } = output;
    this.outputs.push(output);
    return { path, isExternal: false, size: () => ({ width, height }) };
  }
}
