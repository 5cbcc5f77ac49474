import type { Git } from '../../git/git.js';
import { moveRefs, resolveRefs, setUpstream } from '../../git/refs.js';
import { currentBranch } from '../../git/repository.js';
import { updateIndex } from '../../git/trees.js';
import type { Context } from '../context.js';
import { fingerprint } from '../plan/plan-checkout.js';
import type { Checkout, Plan } from '../plan/plan.js';
import { removeFile } from './apply-edits.js';

/**
 * The local half of a plan. Each step can be done twice, so a killed run is finished by running this again.
 * False means that a branch has moved since the plan was made, and that nothing was done.
 */
export async function applyLocally({ config, reporter }: Context, git: Git, plan: Plan): Promise<boolean> {
  const tracking = plan.pushes.map(({ branch, to }) => ({
    ref: `refs/remotes/${config.git.remote}/${branch}`,
    to,
  }));
  const now = await resolveRefs(
    git,
    [...plan.refs, ...tracking].map(({ ref }) => ref),
  );
  const pending = plan.refs.filter(({ ref, to }) => now.get(ref) !== to);
  if (pending.some(({ ref, from, to }) => to && now.get(ref) !== from)) return false;

  // A single-branch clone does not track what it pushes.
  const behind = tracking
    .filter(({ ref, to }) => now.get(ref) !== to)
    .map((move) => ({ ...move, from: now.get(move.ref) }));
  await moveRefs(git, [...pending.filter(({ to }) => to), ...behind], 'talc');
  let branchHere: string | undefined;
  for (const checkout of plan.checkouts) {
    const there = git.at(checkout.directory);
    const branch = await currentBranch(there);
    if (branch !== checkout.from && branch !== checkout.to) continue;
    if (there.directory === git.directory) branchHere = checkout.to;
    for (const file of await applyCheckout(there, branch, checkout)) {
      reporter.warn({
        file,
        message: 'was edited while Talc worked, and is left as it is',
        remedy: 'To see what to do with it, run: talc status',
      });
    }
  }
  const removals = pending.filter(({ ref, from, to }) => !to && now.get(ref) === from);
  if (removals.length > 0) {
    const current = `refs/heads/${branchHere ?? (await currentBranch(git))}`;
    await moveRefs(
      git,
      removals.filter(({ ref }) => ref !== current),
      'talc',
    );
  }
  for (const { branch, isSet } of plan.upstreams ?? [])
    await setUpstream(git, branch, isSet ? config.git.remote : undefined);
  return true;
}

/** Gives the files that it left alone because they changed after the plan was made. */
async function applyCheckout(
  git: Git,
  branch: string | undefined,
  { directory, from, to, commit, files }: Checkout,
): Promise<string[]> {
  const untouched = files.filter(({ path, before }) =>
    [before, undefined].includes(fingerprint(directory, path)),
  );
  await updateIndex(
    git,
    files.map(({ path, entry }) => [path, entry]),
    commit.length,
  );
  for (const { path, entry, before } of untouched)
    if (!entry && before !== 'not a file') removeFile(directory, path);
  const written = untouched.filter(({ entry }) => entry).map(({ path }) => `${path}\0`);
  if (written.length > 0)
    await git.run(['checkout-index', '--force', '--index', '-z', '--stdin'], { input: written.join('') });

  const reason = `checkout: moving from ${from ?? 'HEAD'} to ${to ?? commit}`;
  if (to === undefined) await git.run(['update-ref', '--no-deref', '-m', reason, 'HEAD', commit]);
  else if (branch !== to) await git.run(['symbolic-ref', '-m', reason, 'HEAD', `refs/heads/${to}`]);

  const edited: string[] = [];
  for (const { path, entry } of files.filter((file) => !untouched.includes(file))) {
    if (entry?.id !== (await git.attempt(['hash-object', '--', path])).stdout.toString().trim())
      edited.push(path);
  }
  return edited;
}
