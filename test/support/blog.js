import { git } from './git.js';
import { post } from './project.js';
import { talcOk } from './run.js';
import { DATE, ownTemplates } from './site.js';

export const LIVE_BODY = 'First line.\n\nSecond line.\n\nThird line.';

/** A small site with one live post, `soup`. */
export function blog(files = {}, settings = {}) {
  const soup = post({ title: 'Soup', publish_date: DATE }, LIVE_BODY);
  return ownTemplates(
    { '.gitignore': 'built\n', 'published/soup.md': soup, ...files },
    { links: true, timeZone: 'UTC', ...settings },
  );
}

export function branchesOf(root) {
  return git(root, 'for-each-ref', '--format=%(refname:short)', 'refs/heads').split('\n');
}

/** All that a command which "changes nothing" must leave as it is. */
export function stateOf(root) {
  return [
    git(root, 'for-each-ref', 'refs/heads', 'refs/talc'),
    git(root, 'status', '--porcelain', '--branch'),
    git(root, 'diff'),
    git(root, 'diff', '--cached'),
  ];
}

/** Every version of every file that some ref reaches. */
export function everythingCommitted(root) {
  return git(root, 'log', '--all', '--patch', '-m', '--format=');
}

export async function states(root) {
  return JSON.parse((await talcOk(root, ['list', '--json'])).stdout).map(
    ({ slug, state, branch }) => `${slug} ${state} ${branch}`,
  );
}

/** Runs commands in turn, each given as one string. */
export async function run(root, ...commands) {
  let last;
  for (const command of commands) last = await talcOk(root, command.split(' '));
  return last;
}
