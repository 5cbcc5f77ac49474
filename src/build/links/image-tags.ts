import { imageSize } from 'image-size';
import type { HtmlImage } from '../../html/scan-html.js';
import type { PageContext } from '../../template/values.js';
import { IMAGE } from '../find-file.js';
import type { Build } from '../site.js';

export interface Size {
  width: number;
  height: number;
}

/** A file of the project, and where it is in the site. */
export interface ImageFile {
  source: string;
  path: string;
}

/** Works out the attributes that the images of posts get. */
export class ImageTags {
  readonly #sizes = new Map<string, Size | undefined>();

  constructor(private readonly build: Build) {}

  /** What to add to an `<img>`. `shownWidth` is a width that the author asked for outside the tag. */
  attributesFor(
    { attributes }: Pick<HtmlImage, 'attributes'>,
    file: ImageFile | undefined,
    shownWidth?: number,
  ): (page: PageContext) => string {
    return () => {
      const isSized = 'width' in attributes || 'height' in attributes;
      const size = file && !isSized ? this.sizeOf(file.source) : undefined;
      return (
        (size ? sizeAttributes(size, shownWidth || size.width) : '') +
        ('loading' in attributes ? '' : ' loading="lazy"')
      );
    };
  }

  /** Reads each image once, and only when a page shows it. Undefined for what cannot be measured. */
  sizeOf(source: string): Size | undefined {
    if (!this.#sizes.has(source))
      this.#sizes.set(source, IMAGE.test(source) ? measure(this.build.files.read(source)) : undefined);
    return this.#sizes.get(source);
  }
}

function sizeAttributes({ width, height }: Size, shownWidth: number): string {
  return shownWidth ? ` width="${shownWidth}" height="${Math.round((height * shownWidth) / width)}"` : '';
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
