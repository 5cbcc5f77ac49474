import type { Repository } from '../../git/repository.js';
import type { Problem } from '../../diagnostics/problem.js';
import { hasPosition, mayHoldPosition, positionWarning, stripPosition } from '../../images/position.js';
import type { Changes } from '../changes.js';
import type { Context } from '../context.js';
import { keptRefName } from '../kept-refs.js';
import type { RepoSnapshot } from '../snapshot/snapshot.js';
import { newCommitsOf, UNBORN, type Edits, type NewCommit } from '../store/version.js';
import type { Plan } from './plan.js';
import { planWorktrees, sparedBranches } from './plan-worktrees.js';
import { refuseLink, writeCommits } from './write-commits.js';

/** Turns a decision into steps. It stores the commits, and changes no ref and no file. */
export async function toPlan(
  context: Context,
  repository: Repository | undefined,
  snapshot: RepoSnapshot,
  changes: Changes,
): Promise<Plan> {
  if (!repository) return folderPlan(context, snapshot, changes);
  const { refs, base } = snapshot;
  const versions = [
    ...changes.branches.values(),
    ...[...changes.pushes.values()].map(({ to }) => to),
    ...changes.kept.map(({ version }) => version),
  ];
  const commits = newCommitsOf(versions.filter((version) => version !== null));
  const spared = await sparedBranches(repository, snapshot, changes);
  const written = await writeCommits(context, repository, commits, newCommitsOf([changes.onDisk ?? UNBORN]));
  // Recovery asks the remote about the first of them.
  const baseFirst = [...changes.pushes].sort(([a], [b]) => Number(b === base.name) - Number(a === base.name));
  const plan: Plan = {
    steps: commits.map(describeCommit),
    pushes: baseFirst.map(([branch, { to, lease }]) => ({
      branch,
      to: to === null ? undefined : written.commitOf(to),
      lease,
    })),
    refs: [],
    checkouts: [],
    upstreams: [],
    warnings: [
      ...changes.warnings,
      ...spared.values(),
      ...(context.stripLocation ? [] : positionWarnings(commits)),
    ],
  };

  const kept = new Map(
    changes.kept.map(({ kind, name, version }) => {
      const to = written.commitOf(version);
      return [keptRefName(kind, name, to, snapshot.now), to];
    }),
  );
  for (const [ref, to] of kept) if (refs.kept.get(ref) !== to) plan.refs.push({ ref, to });
  for (const ref of changes.forgotten) if (!kept.has(ref)) plan.refs.push({ ref, from: refs.kept.get(ref) });
  for (const [branch, version] of changes.branches) {
    const from = refs.local.get(branch);
    const to = version === null ? undefined : written.commitOf(version) || undefined;
    if (spared.has(branch)) continue;
    const isOnRemote = changes.pushes.has(branch)
      ? changes.pushes.get(branch)?.to !== null
      : refs.remote.has(branch);
    const isSet = to !== undefined && isOnRemote && !isStaleOnRemote(snapshot, changes, branch);
    const isUnset = refs.tracking.has(branch) && (to === undefined || (isOnRemote && !isSet));
    if ((isSet && !refs.tracking.has(branch)) || isUnset) plan.upstreams?.push({ branch, isSet });
    if (from === to) continue;
    plan.refs.push({ ref: `refs/heads/${branch}`, from, to });
    plan.steps.push(`${!to ? 'delete' : from ? 'move' : 'create'} branch ${branch}`);
    if (branch === base.name && to && changes.changesBase) plan.landing = { branch, commit: to };
  }

  plan.checkouts = await planWorktrees(repository, snapshot, changes, written, commits);
  if ((changes.switchTo ?? repository.branch) !== repository.branch)
    plan.steps.push(`switch to ${changes.switchTo}`);
  const { remote } = snapshot.config.git;
  plan.steps.push(
    ...plan.pushes.map(({ branch, to }) =>
      to ? `push ${branch} to ${remote}` : `delete ${branch} on ${remote}`,
    ),
  );
  return plan;
}

/** `git pull` must not bring back a finished or discarded branch that origin still has under this name. */
function isStaleOnRemote({ copies }: RepoSnapshot, changes: Changes, name: string): boolean {
  return (
    !changes.pushes.has(name) &&
    copies.some(({ branch, place, status }) => branch === name && place === 'remote' && status !== 'open')
  );
}

function describeCommit({ message, changes }: NewCommit): string {
  const lines = [...changes.keys()]
    .sort()
    .map((path) => `\n  ${changes.get(path) ? 'write' : 'remove'} ${path}`);
  return `commit: ${message.split('\n')[0]}${lines.join('')}`;
}

function positionWarnings(commits: NewCommit[]): Problem[] {
  const photos = new Map<string, string>();
  for (const [path, entry] of commits.flatMap(({ changes }) => [...changes])) {
    const isPhoto = Buffer.isBuffer(entry?.content) && mayHoldPosition(path) && !photos.has(entry.id);
    if (isPhoto && hasPosition(entry.content as Buffer)) photos.set(entry.id, path);
  }
  return [...photos.values()].map(positionWarning);
}

/** Without git, the changes of all commits are made to the files. */
function folderPlan({ config, stripLocation }: Context, { base }: RepoSnapshot, changes: Changes): Plan {
  const edits: Edits = new Map();
  for (const commit of newCommitsOf([changes.branches.get(base.name) ?? UNBORN])) {
    for (const [path, entry] of commit.changes) {
      const bytes = Buffer.isBuffer(entry?.content) ? entry.content : null;
      if (bytes) refuseLink(config.root, path);
      edits.set(path, bytes && stripLocation && mayHoldPosition(path) ? stripPosition(bytes) : bytes);
    }
  }
  const steps = [...edits].map(([path, bytes]) => `${bytes ? 'write' : 'remove'} ${path}`);
  return { steps, edits, pushes: [], refs: [], checkouts: [], warnings: changes.warnings };
}
