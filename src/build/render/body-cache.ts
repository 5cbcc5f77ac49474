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
  const body = new Body(head, readRecord);
  cache.set(BODIES, key, body);
  return body;
}

export function storeBody(cache: Cache, key: string, body: Body, { onDisk }: { onDisk: boolean }): void {
  cache.set(BODIES, key, body);
  if (!onDisk || !cache.isOnDisk) return;
  cache.set(HEADS, key, body.head);
  cache.set(RECORDS, key, body.record);
}
