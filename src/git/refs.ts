import type { Git } from './git.js';

export interface Refs {
  /** Commits by branch name. */
  local: Map<string, string>;
  remote: Map<string, string>;
  /** The commits kept under `refs/talc/`, by the ref's full name. */
  kept: Map<string, string>;
  /** The local branches that have an upstream. */
  tracking: Set<string>;
  /** The directory in which a branch is checked out. */
  worktrees: Map<string, string>;
  /** The remote's default branch, if this clone was told. */
  remoteDefault?: string;
}

/** No `from` means that the ref must not exist, and no `to` that it is deleted. */
export interface RefMove {
  ref: string;
  from?: string;
  to?: string;
}

export function noRefs(): Refs {
  return { local: new Map(), remote: new Map(), kept: new Map(), tracking: new Set(), worktrees: new Map() };
}

export async function readRefs(git: Git, remote: string): Promise<Refs> {
  const tracking = `refs/remotes/${remote}/`;
  const output = await git.run([
    'for-each-ref',
    '--format=%(refname) %(objectname) %(symref) %(upstream) %(worktreepath)',
    'refs/heads/',
    tracking,
    'refs/talc/',
  ]);
  const refs = noRefs();
  const rows = output.matchAll(/^([^ ]+) ([^ ]+) ([^ ]*) ([^ ]*) (.*)\n?/gm);
  for (const [, ref = '', commit = '', target, upstream, worktree] of rows) {
    const branch = ref.slice(ref.startsWith(tracking) ? tracking.length : 'refs/heads/'.length);
    if (ref === `${tracking}HEAD`) refs.remoteDefault = target?.slice(tracking.length);
    else if (ref.startsWith(tracking)) refs.remote.set(branch, commit);
    else if (ref.startsWith('refs/talc/')) refs.kept.set(ref, commit);
    else refs.local.set(branch, commit);
    if (upstream === tracking + branch) refs.tracking.add(branch);
    if (worktree) refs.worktrees.set(branch, worktree);
  }
  return refs;
}

/** The values of some refs, by their full names. */
export async function resolveRefs(git: Git, names: string[]): Promise<Map<string, string>> {
  if (names.length === 0) return new Map();
  // An import has more names than a command line holds.
  const patterns = names.length > 50 ? [] : names;
  const output = await git.run(['for-each-ref', '--format=%(objectname) %(refname)', ...patterns]);
  return new Map([...output.matchAll(/^(\w+) (.+)$/gm)].map(([, commit = '', ref = '']) => [ref, commit]));
}

/** All or none, and only from the values expected. */
export async function moveRefs(git: Git, moves: RefMove[], reason: string): Promise<void> {
  if (moves.length === 0) return;
  const commands = moves.map(({ ref, from, to }) =>
    !to ? `delete ${ref} ${from}` : from ? `update ${ref} ${to} ${from}` : `create ${ref} ${to}`,
  );
  await git.run(['update-ref', '-m', reason, '--stdin'], {
    input: `start\n${commands.join('\n')}\ncommit\n`,
  });
}

export const POST_BRANCH = /^(draft|update)\//;

/** The branch that holds the live site. */
export function detectBase(refs: Refs, current: string | undefined): string {
  const exists = (name: string): boolean => refs.local.has(name) || refs.remote.has(name);
  const ordinary = [current ?? [], ...refs.local.keys(), ...refs.remote.keys()]
    .flat()
    .filter((name) => !POST_BRANCH.test(name));
  const usual = [refs.remoteDefault ?? [], 'main', 'master', 'trunk']
    .flat()
    .filter((name) => exists(name) && !POST_BRANCH.test(name));
  return usual[0] ?? ordinary[0] ?? 'main';
}

/** Makes `git pull` and `git push` work on a branch; with no remote, forgets that they did. */
export async function setUpstream(git: Git, branch: string, remote: string | undefined): Promise<void> {
  if (remote === undefined) {
    // This fails only when the section is gone already.
    await git.attempt(['config', '--remove-section', `branch.${branch}`]);
    return;
  }
  await git.run(['config', `branch.${branch}.remote`, remote]);
  await git.run(['config', '--replace-all', `branch.${branch}.merge`, `refs/heads/${branch}`]);
}
