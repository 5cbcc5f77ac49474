import { lstatSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { commitChanges, commitInBulk, signsCommits, type CommitRecipe } from '../../git/commits.js';
import { writeBlobs, type NewBlob } from '../../git/objects.js';
import type { Repository } from '../../git/repository.js';
import type { TreeEntry } from '../../git/trees.js';
import { TalcError } from '../../diagnostics/problem.js';
import { mayHoldPosition, stripPosition } from '../../images/position.js';
import { foldersAbove } from '../../fs/paths.js';
import type { Context } from '../context.js';
import { fromTop } from '../store/object-reader.js';
import { SQUASHES, type FileEntry, type NewCommit, type Version } from '../store/version.js';

/** From this many commits on, one call for all of them pays. */
const BULK = 8;

/** How the versions and files that were made in memory are known to git. */
export interface Written {
  commitOf(version: Version): string;
  entryOf(entry: FileEntry): TreeEntry;
}

/** Stores new commits, parents first, and moves no ref. `extra` are files that only the working tree gets. */
export async function writeCommits(
  context: Context,
  repository: Repository,
  commits: NewCommit[],
  extra: NewCommit[],
): Promise<Written> {
  const { git } = repository;
  const [blobIds, isSigned] = await Promise.all([
    writeFiles(context, repository, [...commits, ...extra]),
    // A plan that is only shown must not ask for a signing key.
    commits.length > 0 && !context.dryRun && signsCommits(git),
  ]);
  const ids = new Map<NewCommit, string>();
  const commitOf = (version: Version): string =>
    typeof version === 'string' ? version : (ids.get(version) ?? '');
  const entryOf = (entry: FileEntry): TreeEntry => ({ mode: entry.mode, id: blobIds.get(entry) ?? entry.id });
  const recipeOf = ({ parents, squashed, changes, message }: NewCommit): CommitRecipe => {
    const trailers = [...new Set(squashed.map(commitOf))].map((id) => `${SQUASHES}: ${id}`);
    return {
      parents: parents.map(commitOf),
      changes: [...changes].map(([path, entry]) => [
        fromTop(repository, path),
        entry ? entryOf(entry) : undefined,
      ]),
      message: trailers.length > 0 ? `${message}\n\n${trailers.join('\n')}` : message,
    };
  };

  const parents = new Set(commits.flatMap((commit) => [...commit.parents, ...commit.squashed]));
  const tips = commits.filter(
    (commit) => !parents.has(commit) && commit.parents.length === 1 && commit.parents[0] !== '',
  );
  const bulk = new Set(tips.length >= BULK && !isSigned ? tips : []);
  for (const commit of commits)
    if (!bulk.has(commit)) ids.set(commit, await commitChanges(git, recipeOf(commit), isSigned));
  const bulkIds = bulk.size > 0 ? await commitInBulk(git, tips.map(recipeOf)) : [];
  for (const [index, commit] of [...bulk].entries()) ids.set(commit, bulkIds[index] ?? '');
  return { commitOf, entryOf };
}

async function writeFiles(
  { config, stripLocation }: Context,
  repository: Repository,
  commits: NewCommit[],
): Promise<Map<FileEntry, string>> {
  const blobs = new Map<FileEntry, NewBlob>();
  for (const [path, entry] of commits.flatMap(({ changes }) => [...changes])) {
    if (entry?.content === undefined || blobs.has(entry)) continue;
    refuseLink(config.root, path);
    const { content } = entry;
    const isStripped = stripLocation && typeof content !== 'string' && mayHoldPosition(path);
    blobs.set(entry, {
      path: fromTop(repository, path),
      content: isStripped ? stripPosition(content) : content,
    });
  }
  const ids = await writeBlobs(repository.git, [...blobs.values()]);
  return new Map([...blobs.keys()].map((entry, index) => [entry, ids[index] ?? '']));
}

/** Writing would put a file in the link's place, and later edits to the link's target would go unseen. */
export function refuseLink(root: string, file: string): void {
  const isFolder = (folder: string): boolean =>
    statSync(join(root, folder), { throwIfNoEntry: false })?.isDirectory() ?? false;
  if (
    foldersAbove(file).every(isFolder) &&
    lstatSync(join(root, file), { throwIfNoEntry: false })?.isSymbolicLink()
  ) {
    throw new TalcError({
      file,
      message: 'is a symbolic link, which Talc neither saves nor changes',
      remedy: 'Nothing was changed. Put the file itself in its place.',
    });
  }
}
