import { asBuffer } from '../../threads/task.js';
import { AS_BYTES, type Cache, type CacheKind } from '../cache/cache.js';
import { Body } from './body.js';

const BODIES: CacheKind<Body> = { name: 'body', storage: 'memory' };
const HEADS: CacheKind<Buffer> = { name: 'head', storage: 'record', codec: AS_BYTES };
const RECORDS: CacheKind<Buffer> = { name: 'record', storage: 'record', codec: AS_BYTES };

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
  if (isWholeKey) {
    cache.set(HEADS, key, body.head);
    cache.set(RECORDS, key, body.record);
  }
  return body;
}
