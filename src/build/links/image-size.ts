import { imageSize } from 'image-size';
import type { ProjectFiles } from '../../fs/project-files.js';
import { IMAGE } from '../find-file.js';

export interface Size {
  width: number;
  height: number;
}

/** Reads each image once, and only when a page shows it. Undefined for what cannot be measured. */
export function imageMeasurer(files: ProjectFiles): (source: string) => Size | undefined {
  const sizes = new Map<string, Size | undefined>();
  return (source) => {
    if (!sizes.has(source)) sizes.set(source, IMAGE.test(source) ? measure(files.read(source)) : undefined);
    return sizes.get(source);
  };
}

function measure(bytes: Buffer | undefined): Size | undefined {
  try {
    const { width, height, orientation = 1 } = imageSize(bytes ?? Buffer.alloc(0));
    // Browsers turn a photo as its EXIF says, and 5 to 8 are quarter turns.
    return orientation >= 5 ? { width: height, height: width } : { width, height };
  } catch {
    return undefined;
  }
}
