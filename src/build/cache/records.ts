// The format of the cache's files: records, each with a checksum.
import { closeSync, fstatSync, openSync, readSync, writev } from 'node:fs';
import { crc32 } from 'node:zlib';

/** A record is the CRC-32 of all that follows, the lengths of its id and value, the id and the value. */
const HEADER = 12;

/** Enough for a small record and the header of the next, so that one read finds both. */
const WINDOW = 4096;

/** Where a record lies in its file. `end` is the offset of the next. */
export interface StoredRecord {
  id: string;
  start: number;
  end: number;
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

/** The value of a record with this id. Undefined if the bytes are anything else, or damaged. */
export function decodeRecord(bytes: Buffer, id: string): Buffer | undefined {
  if (bytes.length < HEADER || bytes.readUInt32LE(0) !== crc32(bytes.subarray(4))) return undefined;
  const valueStart = HEADER + bytes.readUInt32LE(4);
  return bytes.toString('utf8', HEADER, valueStart) === id ? bytes.subarray(valueStart) : undefined;
}

/** A file of records, each read when it is asked for: a rebuild needs few of their bytes. */
export class RecordFile {
  #descriptor?: number;
  #scratch = Buffer.alloc(0);

  constructor(private readonly path: string) {}

  /** The records up to the first that is cut short, and whether there is none such. */
  list(): { records: StoredRecord[]; isWhole: boolean } {
    const { size } = fstatSync(this.#open());
    const records: StoredRecord[] = [];
    const window = Buffer.alloc(WINDOW);
    let windowStart = -Infinity;
    let start = 0;
    while (start + HEADER <= size) {
      if (start + HEADER > windowStart + WINDOW)
        readSync(this.#open(), window, 0, WINDOW, (windowStart = start));
      const idStart = start - windowStart + HEADER;
      const idLength = window.readUInt32LE(idStart - 8);
      const end = start + HEADER + idLength + window.readUInt32LE(idStart - 4);
      if (end > size) break;
      const id =
        idStart + idLength <= WINDOW
          ? window.toString('utf8', idStart, idStart + idLength)
          : this.#readBytes(start + HEADER, Buffer.alloc(idLength)).toString();
      records.push({ id, start, end });
      start = end;
    }
    return { records, isWhole: start === size };
  }

  /** Undefined if the record is damaged. */
  read({ id, start, end }: StoredRecord): Buffer | undefined {
    return decodeRecord(this.#readBytes(start, Buffer.allocUnsafe(end - start)), id);
  }

  /** Checks a record, and keeps none of it in memory. */
  isSound({ id, start, end }: StoredRecord): boolean {
    if (end - start > this.#scratch.length) this.#scratch = Buffer.allocUnsafe(end - start);
    return decodeRecord(this.#readBytes(start, this.#scratch.subarray(0, end - start)), id) !== undefined;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #readBytes(start: number, into: Buffer): Buffer {
    const length = readSync(this.#open(), into, 0, into.length, start);
    return length === into.length ? into : into.subarray(0, length);
  }

  /** The file stays open, so that its records can be read after another process has replaced it. */
  #open(): number {
    this.#descriptor ??= openSync(this.path, 'r');
    return this.#descriptor;
  }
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
