import type { TreeEntry } from '../../git/trees.js';

/** A file of a commit. One that git has not stored yet carries its bytes, or the file that holds them. */
export interface FileEntry extends TreeEntry {
  content?: Buffer | string;
}

/** The files of a version, by their path from the project. Those outside it begin with `../`. */
export type FileTree = ReadonlyMap<string, FileEntry>;

/** A commit that exists in memory only. A plan writes it if a ref is to point at it. */
export interface NewCommit {
  readonly parents: Version[];
  /** What the commit takes in as if merged, with no link to it as a parent. */
  readonly squashed: Version[];
  /** To the first parent; null removes a file. */
  readonly changes: ReadonlyMap<string, FileEntry | null>;
  readonly message: string;
  /** The files on disk whose unsaved state the commit holds, so that a plan may replace them. */
  readonly captures: string[];
}

/** A commit's id, or a commit to be. */
export type Version = string | NewCommit;

/** The version before the first commit. Without git, it stands for the files on disk. */
export const UNBORN = '';

/** The bytes of each file to write, and null for each to remove. */
export type Edits = Map<string, Buffer | null>;

/** Trailers of commit messages, by which other clones learn what a commit did. */
export const SQUASHES = 'Talc-Squashes';
export const RENAMES = 'Talc-Renames';
export const NAME = 'Talc-Name';
export const PROPOSES = 'Talc-Proposes';

/** The new commits that some versions are made of, parents first. */
export function newCommitsOf(versions: Version[]): NewCommit[] {
  const found = new Set<NewCommit>();
  const visit = (version: Version): void => {
    if (typeof version === 'string' || found.has(version)) return;
    [...version.parents, ...version.squashed].forEach(visit);
    found.add(version);
  };
  versions.forEach(visit);
  return [...found];
}
