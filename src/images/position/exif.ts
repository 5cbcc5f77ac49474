import { findSignatures, hasSignature } from '../formats/bytes.js';
import { ENTRY_LENGTH, Tiff, type TiffDirectory, type TiffEntry } from '../formats/tiff.js';
import { moveEdits, zeros, type Edit } from './edit.js';

const GPS_POINTER = 0x8825;
/** SubIFDs and the EXIF directory, which may have GPS pointers of their own. */
const CHILD_POINTERS = [0x014a, 0x8769];
/** The latitude and longitude of the camera, and of its subject. */
const COORDINATES = [2, 4, 20, 22];
/** ASCII, RATIONAL and SRATIONAL. The standard allows only the second; phones write all three. */
const COORDINATE_TYPES = [2, 5, 10];
const MOST_DIRECTORIES = 1000;
const LONGEST_GPS_VALUE = 1024;

/**
 * Edits that erase every GPS directory. EXIF blocks are found by their header, not through the container, so
 * those of embedded images and of damaged files are found too.
 */
export function eraseExifPositions(bytes: Buffer): Edit[] {
  const starts = new Set([...findSignatures(bytes, 'II*\0'), ...findSignatures(bytes, 'MM\0*')]);
  // Olympus and Panasonic raw files are TIFF with another magic number.
  if (hasSignature(bytes, 'II')) starts.add(0);
  return [...starts].flatMap((start) => {
    const tiff = new Tiff(bytes.subarray(start, blockEnd(bytes, start)));
    // Canon's CR3 keeps the GPS directory alone, in a box of its own.
    const edits = hasSignature(bytes, 'CMT4', start - 4)
      ? eraseGpsDirectory(tiff, tiff.firstOffset)
      : eraseLinkedDirectories(tiff);
    return moveEdits(edits, start);
  });
}

/** The end that the container states, so that a wrong offset in the block cannot erase pixels. */
function blockEnd(bytes: Buffer, start: number): number {
  if (hasSignature(bytes, '\xff\xe1', start - 10)) return start - 8 + bytes.readUInt16BE(start - 8);
  if (hasSignature(bytes, 'EXIF', start - 8)) return start + bytes.readUInt32LE(start - 4);
  return bytes.length;
}

function eraseLinkedDirectories(tiff: Tiff): Edit[] {
  const edits: Edit[] = [];
  const offsets = new Set([tiff.firstOffset]);
  for (const offset of offsets) {
    const directory = tiff.directory(offset);
    for (const [index, entry] of directory.entries.entries()) {
      if (entry.valueLength !== 4) continue;
      const target = tiff.number(entry.valueAt, 4);
      if (CHILD_POINTERS.includes(entry.tag)) offsets.add(target);
      const erased = entry.tag === GPS_POINTER ? eraseGpsDirectory(tiff, target) : [];
      if (erased.length > 0) edits.push(...erased, removeEntry(tiff, directory, index));
    }
    if (directory.entries.length > 0 && offsets.size < MOST_DIRECTORIES)
      offsets.add(tiff.number(directory.end, 4));
  }
  return edits;
}

function eraseGpsDirectory(tiff: Tiff, offset: number): Edit[] {
  const { at, entries, end } = tiff.directory(offset);
  const values = entries.filter(
    ({ valueAt, valueLength }) =>
      valueLength <= LONGEST_GPS_VALUE && valueAt >= 8 && valueAt < tiff.bytes.length,
  );
  if (!values.some((entry) => isCoordinate(tiff, entry))) return [];
  const erase = ({ valueAt, valueLength }: TiffEntry): Edit =>
    zeros(valueAt, Math.min(valueLength, tiff.bytes.length - valueAt));
  return [...values.map(erase), zeros(at, end - at)];
}

/** A camera without a fix writes its coordinates as zeros, which are no position. */
function isCoordinate(tiff: Tiff, { tag, type, valueAt, valueLength }: TiffEntry): boolean {
  if (!COORDINATES.includes(tag) || !COORDINATE_TYPES.includes(type) || valueLength > 64) return false;
  for (let at = valueAt; at < valueAt + valueLength; at += 8) if (tiff.number(at, 4) !== 0) return true;
  return false;
}

/** Moves the later entries, and the offset of the next directory, up by one place. */
function removeEntry(tiff: Tiff, { at, entries, end }: TiffDirectory, index: number): Edit {
  const bytes = Buffer.from(tiff.bytes.subarray(at, end + 4));
  const entryAt = 2 + index * ENTRY_LENGTH;
  bytes.copyWithin(entryAt, entryAt + ENTRY_LENGTH).fill(0, bytes.length - ENTRY_LENGTH);
  if (tiff.isLittleEndian) bytes.writeUInt16LE(entries.length - 1);
  else bytes.writeUInt16BE(entries.length - 1);
  return { at, bytes };
}
