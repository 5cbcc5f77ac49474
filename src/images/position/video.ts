import { findSignatures, hasSignature } from '../formats/bytes.js';
import { zeros, type Edit } from './edit.js';

interface Box {
  type: string;
  start: number;
  body: number;
  end: number;
}

const CONTAINERS = ['moov', 'trak', 'udta', 'meta', 'ilst'];
const LOCATION_BOXES = ['©xyz', 'loci'];
const LOCATION_KEY = /(^|\.)(location|gps)/i;
const DEEPEST_BOX = 6;

/** Edits that erase where an MP4 or QuickTime movie was shot, also when it is part of a motion photo. */
export function eraseMoviePositions(bytes: Buffer): Edit[] {
  const movies = findSignatures(bytes, 'moov').flatMap((at) => readBox(bytes, at - 4, bytes.length) ?? []);
  const boxes = movies.flatMap((movie) => findLocationBoxes(bytes, movie, 0));
  return [...boxes.flatMap(freeBox), ...eraseGoProTrack(bytes)];
}

function readBox(bytes: Buffer, start: number, limit: number): Box | undefined {
  if (start < 0 || start + 8 > limit) return undefined;
  const isLarge = bytes.readUInt32BE(start) === 1 && start + 16 <= limit;
  const length = isLarge ? Number(bytes.readBigUInt64BE(start + 8)) : bytes.readUInt32BE(start);
  const body = start + (isLarge ? 16 : 8);
  const end = length === 0 ? limit : Math.min(start + length, limit);
  return end < body ? undefined : { type: bytes.toString('latin1', start + 4, start + 8), start, body, end };
}

function readChildren(bytes: Buffer, start: number, end: number): Box[] {
  const boxes: Box[] = [];
  for (let box = readBox(bytes, start, end); box; box = readBox(bytes, box.end, end)) boxes.push(box);
  return boxes;
}

function findLocationBoxes(bytes: Buffer, box: Box, depth: number): Box[] {
  if (LOCATION_BOXES.includes(box.type)) return [box];
  if (!CONTAINERS.includes(box.type) || depth > DEEPEST_BOX) return [];
  // In MP4, but not in QuickTime, `meta` opens with four bytes of version and flags.
  const hasVersion = box.type === 'meta' && hasSignature(bytes, '\0\0\0\0', box.body);
  const children = readChildren(bytes, box.body + (hasVersion ? 4 : 0), box.end);
  return [
    ...children.flatMap((child) => findLocationBoxes(bytes, child, depth + 1)),
    ...findLocationItems(bytes, children),
  ];
}

/** Apple lists names in `keys`. The type of an item in `ilst` is then the number of its name. */
function findLocationItems(bytes: Buffer, siblings: Box[]): Box[] {
  const keys = siblings.find(({ type }) => type === 'keys');
  const list = siblings.find(({ type }) => type === 'ilst');
  if (!keys || !list) return [];
  const names = readChildren(bytes, keys.body + 8, keys.end).map(({ body, end }) =>
    bytes.toString('latin1', body, end),
  );
  return readChildren(bytes, list.body, list.end).filter(({ start }) =>
    LOCATION_KEY.test(names[bytes.readUInt32BE(start + 4) - 1] ?? ''),
  );
}

/** Players skip a box of the type `free`. */
function freeBox({ start, body, end }: Box): Edit[] {
  return [{ at: start + 4, bytes: Buffer.from('free') }, zeros(body, end - body)];
}

/** GoPro's telemetry holds the whole route, as records of a key, a type, a sample length and a count. */
function eraseGoProTrack(bytes: Buffer): Edit[] {
  const records = [...findSignatures(bytes, 'GPS5l\x14'), ...findSignatures(bytes, 'GPS9?\x20')];
  return records
    .filter((at) => at + 8 <= bytes.length)
    .flatMap((at) => eraseUnlessBlank(bytes, at + 8, bytes.readUInt8(at + 5) * bytes.readUInt16BE(at + 6)));
}

/** Edits that empty the location tags, which a converter copies from a phone's movie into WebM or Matroska. */
export function eraseMatroskaPositions(bytes: Buffer): Edit[] {
  return findSignatures(bytes, '\x45\xa3').flatMap((tagName) => {
    const name = readElement(bytes, tagName);
    if (!name || !LOCATION_KEY.test(bytes.toString('latin1', name.body, name.end))) return [];
    // The tag's language and flags may stand between its name and its text.
    const distance = bytes.subarray(name.end, name.end + 32).indexOf('\x44\x87', 0, 'latin1');
    const text = distance === -1 ? undefined : readElement(bytes, name.end + distance);
    return text ? eraseUnlessBlank(bytes, text.body, text.end - text.body) : [];
  });
}

/** A short EBML element with a two-byte id. The leading zeros of its length say how many bytes that takes. */
function readElement(bytes: Buffer, start: number): { body: number; end: number } | undefined {
  const first = bytes[start + 2] ?? 0;
  const width = Math.clz32(first) - 23;
  let length = first & (0xff >> width);
  for (const byte of bytes.subarray(start + 3, start + 2 + width)) length = length * 256 + byte;
  const body = start + 2 + width;
  return width > 8 || length > 100 ? undefined : { body, end: body + length };
}

function eraseUnlessBlank(bytes: Buffer, at: number, length: number): Edit[] {
  const value = bytes.subarray(at, at + length);
  return value.some((byte) => byte !== 0) ? [zeros(at, value.length)] : [];
}
