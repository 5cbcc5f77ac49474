import { asBuffer } from '../../threads/task.js';
import type { Cache, CacheKind } from '../cache.js';
import { Body } from './body.js';

const asBytes = { encode: (bytes: Buffer) => bytes, decode: (bytes: Buffer) => bytes };
const BODIES: CacheKind<Body> = { name: 'body' };
const HEADS: CacheKind<Buffer> = { name: 'head', codec: asBytes };
const RECORDS: CacheKind<Buffer> = { name: 'record', codec: asBytes };

/** On disk a body's head is a record of its own, so that the rest is read only if a page needs it. */
export function findBody(cache: Cache, key: string): Body | undefined {
  const known = cache.get(BODIES, key);
  if (known) return known;
  const head = cache.get(HEADS, key);
  const readRecord = head && cache.getLater(RECORDS, key);
  if (!head || !readRecord) return undefined;
  const body = new Body(head, readRecord, key);
  cache.set(BODIES, key, body);
  return body;
}

/** `isWholeKey`: the key covers all that the body was made from, so it holds in another process too. */
export function storeBody(cache: Cache, key: string, record: Uint8Array, isWholeKey = true): Body {
  const body = Body.fromRecord(asBuffer(record), isWholeKey ? key : undefined);
  cache.set(BODIES, key, body);
  if (isWholeKey && cache.isOnDisk) {
    cache.set(HEADS, key, body.head);
    cache.set(RECORDS, key, body.record);
  }
  return body;
}
