import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TalcError } from '../diagnostics/problem.js';
import type { Git } from './git.js';
import type { Repository } from './repository.js';

const LARGEST_POINTER = 1024;
/** What `git lfs install` would write. Without it, `git lfs pull` leaves the pointers in place. */
const FILTER: [string, string][] = [
  ['filter.lfs.clean', 'git-lfs clean -- %f'],
  ['filter.lfs.smudge', 'git-lfs smudge -- %f'],
  ['filter.lfs.process', 'git-lfs filter-process'],
];

/** The files, tracked or not yet, that the attributes put in Git LFS. */
async function listLfsFiles(git: Git): Promise<string[]> {
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '--', ':(attr:filter=lfs)'];
  const output = await git.run(args, { env: { GIT_LITERAL_PATHSPECS: '0' } });
  return output.split('\0').filter(Boolean);
}

/** Whether the repository has files in LFS, or a rule at its top that will put some there. */
export async function usesLfs({ git }: Repository): Promise<boolean> {
  const attributes = join(git.directory, '.gitattributes');
  const isFile = lstatSync(attributes, { throwIfNoEntry: false })?.isFile();
  if (isFile && /^[^#\n]*\sfilter=lfs\b/m.test(readFileSync(attributes, 'utf8'))) return true;
  return (await listLfsFiles(git)).length > 0;
}

function isPointer(file: string): boolean {
  const stats = lstatSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size > LARGEST_POINTER) return false;
  return readFileSync(file, 'utf8').startsWith('version https://git-lfs.');
}

/** Replaces the project's LFS pointers, which a plain checkout leaves, with their content. Gives their number. */
export async function fetchLfsContent({ git, prefix }: Repository, remote: string): Promise<number> {
  const isMissing = (path: string): boolean =>
    path.startsWith(prefix) && isPointer(join(git.directory, path));
  const pointers = (await listLfsFiles(git)).filter(isMissing);
  if (pointers.length === 0) return 0;
  const scope = prefix ? [`--include=/${prefix}**`] : [];
  const { code, stderr } = await git.with({ config: FILTER }).attempt(['lfs', 'pull', ...scope, remote]);
  // With no error, what is left is what lfs.fetchexclude leaves out on purpose.
  const missing = code === 0 ? undefined : pointers.find(isMissing);
  if (missing === undefined) return pointers.length;
  throw new TalcError({
    file: missing.slice(prefix.length),
    message: `is in Git LFS, and its content could not be fetched: ${stderr.trim().split('\n')[0]}`,
    remedy: stderr.includes('is not a git command')
      ? 'Install git-lfs in the job, before actions/checkout.'
      : `Check the repository's LFS quota. To upload content that is missing, run where it is: git lfs push --all ${remote}`,
  });
}
