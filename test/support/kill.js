import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { everythingCommitted } from './blog.js';
import { git } from './git.js';
import { wrapGit } from './git-shim.js';
import { makeProject, readTree } from './project.js';
import { talc, talcOk } from './run.js';
import { talcOk as runAgain } from './writer.js';

/**
 * Runs a command on a fresh copy of a clone and its origin for each git call that it makes, and kills it as
 * that call ends. The precious text must survive; then the command runs again, and `verify` sees the result.
 */
export async function killAtEveryCall({ origin, root }, args, precious, verify) {
  const copy = () => {
    const folder = makeProject();
    const copies = { origin: join(folder, 'origin'), root: join(folder, 'root') };
    cpSync(origin, copies.origin, { recursive: true });
    cpSync(root, copies.root, { recursive: true });
    git(copies.root, 'remote', 'set-url', 'origin', copies.origin);
    return copies;
  };
  const counter = wrapGit({});
  await talcOk(copy().root, args, counter.env);
  const calls = counter.calls().length;
  expect(calls).toBeGreaterThan(10);

  // TALC_KILL_EVERY=5 tries a fifth of the calls, for a quick look.
  for (let call = calls; call > 0; call -= Number(process.env.TALC_KILL_EVERY ?? 1)) {
    const copies = copy();
    const killer = wrapGit({ after: `[ $CALL = ${call} ] && kill -9 $PPID` });
    expect((await talc(copies.root, args, killer.env)).signal).toBe('SIGKILL');
    expect(JSON.stringify(readTree(copies.root)) + everythingCommitted(copies.root)).toContain(precious);
    await runAgain(copies.root, args);
    expect(git(copies.root, 'status', '--porcelain')).toBe('');
    verify(copies);
  }
}
