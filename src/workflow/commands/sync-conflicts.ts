import { isMarkdown } from '../../content/find-sources.js';
import type { Problem } from '../../diagnostics/problem.js';
import { findMarkedConflict, settleConflicts, SYNC_LABELS, type Side } from '../merge/conflicts.js';
import { encodeLike, textOfBytes } from '../merge/merge-text.js';
import { shellWord } from '../posts/find-post.js';
import type { RepoSnapshot } from '../snapshot/snapshot.js';
import type { Edits, Version } from '../store/version.js';

/** How to settle a conflict between this clone and origin. */
export function syncConflict(file: string, slug: string | undefined, line?: number): Problem {
  const sync = slug === undefined ? 'talc sync' : `talc sync ${shellWord(slug)}`;
  const byHand =
    line === undefined
      ? ''
      : `Both texts are there, between markers. Write the lines as you want them, then run: ${sync}\n`;
  return {
    file,
    line,
    message: 'conflict: this was changed in different ways here and on origin',
    remedy: `${byHand}To keep this clone's side: ${sync} --prefer local\nTo keep origin's side: ${sync} --prefer origin`,
  };
}

export function settle(bytes: Buffer, path: string, side: Side): Buffer {
  return encodeLike(bytes, settleConflicts(textOfBytes(bytes, path), SYNC_LABELS, side), path);
}

export async function settledFiles(
  { store }: RepoSnapshot,
  version: Version,
  paths: string[],
  side: Side,
): Promise<Edits> {
  const edits: Edits = new Map();
  for (const path of paths.filter(isMarkdown)) {
    const bytes = await store.readFile(version, path);
    if (bytes && findMarkedConflict(textOfBytes(bytes, path), SYNC_LABELS))
      edits.set(path, settle(bytes, path, side));
  }
  return edits;
}

export async function markedConflicts(
  { store }: RepoSnapshot,
  version: Version,
  paths: string[],
  slug: string | undefined,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const path of paths.filter(isMarkdown)) {
    const line = findMarkedConflict(textOfBytes(await store.readFile(version, path), path), SYNC_LABELS);
    if (line !== undefined) problems.push(syncConflict(path, slug, line));
  }
  return problems;
}
