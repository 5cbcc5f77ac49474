import { digest, DIGEST_LENGTH } from '../../fs/digest.js';
import type { PackNotes } from './html-pack.js';

/** The outline is JSON already, so that a transformer that changes a post's metadata cannot change the note. */
export type PostNote = [path: string, stamp: string, outline: string];
/** The signature is a digest of what went into the built file. */
export type OutputNote = [path: string, stamp: string, signature: string];

/** What one build leaves for the next. Lists, since JSON is slow with an object of thousands of keys. */
export interface Notes {
  buildId: string;
  posts: PostNote[];
  outputs: OutputNote[];
  pack?: PackNotes;
}

export function encodeNotes(notes: Notes): Buffer {
  const json = Buffer.from(JSON.stringify(notes));
  return Buffer.concat([Buffer.from(digest(json)), json]);
}

/** Undefined when they are damaged. */
export function decodeNotes(bytes: Buffer): Notes | undefined {
  const json = bytes.subarray(DIGEST_LENGTH);
  return bytes.toString('latin1', 0, DIGEST_LENGTH) === digest(json)
    ? (JSON.parse(json.toString()) as Notes)
    : undefined;
}
