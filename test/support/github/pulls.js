import { git } from '../git.js';
import { pressButton } from './merge-buttons.js';
import { commitOf, failure, FORBIDDEN, invalid, NOT_FOUND, ok } from './replies.js';

/** A pull request that a person opens. It is listed in `github.pulls`. */
export function openPull(github, { head, base = 'main', title = head, body = '' }) {
  const number = github.pulls.length + 1;
  const html_url = `${github.serverUrl}/${github.name}/pull/${number}`;
  const pull = { number, html_url, head, base, title, body, state: 'open' };
  github.pulls.push(pull);
  tipOf(github, pull);
  return pull;
}

export function closePull(github, pull) {
  tipOf(github, pull);
  pull.state = 'closed';
}

/** `button` is `merge`, `squash` or `rebase`. Gives the base's new tip. */
export function mergePull(github, pull, button, { deleteBranch } = {}) {
  if (pull.state !== 'open') throw new Error('Only an open pull request has merge buttons.');
  closePull(github, pull);
  pull.merged_at = '2024-03-09T10:00:00Z';
  const before = commitOf(github, pull.base);
  const tip = pressButton(github.origin, pull.head, button, { ...pull, deleteBranch });
  pull.commits = git(github.origin, 'rev-list', `${before}..${tip}`).split('\n');
  return tip;
}

/** An open pull request follows its branch, and closes when that is deleted. */
function tipOf(github, pull) {
  if (pull.state !== 'open') return pull.sha;
  const tip = commitOf(github, `refs/heads/${pull.head}`);
  if (!tip) pull.state = 'closed';
  else git(github.origin, 'update-ref', `refs/pull/${pull.number}/head`, (pull.sha = tip));
  return pull.sha;
}

function toJson(github, pull) {
  const sha = tipOf(github, pull);
  const { number, html_url, state, title, body, merged_at = null } = pull;
  return {
    number,
    html_url,
    state,
    title,
    body,
    merged_at,
    head: { ref: pull.head, sha },
    base: { ref: pull.base },
  };
}

export const PULL_ROUTES = {
  'GET /pulls'(github, { query }) {
    const wanted = query.get('state') ?? 'open';
    const pulls = github.pulls
      .filter(({ head }) => [null, `${github.name.split('/')[0]}:${head}`].includes(query.get('head')))
      .filter(({ base }) => [null, base].includes(query.get('base')))
      .map((pull) => toJson(github, pull));
    return ok(pulls.filter(({ state }) => wanted === 'all' || state === wanted).reverse());
  },

  'GET /commits/{commit_sha}/pulls': (github, _, sha) =>
    ok(github.pulls.filter(({ commits }) => commits?.includes(sha)).map((pull) => toJson(github, pull))),

  'POST /pulls'(github, { body, isUser }) {
    if (!isUser && !github.permissions.pullRequests) return FORBIDDEN;
    if (!isUser && !github.mayOpenPulls)
      return failure(403, 'GitHub Actions is not permitted to create or approve pull requests.');
    if (!commitOf(github, `refs/heads/${body.head}`)) return failure(422, 'Validation Failed');
    if (github.pulls.some((pull) => pull.head === body.head && toJson(github, pull).state === 'open'))
      return invalid(`A pull request already exists for writer:${body.head}.`);
    if (git(github.origin, 'rev-list', '--count', `${body.base}..${body.head}`) === '0')
      return invalid(`No commits between ${body.base} and ${body.head}`);
    return ok(toJson(github, openPull(github, body)), 201);
  },

  'PATCH /pulls/{pull_number}'(github, { body, isUser }, number) {
    const pull = github.pulls[number - 1];
    if (!isUser && !github.permissions.pullRequests) return FORBIDDEN;
    if (!pull) return NOT_FOUND;
    if (pull.merged_at && body.state) return invalid('state cannot be changed. The pull request is merged.');
    tipOf(github, pull);
    return ok(toJson(github, Object.assign(pull, body)));
  },
};
