import { hasSignature, PNG_SIGNATURE } from './formats/bytes.js';

const MEDIA =
  /\.(jpe?g|jpe|jfif|mpo|a?png|webp|gif|svg|tiff?|hei[cf]|hif|avif|jxl|jp2|psd|dng|cr[23]|nef|arw|orf|rw2|raf|mp4|m4[av]|mov|3gp|webm|mkv|avi)$/i;
/** JPEG, WebP and AVI, GIF, TIFF and raw photos, and Photoshop. An archive is left out: it has checksums. */
const SIGNATURES = ['\xff\xd8', 'RIFF', 'GIF8', 'II*\0', 'MM\0*', 'IIRO', 'IIU\0', 'FUJIFILM', '8BPS'];
/** The length and type of the first box of MP4, QuickTime, HEIC, AVIF, JPEG XL and JPEG 2000. */
const FIRST_BOX = /^[^\t\n\r -\xff].{3}(ftyp|moov|mdat|wide|free|JXL |jP {2})/s;
const SVG = /^(\xef\xbb\xbf)?\s*(<svg|<(\?xml|!--|!DOCTYPE svg).*<svg)/s;

/** Whether a file is worth reading to look for a position, going by its name. */
export function mayHoldPosition(path: string): boolean {
  return MEDIA.test(path);
}

/** The kind of picture or movie that the bytes are, whatever the file's name. Undefined for any other file. */
export function containerOf(bytes: Buffer): 'png' | 'matroska' | 'svg' | 'other' | undefined {
  if (hasSignature(bytes, PNG_SIGNATURE)) return 'png';
  if (hasSignature(bytes, '\x1a\x45\xdf\xa3')) return 'matroska';
  const start = bytes.toString('latin1', 0, 4096);
  if (SVG.test(start)) return 'svg';
  return FIRST_BOX.test(start) || SIGNATURES.some((signature) => start.startsWith(signature))
    ? 'other'
    : undefined;
}
