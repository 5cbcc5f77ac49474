import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isWithin } from '../fs/paths.js';
import { shippedPath } from '../fs/shipped.js';
import { tuneEngine } from '../threads/tune-engine.js';

export async function main(): Promise<void> {
  const copy = copyOutOfWorkspace();
  if (copy) return void (await import(/* webpackIgnore: true */ pathToFileURL(join(copy, 'action.js')).href));
  tuneEngine(process);
  await (await import('./run-action.js')).runAction();
}

/**
 * The bundle loads its parts as it needs them, and a command may move the checkout to a commit that has another
 * version of it, or none. So a bundle that lies in the workspace runs from a copy. Undefined for any other.
 */
function copyOutOfWorkspace(): string | undefined {
  const { GITHUB_WORKSPACE: workspace, RUNNER_TEMP: runnerTemp } = process.env;
  if (!workspace || !existsSync(workspace)) return undefined;
  const isInWorkspace = (path: string): boolean =>
    isWithin(realpathSync.native(workspace), realpathSync.native(path));
  const bundle = shippedPath('.');
  const parent = [runnerTemp, tmpdir()].find(
    (folder) => folder && existsSync(folder) && !isInWorkspace(folder),
  );
  if (!parent || !isInWorkspace(bundle)) return undefined;

  const copy = mkdtempSync(join(parent, 'talc-'));
  process.on('exit', () => rmSync(copy, { recursive: true, force: true }));
  cpSync(bundle, copy, { recursive: true });
  return copy;
}
