import crypto from 'node:crypto';

export const DIGEST_LENGTH = 22;

/** 128 bits of SHA-256, as text that is safe in JSON. */
export function digest(content: string | Uint8Array): string {
  return crypto.hash('sha256', content, 'base64').slice(0, DIGEST_LENGTH);
}
