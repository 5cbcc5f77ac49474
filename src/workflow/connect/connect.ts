import { basename } from 'node:path';
import type { Config } from '../../config/config.js';
import { hasRemote } from '../../git/remote.js';
import { defaultServer, REPOSITORY_NAME, webUrl, type GitHubAddress } from '../../github/address.js';
import { GitHubApi } from '../../github/api.js';
import { addressOfRemote } from '../../github/find-github.js';
import { describeSource, readPagesSite, setPagesSourceToActions } from '../../github/pages.js';
import { createRepository, readLogin, readRepository, type Visibility } from '../../github/repositories.js';
import { findToken, gitConfigForToken } from '../../github/token.js';
import { TalcError, type Problem } from '../../diagnostics/problem.js';
import type { Context } from '../context.js';
import { goLive, type Progress } from './go-live.js';
import { readLocalSite, type LocalSite } from './local-site.js';
import { compareBase, pushBase, refuseOtherDefaultBranch, setUpstream } from './push-base.js';

export interface ConnectRequest {
  /** `owner/name`, or a name in the user's own account. */
  name?: string;
  visibility?: Visibility;
  /** Change the source of a site that Pages serves from a branch. */
  force?: boolean;
}

export interface Connected {
  /** The site's address; null when there is no token. */
  url: string | null;
  repository: string | null;
  /** What this run did, of `create`, `remote`, `push`, `source`, `enable` and `run`. */
  done: string[];
  /** With no token: what the user has to do. */
  manualSteps: string[];
  /** The token served this command alone, and git has no credentials of its own for later pushes. */
  lacksGitLogin?: boolean;
}

type ConnectContext = Pick<Context, 'config' | 'host' | 'reporter'>;

/** Takes a local blog to a live address. Each step looks first, so a second run does only what is missing. */
export async function connect(context: ConnectContext, request: ConnectRequest): Promise<Connected> {
  const { config, host, reporter } = context;
  const { remote } = config.git;
  const local = await readLocalSite(context);
  const known = await readKnownAddress(local, remote, request.name);
  const name = request.name ?? toRepositoryName(basename(local.repository.git.directory));
  const server = known ?? defaultServer(host.git.env);
  const token = await findToken(server, host.git.env);
  if (!token) {
    const address = known ?? { ...server, repository: name.includes('/') ? name : `YOU/${name}` };
    const manualSteps = listManualSteps(address, local.base, remote, known !== undefined, request.visibility);
    return { url: null, repository: known?.repository ?? null, done: [], manualSteps };
  }
  if (!known && !request.visibility) throw needsVisibility(request.name);

  const address = known ?? {
    ...server,
    repository: await withOwner(name, new GitHubApi({ ...server, repository: '' }, token)),
  };
  const api = new GitHubApi(address, token);
  const git = local.repository.git.with({ config: gitConfigForToken(address, token) });
  const site = { ...local, repository: { ...local.repository, git } };
  const url = `${webUrl(address)}.git`;
  const done: string[] = [];
  const progress: Progress = {
    reporter,
    done(step, message) {
      done.push(step);
      reporter.info(message);
    },
  };

  // Every refusal comes before the first change.
  reporter.progress(`Looking at ${address.repository}`);
  const existing = await readRepository(api);
  if (existing) refuseOtherVisibility(address, existing.visibility, request.visibility);
  // Read before the push: a new user site starts to serve its first branch unasked, and that is no site to protect.
  const pages = existing && (await readPagesSite(api));
  if (pages?.source && !request.force) {
    throw new TalcError({
      message: `${pages.url} is served from ${describeSource(pages.source)}, and nothing was changed`,
      remedy: 'To replace that site with this blog, run the command again with --force.',
    });
  }
  if (existing && !config.git.base)
    await refuseOtherDefaultBranch(site, known ? remote : url, existing.defaultBranch);
  const { theirs, isAhead } = existing ? await compareBase(site, known ? remote : url) : { isAhead: true };

  if (!existing) {
    if (!request.visibility) throw needsVisibility(request.name);
    await createRepository(api, request.visibility);
    progress.done('create', `Created the ${request.visibility} repository ${webUrl(address)}`);
  }
  if (!known) {
    await git.run(['remote', 'add', '--', remote, url]);
    progress.done('remote', `Added the remote ${remote}.`);
  }
  // Before the source is set, which may need a repository that has content.
  if (isAhead) {
    reporter.progress(`Pushing ${site.base}`);
    await pushBase(site, remote);
    progress.done('push', `Pushed ${site.base}.`);
  }
  await setUpstream(site, remote);
  const wasSourceSet = !pages || pages.source !== undefined;
  if (wasSourceSet) {
    await setPagesSourceToActions(api);
    progress.done('source', 'Set the Pages source to GitHub Actions.');
  }
  await goLive(
    api,
    site,
    { commit: isAhead ? site.tip : (theirs ?? site.tip), wasPushed: isAhead, wasSourceSet },
    progress,
  );
  const liveUrl = (await readPagesSite(api))?.url ?? null;
  const mismatch = liveUrl && findOtherAddress(config, liveUrl, address);
  if (mismatch) reporter.warn(mismatch);
  return {
    url: liveUrl,
    repository: address.repository,
    done,
    manualSteps: [],
    lacksGitLogin: !known && !(await git.ask(['config', '--get-urlmatch', 'credential.helper', url])),
  };
}

/** The repository that the remote names already, if there is a remote. */
async function readKnownAddress(
  { repository: { git } }: LocalSite,
  remote: string,
  name?: string,
): Promise<GitHubAddress | undefined> {
  if (name !== undefined && !REPOSITORY_NAME.test(name.includes('/') ? name : `owner/${name}`)) {
    throw new TalcError({
      message: `"${name}" does not name a repository`,
      remedy: 'Write it as owner/name, with letters, digits, dots and hyphens.',
    });
  }
  if (!(await hasRemote(git, remote))) return undefined;
  const address = await addressOfRemote(git, remote);
  const rename = `To keep it under another name and connect anew, run: git remote rename ${remote} old`;
  if (!address)
    throw new TalcError({
      message: `the remote ${remote} is not on GitHub`,
      remedy: `${rename}\nFor an Enterprise Server, set GH_HOST.`,
    });
  const current = address.repository.toLowerCase();
  if (name && ![current, current.split('/')[1]].includes(name.toLowerCase()))
    throw new TalcError({
      message: `the remote ${remote} is ${address.repository}, not ${name}`,
      remedy: rename,
    });
  return address;
}

/** A site that moved in keeps its old domain in the config, and Pages does not take that from a CNAME file. */
function findOtherAddress(
  { site, file }: Config,
  liveUrl: string,
  address: GitHubAddress,
): Problem | undefined {
  const plain = (url: string): string => url.toLowerCase().replace(/^https?:\/\/|\/+$/g, '');
  if (!site.url || plain(site.url) === plain(liveUrl)) return undefined;
  return {
    file,
    message: `site.url is ${site.url}, so feeds and canonical links do not lead to ${liveUrl}`,
    remedy: `Enter your domain at ${webUrl(address, 'settings/pages')}, or take site.url out.`,
  };
}

function toRepositoryName(folder: string): string {
  const plain = folder.normalize('NFKD').replace(/[\p{M}']/gu, '');
  return plain.replace(/[^\w.-]+/g, '-').replace(/^[.-]+|[.-]+$/g, '') || 'blog';
}

async function withOwner(name: string, api: GitHubApi): Promise<string> {
  return name.includes('/') ? name : `${await readLogin(api)}/${name}`;
}

function needsVisibility(name: string | undefined): TalcError {
  const command = ['talc connect', name].filter(Boolean).join(' ');
  return new TalcError({
    message: 'say who may read the repository: --public or --private',
    remedy: `To let anyone read it, and any draft that you push: ${command} --public\nTo make only the site public, which needs a paid plan: ${command} --private`,
  });
}

function refuseOtherVisibility(
  address: GitHubAddress,
  actual: Visibility,
  wanted: Visibility | undefined,
): void {
  if (!wanted || wanted === actual) return;
  throw new TalcError({
    message: `${address.repository} exists and is ${actual}, not ${wanted}`,
    remedy: `Run the command with --${actual}, or change the visibility at ${webUrl(address, 'settings')}`,
  });
}

function listManualSteps(
  address: GitHubAddress,
  base: string,
  remote: string,
  hasAddress: boolean,
  visibility?: Visibility,
): string[] {
  const kind = ['empty', visibility].filter(Boolean).join(', ');
  return [
    `Create the ${kind} repository ${address.repository} at ${address.serverUrl}/new${hasAddress ? ', unless it exists' : ''}`,
    ...(hasAddress ? [] : [`git remote add ${remote} ${webUrl(address)}.git`]),
    `git push -u ${remote} ${base}`,
    `At ${webUrl(address, 'settings/pages')}, set Source to "GitHub Actions"`,
    `At ${webUrl(address, 'actions')}, choose Talc, then "Run workflow" with the command build. The run shows the address`,
  ];
}
