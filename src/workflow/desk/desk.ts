import type { Overlay, ProjectFiles } from '../../fs/project-files.js';
import type { Merged } from '../../git/merge.js';
import type { Entry } from '../entry.js';
import type { Search } from '../find-entry.js';
import type { Plan } from '../plan.js';

/** The changes that a command makes to the files it is shown. */
export type Edit = (files: ProjectFiles) => Promise<Overlay> | Overlay;

export interface Landing {
  entries: Entry[];
  edit(entry: Entry, files: ProjectFiles): Promise<Overlay>;
  /** Throws unless the result may go live. */
  verify(files: ProjectFiles): Promise<void>;
  message: string;
  /** Take along whatever else the branches changed. */
  all?: boolean;
  /** The edit may drop lines, so unsaved ones have to be kept under a ref. */
  mayDropText?: boolean;
}

/** What git remembers of a post. */
export interface Past {
  wasPublished(path: string): Promise<boolean>;
  /** The live file as it was when the staged copy was made. */
  liveAtStart(entry: Entry, stagedPath: string, livePath: string): Promise<Buffer | undefined>;
  merge(file: string, sides: Buffer[], prefer?: 'ours' | 'theirs'): Promise<Merged>;
}

/** Where posts are kept: in git, or in plain folders. Each method makes a plan and changes nothing. */
export interface Desk extends Search {
  /** The base branch's files, with any unsaved edits. */
  files: ProjectFiles;
  past?: Past;
  /** Adds new files on a branch of their own, where there are branches. `from` is a post they were copied from. */
  begin(branch: string, edits: Overlay, message: string, from?: Entry): Promise<Plan>;
  /** Records a post where it is, with its unsaved edits. */
  amend(entry: Entry, edit: Edit, message: string): Promise<Plan>;
  visit(entry: Entry): Promise<Plan>;
  land(landing: Landing): Promise<Plan>;
  /** For a post that has landed already: catches up on what an earlier run left undone. */
  settle(live: Entry[]): Promise<Plan>;
  /** Takes files off the base branch, and puts what the edit adds on a branch. */
  withdraw(entry: Entry, branch: string, edit: Edit, message: string): Promise<Plan>;
  /** Removes a draft or staged update, and says how to get it back. */
  drop(entry: Entry, edit: Edit, message: string): Promise<{ plan: Plan; wayBack: string }>;
}
