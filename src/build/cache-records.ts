// The format of the cache's files: records, each with a checksum.
import { closeSync, fstatSync, openSync, read, writev } from 'node:fs';
import { digest, DIGEST_LENGTH } from '../fs/digest.js';

/** A record is the digest of its id and value, their two lengths, the id and the value. */
const HEADER = DIGEST_LENGTH + 8;

export interface StoredRecord {
  id: string;
  value: Buffer;
  /** The offset of the next record. */
  end: number;
  /** Asked only of a record that is used, since it reads every byte. */
  isSound(): boolean;
}

export function encodeRecord(id: string, value: Buffer): Buffer[] {
  const head = Buffer.concat([Buffer.from(checksum(id, value)), Buffer.alloc(8), Buffer.from(id)]);
  head.writeUInt32LE(head.length - HEADER, DIGEST_LENGTH);
  head.writeUInt32LE(value.length, DIGEST_LENGTH + 4);
  return [head, value];
}

export function recordSize(id: string, value: Buffer): number {
  return HEADER + Buffer.byteLength(id) + value.length;
}

/** Undefined at the end of the bytes, and for a record that is cut short. */
export function decodeRecord(bytes: Buffer, start: number): StoredRecord | undefined {
  if (start + HEADER > bytes.length) return undefined;
  const valueStart = start + HEADER + bytes.readUInt32LE(start + DIGEST_LENGTH);
  const end = valueStart + bytes.readUInt32LE(start + DIGEST_LENGTH + 4);
  if (end > bytes.length) return undefined;
  const id = bytes.toString('utf8', start + HEADER, valueStart);
  const value = bytes.subarray(valueStart, end);
  const isSound = (): boolean =>
    bytes.toString('latin1', start, start + DIGEST_LENGTH) === checksum(id, value);
  return { id, value, end, isSound };
}

function checksum(id: string, value: Buffer): string {
  return digest(id + digest(value));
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
