import type { Problem } from '../diagnostics/problem.js';
import { containerOf } from './file-types.js';
import { applyEdits } from './position/edit.js';
import { eraseExifPositions } from './position/exif.js';
import { stripPngPosition } from './position/png.js';
import { eraseMatroskaPositions, eraseMoviePositions } from './position/video.js';
import { blankXmpPosition, editXmpPackets } from './position/xmp.js';

export { mayHoldPosition } from './file-types.js';

/** The start of a JPEG, PNG or WebP in base64. */
const BASE64_IMAGE = /(?<=[,"'>]\s{0,8})(?:\/9j\/|iVBORw0KGgo|UklGR)[^"'<)]*/g;
const LINE_BREAK_ENTITY = /&#\w+;/g;

/**
 * A picture or a movie without its GPS position. Pixels, colours, orientation and other metadata are kept.
 * Returns the same buffer when there is no position, and for any other kind of file.
 */
export function stripPosition(bytes: Buffer): Buffer {
  switch (containerOf(bytes)) {
    case 'png':
      return stripPngPosition(bytes, stripMetadata);
    case 'matroska':
      return applyEdits(bytes, eraseMatroskaPositions(bytes));
    case 'svg':
      return stripSvg(bytes);
    case 'other':
      return stripMetadata(bytes);
    default:
      return bytes;
  }
}

export function hasPosition(bytes: Buffer): boolean {
  return stripPosition(bytes) !== bytes;
}

/** What `save` and `publish` say of a file that is about to enter git with a position. */
export function positionWarning(file: string): Problem {
  return {
    file,
    message: 'holds the GPS position where it was taken, which anyone who can read the repository will see',
    remedy: 'Add --strip-location to remove the position. The picture itself does not change.',
  };
}

function stripMetadata(bytes: Buffer): Buffer {
  // XMP comes first: its edits cover whole packets, and must not undo another.
  const edits = [
    ...editXmpPackets(bytes, blankXml),
    ...eraseExifPositions(bytes),
    ...eraseMoviePositions(bytes),
  ];
  return applyEdits(bytes, edits);
}

function stripSvg(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  const blanked = blankXml(text);
  return blanked === text ? bytes : Buffer.from(blanked, 'latin1');
}

/** XMP and SVG can both hold whole photos, such as the unblurred original of a portrait. */
function blankXml(xml: string): string {
  return blankXmpPosition(xml).replace(BASE64_IMAGE, (encoded) => {
    const image = Buffer.from(encoded.replace(LINE_BREAK_ENTITY, ''), 'base64');
    const stripped = stripPosition(image);
    if (stripped === image) return encoded;
    return stripped.toString('base64').padEnd(encoded.length).slice(0, encoded.length);
  });
}
