import { AS_BYTES, type CacheKind } from '../cache/cache.js';

/** Encoded pictures outlive an upgrade of Talc. Raise this when the same input should give other pixels. */
const VERSION = 1;

export const PICTURE: CacheKind<Buffer> = {
  name: `picture${VERSION}`,
  storage: 'file',
  codec: AS_BYTES,
};
