import { closeSync, openSync, readSync } from 'node:fs';

// Thousands of small texts are packed into slabs: one allocation for many, outside the JavaScript heap, and
// shared, so that a worker thread needs no copy.
const SLAB = 4 * 1024 * 1024;
const SMALL = 128 * 1024;
let slab: Buffer = Buffer.alloc(0);
let used = 0;

function makeRoom(size: number): void {
  if (slab.length - used < size) [slab, used] = [Buffer.from(new SharedArrayBuffer(Math.max(SLAB, size))), 0];
}

export function sharedBytes(text: string): Buffer {
  makeRoom(text.length < SMALL ? text.length * 3 : Buffer.byteLength(text));
  return slab.subarray(used, (used += slab.write(text, used)));
}

/** A file's bytes, without a look-up of its size first. Undefined when it is not small. */
export function readSmall(path: string): Buffer | undefined {
  makeRoom(SMALL);
  const length = readInto(path, slab.subarray(used, used + SMALL));
  return length < SMALL ? slab.subarray(used, (used += length)) : undefined;
}

/** Gives how many bytes were read: fewer than there is room for only if that was the whole file. */
function readInto(path: string, room: Buffer): number {
  const descriptor = openSync(path, 'r');
  try {
    let length = 0;
    for (let last = 1; last > 0 && length < room.length; length += last) {
      last = readSync(descriptor, room, length, room.length - length, length);
    }
    return length;
  } finally {
    closeSync(descriptor);
  }
}
