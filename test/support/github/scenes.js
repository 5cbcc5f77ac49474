// Starting points that several tests of the Action share.
import { join } from 'node:path';
import { blog } from '../blog.js';
import { BUNDLE } from '../bundle.js';
import { clone, commitFiles, git } from '../git.js';
import { post, read } from '../project.js';
import { REPOSITORY } from '../run.js';
import { DATE } from '../site.js';
import { startGitHub } from './double.js';

export const DISPATCH = { event: 'workflow_dispatch' };
export const CRON = { event: 'schedule' };
export const CREATE_DEPLOYMENT = 'POST /pages/deployments';
export const READ_DEPLOYMENT = 'GET /pages/deployments/{pages_deployment_id}';
export const NEW_POST = { 'published/new.md': post({ title: 'New', publish_date: DATE }) };

/** Pushes a commit to a branch from another clone, as the web editor would. Gives the commit. */
export function pushFiles(origin, files, branch = 'main') {
  const other = clone(origin);
  if (branch !== 'main') git(other, 'switch', branch);
  const commit = commitFiles(other, files);
  git(other, 'push');
  return commit;
}

/** Pushes a branch `draft/<slug>` for each of `{ slug: metadata }`. */
export function pushDrafts(origin, drafts) {
  const root = clone(origin);
  for (const [slug, metadata] of Object.entries(drafts)) {
    git(root, 'switch', '--create', `draft/${slug}`, 'main');
    const title = slug.replace(/^./, (letter) => letter.toUpperCase());
    commitFiles(root, { [`drafts/${slug}.md`]: post({ title, slug, ...metadata }) });
  }
  git(root, 'push', '--all');
}

/** The double, with a small blog and those drafts. */
export async function startWithDrafts(drafts, settings, files) {
  const github = await startGitHub(blog(files), settings);
  pushDrafts(github.origin, drafts);
  return github;
}

export function filesOn(origin, branch = 'gh-pages') {
  return git(origin, 'ls-tree', '-r', '--name-only', branch).split('\n');
}

/** The text of a file that Pages serves. */
export function served(github, path) {
  return Buffer.from(github.live?.[path] ?? '', 'base64').toString();
}

/** For a command that commits in a repository that it has just made. */
export const IDENTITY = {
  GIT_AUTHOR_NAME: 'W',
  GIT_AUTHOR_EMAIL: 'w@example.org',
  GIT_COMMITTER_NAME: 'W',
  GIT_COMMITTER_EMAIL: 'w@example.org',
};

/** The workflows that init writes, naming a remote action. `REMOTE_ACTION` tells the double where that is. */
export const WORKFLOWS = Object.fromEntries(
  ['talc.yml', 'talc-schedule.yml'].map((name) => [
    `.github/workflows/${name}`,
    read(REPOSITORY, 'examples', name).replaceAll('./.github/actions/talc', 'writer/talc@main'),
  ]),
);
export const REMOTE_ACTION = { actions: { 'writer/talc@main': join(BUNDLE, '..') } };

/** The workflow that the first release's init wrote. By default it named an account after the package. */
export function firstReleaseWorkflow(
  action = `${JSON.parse(read(REPOSITORY, 'package.json')).name}/talc@v0`,
) {
  return read(REPOSITORY, 'src/workflow/init/files/first-release.yml').replaceAll(
    'uses: ACTION',
    `uses: ${action}`,
  );
}
