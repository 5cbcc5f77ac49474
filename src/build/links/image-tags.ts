import { imageSize } from 'image-size';
import { escapeHtml } from '../../html/escape-html.js';
import type { HtmlImage } from '../../html/scan-html.js';
import type { Size } from '../../images/formats/image-info.js';
import type { PageContext } from '../../template/values.js';
import { IMAGE } from '../find-file.js';
import type { ResizedImage } from '../pictures/resized-images.js';
import type { Build } from '../site.js';

/** An `<img>` in a post. */
export interface ShownImage extends Pick<HtmlImage, 'attributes'> {
  /** Its file in the project, if it has one. */
  source?: string;
  resized?: ResizedImage;
  /** A width that the author asked for outside the tag. */
  shownWidth?: number;
  /** The page on which a cover stands above it. */
  belowCoverOn?: string;
}

/** The text column of the built-in theme, in pixels, and what an image that fills it takes of the window. */
const COLUMN = { width: 640, sizes: '(max-width: 42.5rem) calc(100vw - 2.5rem), 40rem' };

/** Works out the attributes that the images of posts get. */
export class ImageTags {
  readonly #sizes = new Map<string, Size | undefined>();
  readonly #firstOnPage = new WeakMap<PageContext, string | undefined>();

  constructor(private readonly build: Pick<Build, 'config' | 'files'>) {}

  /** What to add to an `<img>` on a page. The author's own attributes stay. */
  attributesFor(image: ShownImage, page: PageContext): string {
    const { attributes, resized } = image;
    const size = this.#shownSize(image);
    // Feeds get no WebP, which not every feed reader and mail program can show.
    const offered = page.path === undefined ? undefined : resized;
    const added = {
      ...size,
      srcset: offered && srcsetOf(offered, page),
      sizes: offered && this.sizesFor((size ?? largest(offered)).width),
      loading: this.#isFirst(image, page) ? undefined : 'lazy',
    };
    return Object.entries(added)
      .filter(([name, value]) => value !== undefined && !(name in attributes))
      .map(([name, value]) => ` ${name}="${escapeHtml(String(value))}"`)
      .join('');
  }

  /** The `sizes` of an image that is shown at most so wide. Only the theme's layout is known. */
  sizesFor(width: number): string {
    const fillsColumn = this.build.config.theme !== undefined && width >= COLUMN.width;
    return fillsColumn ? COLUMN.sizes : `(max-width: ${width}px) 100vw, ${width}px`;
  }

  /** Reads each image once, and only when a page shows it. Undefined for what cannot be measured. */
  sizeOf(source: string): Size | undefined {
    if (!this.#sizes.has(source))
      this.#sizes.set(source, IMAGE.test(source) ? measure(this.build.files.read(source)) : undefined);
    return this.#sizes.get(source);
  }

  #shownSize({ attributes, source, resized, shownWidth }: ShownImage): Size | undefined {
    const isSized = 'width' in attributes || 'height' in attributes;
    if (source === undefined || (isSized && !resized)) return undefined;
    const own = resized ? largest(resized) : this.sizeOf(source);
    if (!own?.width) return undefined;
    const askedWidth = Number(attributes.width ?? (Number(attributes.height) * own.width) / own.height);
    const width = isSized ? askedWidth : shownWidth || own.width;
    // A width such as "50%" gives no height.
    if (!(width > 0)) return undefined;
    return { width: Math.round(width), height: Math.round((own.height * width) / own.width) };
  }

  /** A listing may show many posts, so the first image is the one that the page asks for first. */
  #isFirst({ attributes, source, belowCoverOn }: ShownImage, page: PageContext): boolean {
    if (!this.build.config.images.resize || page.path === undefined || page.path === belowCoverOn)
      return false;
    const name = source ?? attributes.src;
    if (!this.#firstOnPage.has(page)) this.#firstOnPage.set(page, name);
    return this.#firstOnPage.get(page) === name;
  }
}

export function largest({ webp }: ResizedImage): Size {
  const { width, height } = webp.at(-1) as Size;
  return { width, height };
}

export function srcsetOf({ webp }: ResizedImage, page: PageContext): string {
  return webp.map(({ path, width }) => `${page.linkTo(path)} ${width}w`).join(', ');
}

function measure(bytes: Buffer | undefined): Size | undefined {
  try {
    const { width, height, orientation = 1 } = imageSize(bytes ?? Buffer.alloc(0));
    // Browsers turn a photo as its EXIF says, and 5 to 8 are quarter turns.
    return orientation >= 5 ? { width: height, height: width } : { width, height };
  } catch {
    // The library throws for a format that it does not know. The browser may know it.
    return undefined;
  }
}
