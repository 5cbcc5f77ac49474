// The format of the cache's files: records, each with a checksum.
import { closeSync, fstatSync, openSync, read, writev } from 'node:fs';
import { crc32 } from 'node:zlib';

/** A record is the CRC-32 of all that follows, the lengths of its id and value, the id and the value. */
const HEADER = 12;

export interface StoredRecord {
  id: string;
  value: Buffer;
  /** The offset of the next record. */
  end: number;
  /** Asked only of a record that is used, since it reads every byte. */
  isSound(): boolean;
}

export function encodeRecord(id: string, value: Buffer): Buffer[] {
  const head = Buffer.allocUnsafe(HEADER + Buffer.byteLength(id));
  head.writeUInt32LE(head.write(id, HEADER), 4);
  head.writeUInt32LE(value.length, 8);
  const ofHead = crc32(head.subarray(4));
  // zlib starts over at 0 when it is given a buffer with no memory behind it.
  head.writeUInt32LE(value.length === 0 ? ofHead : crc32(value, ofHead));
  return [head, value];
}

export function recordSize(id: string, value: Buffer): number {
  return HEADER + Buffer.byteLength(id) + value.length;
}

/** Undefined at the end of the bytes, and for a record that is cut short. */
export function decodeRecord(bytes: Buffer, start: number): StoredRecord | undefined {
  if (start + HEADER > bytes.length) return undefined;
  const valueStart = start + HEADER + bytes.readUInt32LE(start + 4);
  const end = valueStart + bytes.readUInt32LE(start + 8);
  if (end > bytes.length) return undefined;
  const id = bytes.toString('utf8', start + HEADER, valueStart);
  const value = bytes.subarray(valueStart, end);
  const isSound = (): boolean => bytes.readUInt32LE(start) === crc32(bytes.subarray(start + 4, end));
  return { id, value, end, isSound };
}

/** In one call, which another thread carries out while this one goes on. */
export async function appendRecords(path: string, records: Map<string, Buffer>): Promise<void> {
  const pieces = [...records].flatMap(([id, value]) => encodeRecord(id, value));
  if (pieces.length === 0) return;
  const descriptor = openSync(path, 'a');
  try {
    const written = await new Promise<number>((resolve, reject) =>
      writev(descriptor, pieces, (error, count) => (error ? reject(error) : resolve(count))),
    );
    if (written < pieces.reduce((sum, { length }) => sum + length, 0)) throw new Error('the disk is full');
  } finally {
    closeSync(descriptor);
  }
}

/** In one call too. */
export async function readWhole(path: string): Promise<Buffer> {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.allocUnsafeSlow(fstatSync(descriptor).size);
    const length = await new Promise<number>((resolve, reject) =>
      read(descriptor, bytes, 0, bytes.length, 0, (error, count) => (error ? reject(error) : resolve(count))),
    );
    return bytes.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}
