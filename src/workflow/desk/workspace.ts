import { diskFiles, withOverlay, type Overlay, type ProjectFiles } from '../../fs/project-files.js';
import { writeCommit, type Tip } from '../../git/commits.js';
import type { Git } from '../../git/git.js';
import { mergeTrees } from '../../git/merge.js';
import { writeBlob, type GitObject } from '../../git/objects.js';
import { detectBase, readRefs, type Refs } from '../../git/refs.js';
import { completeHistory, fetchBranches, hasRemote, noSuchRemote } from '../../git/remote.js';
import { RemoteError } from '../../git/remote-error.js';
import { isAncestor, readStatus, type Repository } from '../../git/repository.js';
import { changedPaths, FILE_MODE, readTree, type Tree } from '../../git/trees.js';
import { TalcError } from '../../diagnostics/problem.js';
import { overlayOfTree } from '../../git/tree-overlay.js';
import type { Context } from '../context.js';

/** How long an optional fetch may stay silent before Talc goes on without it. */
const FETCH_PATIENCE = 15_000;

/** A repository as it stands at the start of a command, and the means to build commits from it. */
export class Workspace {
  readonly git: Git;
  readonly disk: ProjectFiles;
  readonly #blobs = new Map<string, GitObject>();
  readonly #trees = new Map<string | undefined, Promise<Tree>>();

  private constructor(
    readonly context: Context,
    readonly repository: Repository,
    readonly refs: Refs,
    readonly base: string,
    readonly status: Map<string, string>,
  ) {
    // A plan that is only shown must not ask for a signing key.
    this.git = context.dryRun
      ? repository.git.with({ config: [['commit.gpgSign', 'false']] })
      : repository.git;
    this.disk = diskFiles(context.config.root);
  }

  static async open(context: Context, repository: Repository): Promise<Workspace> {
    const { git, branch } = repository;
    const { workflow, remote, push } = context.config.git;
    const [known, status, isConnected] = await Promise.all([
      readRefs(git, remote),
      readStatus(git),
      hasRemote(git, remote),
    ]);
    if (push && !isConnected) throw noSuchRemote(remote);
    if (workflow === 'commit' && !branch) throw detachedHead();
    const base =
      workflow === 'commit' && branch ? branch : (context.config.git.base ?? detectBase(known, branch));
    const isFetched = isConnected && (push || context.fetch !== false) && (await refresh(context, git, base));
    const refs = isFetched ? await readRefs(git, remote) : known;
    if (repository.head && !refs.local.has(base) && !refs.remote.has(base)) {
      throw new TalcError({
        message: `there is no base branch "${base}"`,
        remedy: 'Set git.base in the config to the branch of the live site.',
      });
    }
    return new Workspace(context, repository, refs, base, status);
  }

  get usesBranches(): boolean {
    return this.context.config.git.workflow === 'branch';
  }

  inRepository(path: string): string {
    return this.repository.prefix + path;
  }

  async tipAt(commit: string | undefined): Promise<Tip> {
    const tree = this.#trees.get(commit) ?? readTree(this.git, commit);
    this.#trees.set(commit, tree);
    return { commit, tree: await tree };
  }

  head(): Promise<Tip> {
    return this.tipAt(this.repository.head);
  }

  async commit(from: Tip, tree: Tree, message: string, otherParents?: string[]): Promise<Required<Tip>> {
    const tip = await writeCommit(this.git, from, tree, message, otherParents);
    this.#trees.set(tip.commit, Promise.resolve(tree));
    return tip;
  }

  /** The project as a tree has it. Untracked files show through, and with `unsaved` so do edits. */
  async view(tree: Tree, unsaved = false): Promise<ProjectFiles> {
    const edited = unsaved
      ? []
      : [...this.status].filter(([path, state]) => state !== '??' || tree.has(path)).map(([path]) => path);
    const paths = [...changedPaths((await this.head()).tree, tree), ...edited];
    return withOverlay(this.disk, await overlayOfTree(this.repository, tree, paths, this.#blobs));
  }

  async withEdits(tree: Tree, edits: Overlay): Promise<Tree> {
    const edited = new Map(tree);
    for (const [name, bytes] of edits) {
      const path = this.inRepository(name);
      if (bytes)
        edited.set(path, {
          mode: tree.get(path)?.mode ?? FILE_MODE,
          id: await writeBlob(this.git, path, bytes),
        });
      else edited.delete(path);
    }
    return edited;
  }

  async ancestorOf(a: string | undefined, b: string | undefined): Promise<Tip> {
    if (!a || !b || a === b) return this.tipAt(a === b ? a : undefined);
    let found = await this.git.ask(['merge-base', a, b]);
    // In a shallow clone only one of the two themselves is sure to be the true meeting point.
    if (this.repository.isShallow && found !== a && found !== b) {
      await completeHistory(this.repository, this.context.config.git.remote);
      found = await this.git.ask(['merge-base', a, b]);
    }
    return this.tipAt(found);
  }

  async merge(ancestor: Tree, ours: Tree, theirs: Tree, sides: string, remedy: string): Promise<Tree> {
    const { tree, conflicts } = await mergeTrees(this.git, ancestor, ours, theirs);
    if (conflicts.length === 0) return tree;
    throw new TalcError(
      conflicts.map((file) => ({ file, message: `was changed in different ways by ${sides}`, remedy })),
    );
  }

  /** A branch with all that its local and remote copies hold. Unless `mayMerge`, a diverged remote is left out. */
  async join(
    branch: string,
    local: string | undefined,
    remote: string | undefined,
    mayMerge = true,
  ): Promise<Tip> {
    if (!local || !remote || local === remote) return this.tipAt(local ?? remote);
    const ancestor = await this.ancestorOf(local, remote);
    if (ancestor.commit === local) return this.tipAt(remote);
    if (ancestor.commit === remote || !mayMerge) return this.tipAt(local);
    const name = `${this.context.config.git.remote}/${branch}`;
    const [ours, theirs] = [await this.tipAt(local), await this.tipAt(remote)];
    const tree = await this.merge(
      ancestor.tree,
      ours.tree,
      theirs.tree,
      `${branch} and ${name}`,
      `Nothing was changed. On ${branch}, run git merge ${name} and settle it.`,
    );
    return this.commit(ours, tree, `Merge ${name}`, [remote]);
  }

  /** The base branch with what the remote has gained. A diverged one is merged only in order to push it. */
  baseTip(mayMerge = false): Promise<Tip> {
    return this.join(this.base, this.refs.local.get(this.base), this.refs.remote.get(this.base), mayMerge);
  }

  /** Whether all of a commit is on the base branch, or kept under a ref, so that its branch can go. */
  async isSpent(commit: string): Promise<boolean> {
    const base = (await this.baseTip()).commit;
    const kept = this.refs.kept.get(commit);
    // A discarded commit that has a branch again is one that its author took back.
    const isTakenBack = kept === 'discarded' && [...this.refs.local.values()].includes(commit);
    return (
      (kept !== undefined && !isTakenBack) ||
      (base !== undefined && (await isAncestor(this.git, commit, base)))
    );
  }
}

async function refresh({ config, reporter }: Context, git: Git, base: string): Promise<boolean> {
  const { remote, push } = config.git;
  reporter.progress(`Fetching from ${remote}`);
  try {
    await fetchBranches(git, remote, [base, 'draft/', 'update/'], push ? undefined : FETCH_PATIENCE);
    return true;
  } catch (error) {
    if (push || !(error instanceof RemoteError)) throw error;
    reporter.warn({
      message: error.problems[0]?.message ?? error.message,
      remedy: 'Going on with what was last fetched. --no-fetch skips the attempt.',
    });
    return false;
  }
}

export function detachedHead(): TalcError {
  return new TalcError({
    message: 'HEAD is not on a branch',
    remedy: 'Run git switch with the name of one, or git switch -c to keep this commit on a new one.',
  });
}
