import { posix, relative } from 'node:path';
import { isUnder, joinInside, toPosix } from '../fs/paths.js';
import { POST_BRANCH } from '../git/refs.js';
import { hasRemote, noSuchRemote } from '../git/remote.js';
import type { Repository } from '../git/repository.js';
import { REPOSITORY_NAME } from '../github/address.js';
import { TalcError } from '../diagnostics/problem.js';
import type { Built } from '../build/build-site.js';
import { sourceFolders } from '../build/output/built-directory.js';

export const DEFAULT_BRANCH = 'gh-pages';

export interface GitDeployOptions {
  to: 'branch' | 'commit';
  /** The branch of the live posts. */
  base: string;
  branch?: string;
  cname?: string;
  destination?: string;
  keepFiles?: boolean;
  singleCommit?: boolean;
  /** `owner/name` on `serverUrl`, or any address that git takes. */
  repository?: string;
  serverUrl?: string;
  commitMessage?: string;
  committerName?: string;
  committerEmail?: string;
  dryRun?: boolean;
}

/** Where a deploy by git goes. */
export interface GitTarget {
  remote: string;
  branch: string;
  /** From the top of that branch; `.` for all of it. */
  folder: string;
  /** The branch holds the sources too, so nothing outside the folder may be touched. */
  isSource: boolean;
}

function refuse(message: string, remedy: string): never {
  throw new TalcError({ message, remedy });
}

export async function resolveTarget(
  repository: Repository,
  { site: { config }, directory }: Built,
  options: GitDeployOptions,
): Promise<GitTarget> {
  const { git, prefix } = repository;
  const isCommit = options.to === 'commit';
  const branch = isCommit ? options.base : (options.branch ?? DEFAULT_BRANCH);
  if (isCommit && (options.repository || options.destination)) {
    refuse(
      'deploying as a commit takes no repository or destination',
      'Set built in the config to the folder, such as "docs".',
    );
  }
  if (isCommit && repository.branch !== branch)
    refuse(`deploying as a commit needs ${branch} checked out`, `Run: git switch ${branch}`);
  if (
    branch.startsWith('-') ||
    POST_BRANCH.test(branch) ||
    (await git.attempt(['check-ref-format', `refs/heads/${branch}`])).code !== 0
  ) {
    refuse(`"${branch}" cannot be the branch of the site`, 'Use a name such as gh-pages.');
  }
  if (options.cname !== undefined && !/^[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)+$/u.test(options.cname)) {
    refuse(`cname "${options.cname}" is not a host name`, 'Give the bare domain, such as blog.example.org.');
  }

  const written = isCommit
    ? toPosix(relative(git.directory, directory))
    : (options.destination ?? '.').replace(/^\/+/, '');
  const folder =
    joinInside(written || '.')?.replace(/\/$/, '') ??
    refuse(`"${written}" is outside the repository`, 'Name a folder inside it, such as docs.');
  const remote =
    options.repository === undefined ? config.git.remote : addressOf(options.repository, options.serverUrl);
  if (options.repository === undefined && !(await hasRemote(git, remote))) throw noSuchRemote(remote);

  const own = await git.ask(['config', '--get', `remote.${config.git.remote}.url`]);
  const isSameRepository = options.repository === undefined || sameAddress(remote, own ?? '');
  const isSource = isSameRepository && [options.base, repository.branch].includes(branch);
  if (isSource) {
    const sources = [
      '.github',
      ...sourceFolders(config).map((each) => posix.join(prefix, toPosix(each)).replace(/\/$/, '')),
    ];
    if (sources.some((each) => isUnder(folder, each))) {
      refuse(
        `deploying to ${folder === '.' ? 'the top' : `${folder}/`} of ${branch} would overwrite the sources`,
        'Use another branch, such as gh-pages, or a destination folder, such as docs.',
      );
    }
    if (options.singleCommit)
      refuse(
        `a single commit would erase the history of ${branch}`,
        'Turn that option off, or deploy to another branch.',
      );
  }
  return { remote, branch, folder, isSource };
}

function addressOf(repository: string, serverUrl = 'https://github.com'): string {
  return REPOSITORY_NAME.test(repository) ? `${serverUrl}/${repository}` : repository;
}

function sameAddress(a: string, b: string): boolean {
  const plain = (address: string): string =>
    address
      .toLowerCase()
      .replace(/^\w+:\/\/|^[^@/]*@|(\.git)?\/*$/g, '')
      .replace(/^[^@/]*@/, '')
      .replace(':', '/');
  return plain(a) === plain(b);
}
