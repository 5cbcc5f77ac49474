import type { Git } from './git.js';

export interface Refs {
  /** Commits by branch name. */
  local: Map<string, string>;
  remote: Map<string, string>;
  /** The commits kept under `refs/talc/`, and why: `published` or `discarded`. */
  kept: Map<string, string>;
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

export async function readRefs(git: Git, remote: string): Promise<Refs> {
  const tracking = `refs/remotes/${remote}/`;
  const output = await git.run([
    'for-each-ref',
    '--format=%(refname) %(objectname) %(symref) %(worktreepath)',
    'refs/heads/',
    tracking,
    'refs/talc/',
  ]);
  const refs: Refs = { local: new Map(), remote: new Map(), kept: new Map(), worktrees: new Map() };
  for (const [, ref = '', commit = '', target, worktree] of output.matchAll(/^(\S+) (\S+) (\S*) (.*)$/gm)) {
    const branch = ref.slice(ref.startsWith(tracking) ? tracking.length : 'refs/heads/'.length);
    if (ref === `${tracking}HEAD`) refs.remoteDefault = target?.slice(tracking.length);
    else if (ref.startsWith(tracking)) refs.remote.set(branch, commit);
    else if (ref.startsWith('refs/talc/')) refs.kept.set(commit, ref.split('/')[2] ?? '');
    else refs.local.set(branch, commit);
    if (worktree) refs.worktrees.set(branch, worktree);
  }
  return refs;
}

/** The values of some refs, by their full names. */
export async function resolveRefs(git: Git, names: string[]): Promise<Map<string, string>> {
  const output =
    names.length > 0 ? await git.run(['for-each-ref', '--format=%(refname) %(objectname)', ...names]) : '';
  return new Map([...output.matchAll(/^(\S+) (\S+)$/gm)].map(([, ref = '', commit = '']) => [ref, commit]));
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
