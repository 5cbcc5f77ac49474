import { resolve } from 'node:path';
import { readStatus, type Repository } from '../../git/repository.js';
import type { Tree } from '../../git/trees.js';
import { isMarkdown } from '../../content/find-sources.js';
import { TalcError, type Problem } from '../../diagnostics/problem.js';
import type { Changes } from '../changes.js';
import { SYNC_LABELS } from '../merge/conflicts.js';
import { mergeText } from '../merge/merge-text.js';
import { shellWord } from '../posts/find-post.js';
import { withoutPublishing } from '../posts/leftover-text.js';
import { detachedHead } from '../snapshot/read-repository.js';
import type { RepoSnapshot } from '../snapshot/snapshot.js';
import { fromProject, fromTop } from '../store/object-reader.js';
import { UNBORN, type NewCommit, type Version } from '../store/version.js';
import { compareWorktree, fingerprint, fingerprintOf } from './plan-checkout.js';
import type { Checkout } from './plan.js';
import type { Written } from './write-commits.js';

function otherWorktree({ refs, workingTree }: RepoSnapshot, branch: string | undefined): string | undefined {
  const directory =
    branch === undefined || branch === workingTree.branch ? undefined : refs.worktrees.get(branch);
  return directory && resolve(directory);
}

/** The branches that cannot be deleted because another worktree has them, each with its warning. */
export async function sparedBranches(
  repository: Repository,
  snapshot: RepoSnapshot,
  changes: Changes,
): Promise<Map<string, Problem>> {
  const spared = new Map<string, Problem>();
  for (const [branch, version] of changes.branches) {
    const elsewhere = version === null && otherWorktree(snapshot, branch);
    if (!elsewhere) continue;
    const status = await readStatus(repository.git.at(elsewhere));
    const edited = snapshot.branches
      .get(branch)
      ?.posts.find(({ path }) => status.has(fromTop(repository, path)));
    if (edited) {
      throw new TalcError({
        file: edited.path,
        message: `has unsaved edits in the worktree ${elsewhere}`,
        remedy: 'Run the command there.',
      });
    }
    spared.set(branch, { message: `${branch} stays, since it is checked out in ${elsewhere}` });
  }
  return spared;
}

/** A checkout for each worktree whose branch moves, and for this one if the writer is to end up elsewhere. */
export async function planWorktrees(
  repository: Repository,
  snapshot: RepoSnapshot,
  changes: Changes,
  written: Written,
  commits: NewCommit[],
): Promise<Checkout[]> {
  const { store, refs, workingTree, base } = snapshot;
  const treeOf = async (version: Version): Promise<Tree> =>
    new Map(
      [...(await store.treeOf(version))].map(([path, entry]) => [
        fromTop(repository, path),
        written.entryOf(entry),
      ]),
    );
  const checkouts: Checkout[] = [];
  for (const [branch, version] of changes.branches) {
    const directory = otherWorktree(snapshot, branch);
    if (!directory || !version || version === refs.local.get(branch)) continue;
    const git = repository.git.at(directory);
    const worktree = {
      git,
      tree: await treeOf(refs.local.get(branch) ?? UNBORN),
      status: await readStatus(git),
      captured: new Map(),
    };
    const { files, inTheWay } = await compareWorktree(worktree, await treeOf(version));
    if (inTheWay.length > 0)
      throw new TalcError(inTheWay.map((file) => inTheWayProblem(resolve(directory, file), branch)));
    checkouts.push({ directory, from: branch, to: branch, commit: written.commitOf(version), files });
  }

  const target = changes.switchTo ?? workingTree.branch;
  const elsewhere = otherWorktree(snapshot, target);
  if (elsewhere && target !== base.name)
    throw new TalcError({ message: `${target} is checked out in ${elsewhere}`, remedy: 'Work on it there.' });
  if (workingTree.branch === undefined && target !== undefined) await refuseToAbandonHead(repository);
  const version =
    target === undefined
      ? workingTree.head
      : (changes.branches.get(target) ?? refs.local.get(target) ?? UNBORN);
  const captures = [changes, ...commits]
    .flatMap((each) => each.captures)
    .filter((path) => workingTree.unsaved.has(path));
  const isSettled =
    target === workingTree.branch && version === workingTree.head && captures.length === 0 && !changes.onDisk;
  if (version === UNBORN || isSettled) return checkouts;

  const shown = changes.onDisk ?? version;
  const { git } = repository;
  const status = new Map([...workingTree.status].map(([path, code]) => [fromTop(repository, path), code]));
  const captured = new Map(
    captures.map((path) => [fromTop(repository, path), capturedFingerprint(repository, snapshot, path)]),
  );
  const { files, inTheWay } = await compareWorktree(
    { git, tree: await treeOf(workingTree.head), status, captured },
    await treeOf(shown),
  );
  const problems: Problem[] = [];
  for (const path of inTheWay.map((each) => fromProject(repository, each)))
    if (!(await hasEveryEdit(snapshot, shown, path))) problems.push(inTheWayProblem(path, target, snapshot));
  if (problems.length > 0) throw new TalcError(problems);
  // git allows a branch in one worktree only, so this one is left detached at it.
  const to = elsewhere ? undefined : target;
  return [
    ...checkouts,
    { directory: git.directory, from: workingTree.branch, to, commit: written.commitOf(version), files },
  ];
}

/** Of the bytes that went into the commit, so that a later edit is noticed. A link is only ever removed. */
function capturedFingerprint(
  repository: Repository,
  { workingTree }: RepoSnapshot,
  path: string,
): string | undefined {
  const bytes = workingTree.files.read(path);
  const now = fingerprint(repository.git.directory, fromTop(repository, path));
  return bytes && (now === 'not a file' ? now : fingerprintOf(bytes));
}

/** Whether a version has a post with all of its unsaved edits, as after they went through a pull request. */
async function hasEveryEdit(
  { store, workingTree }: RepoSnapshot,
  version: Version,
  path: string,
): Promise<boolean> {
  const onDisk = isMarkdown(path) && workingTree.isPostFile(path) && workingTree.files.read(path);
  const wanted = onDisk && (await store.readFile(version, path));
  if (!onDisk || !wanted) return false;
  const before = await store.readFile(workingTree.head, path);
  const theirs = withoutPublishing(wanted, path);
  const { text } = mergeText(withoutPublishing(before, path), withoutPublishing(onDisk, path), theirs, {
    labels: SYNC_LABELS,
  });
  return text === theirs && withoutPublishing(before, path) !== withoutPublishing(onDisk, path);
}

function inTheWayProblem(file: string, target: string | undefined, snapshot?: RepoSnapshot): Problem {
  const ref = snapshot?.posts.find(({ post, leftover }) => post.path === file || leftover?.path === file);
  const isLive = ref?.state === 'published' && ref.saved !== undefined;
  const remedy = !ref
    ? 'Commit or stash it, and run the command again.'
    : isLive
      ? `Run the command again once those are staged, with: talc update start ${shellWord(ref.slug)}`
      : `Run the command again once those are saved, with: talc save ${shellWord(file)}`;
  return {
    file,
    message: `has uncommitted changes that ${target ?? 'the base branch'} would overwrite`,
    remedy: `Nothing was changed. ${remedy}`,
  };
}

async function refuseToAbandonHead({ git, head }: Repository): Promise<void> {
  if (!head || !(await git.run(['for-each-ref', '--count=1', `--contains=${head}`]))) throw detachedHead();
}
