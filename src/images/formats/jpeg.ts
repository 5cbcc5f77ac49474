import { hasSignature } from './bytes.js';
import { toRgbProfile } from './icc.js';
import type { ImageInfo } from './image-info.js';
import { Tiff } from './tiff.js';

interface Segment {
  marker: number;
  data: Buffer;
}

const APP1 = 0xe1;
const APP2 = 0xe2;
const END_OF_IMAGE = 0xd9;
/** Baseline, extended and progressive frames, which are those that browsers decode. */
const FRAMES = [0xc0, 0xc1, 0xc2];
const EXIF = 'Exif\0';
const PROFILE = 'ICC_PROFILE\0';
/** The signature is followed by the part's number and the number of parts. */
const PROFILE_HEADER_LENGTH = PROFILE.length + 2;
const PROFILE_PART_LENGTH = 65_000;

export function inspectJpeg(bytes: Buffer): ImageInfo {
  const { segments, isComplete } = readSegments(bytes);
  const application = (marker: number, signature: string): Buffer[] =>
    segments
      .filter((each) => each.marker === marker && hasSignature(each.data, signature))
      .map(({ data }) => data);
  const frame = segments.find(({ marker, data }) => FRAMES.includes(marker) && data.length >= 6)?.data;
  const [exif] = application(APP1, EXIF);
  const profileParts = application(APP2, PROFILE)
    .sort((a, b) => (a[PROFILE.length] ?? 0) - (b[PROFILE.length] ?? 0))
    .map((part) => part.subarray(PROFILE_HEADER_LENGTH));
  const info: ImageInfo = {
    format: 'jpeg',
    width: frame?.readUInt16BE(3) ?? 0,
    height: frame?.readUInt16BE(1) ?? 0,
    orientation: exif ? new Tiff(exif.subarray(6)).orientation() : 1,
    profile: toRgbProfile(Buffer.concat(profileParts)),
  };
  if (!frame || !isComplete) return { ...info, obstacle: 'damaged' };
  return frame[5] === 4 ? { ...info, obstacle: 'cmyk' } : info;
}

/** The segments of the first image. It is complete when they lead to its end marker. */
function readSegments(bytes: Buffer): { segments: Segment[]; isComplete: boolean } {
  const segments: Segment[] = [];
  let at = bytes.indexOf(0xff, 2);
  while (at !== -1 && at + 2 <= bytes.length) {
    const marker = bytes.readUInt8(at + 1);
    if (marker === END_OF_IMAGE) return { segments, isComplete: true };
    // Padding, an escaped 0xff in the compressed data, and restart markers have no length.
    if (marker === 0xff || marker === 0 || (marker >= 0xd0 && marker <= 0xd7)) {
      at = bytes.indexOf(0xff, at + 1);
      continue;
    }
    if (marker < 0xc0 || at + 4 > bytes.length) break;
    const end = at + 2 + bytes.readUInt16BE(at + 2);
    segments.push({ marker, data: bytes.subarray(at + 4, end) });
    at = bytes.indexOf(0xff, end);
  }
  return { segments, isComplete: false };
}

/** Puts a profile into a JPEG that has none, after its first segment (JFIF). */
export function addJpegProfile(jpeg: Buffer, profile: Buffer): Buffer {
  const count = Math.ceil(profile.length / PROFILE_PART_LENGTH);
  const segments = Array.from({ length: count }, (_, index) => {
    const part = profile.subarray(index * PROFILE_PART_LENGTH, (index + 1) * PROFILE_PART_LENGTH);
    const start = Buffer.from([0xff, APP2, 0, 0]);
    start.writeUInt16BE(2 + PROFILE_HEADER_LENGTH + part.length, 2);
    return Buffer.concat([start, Buffer.from(PROFILE), Buffer.from([index + 1, count]), part]);
  });
  const afterFirst = 4 + jpeg.readUInt16BE(4);
  return Buffer.concat([jpeg.subarray(0, afterFirst), ...segments, jpeg.subarray(afterFirst)]);
}
