import { git } from '../git.js';
import { makeProject } from '../project.js';
import { commitOf, failure, FORBIDDEN, NOT_FOUND, ok } from './replies.js';
import { rulesOf } from './rules.js';

function toJson(github) {
  const default_branch = git(github.origin, 'symbolic-ref', '--short', 'HEAD');
  return { full_name: github.name, private: github.isPrivate, default_branch };
}

/** Makes the double's one repository, empty. */
export function createRepository(github, name, isPrivate = false) {
  const origin = makeProject();
  git(origin, 'init', '--quiet', '--bare', '--initial-branch=main');
  Object.assign(github, { name, origin, isPrivate });
  github.repositories[name] = origin;
}

function create(github, { body, isUser }, owner) {
  if (!isUser) return FORBIDDEN;
  if (github.repositories[`${owner}/${body.name}`]) {
    const errors = [{ code: 'custom', message: 'name already exists on this account' }];
    return failure(422, 'Repository creation failed.', { errors });
  }
  createRepository(github, `${owner}/${body.name}`, body.private ?? false);
  return ok(toJson(github), 201);
}

export const REPOSITORY_ROUTES = {
  'GET /user': (_, { isUser }) => (isUser ? ok({ login: 'writer', user_view_type: 'public' }) : FORBIDDEN),
  'POST /user/repos': (github, request) => create(github, request, 'writer'),
  'POST /orgs/{org}/repos': (github, request, org) =>
    org === 'team' ? create(github, request, org) : NOT_FOUND,
  'GET /': (github) => ok(toJson(github)),

  'GET /branches/{branch}'(github, _, name) {
    const sha = commitOf(github, `refs/heads/${name}`);
    if (!sha) return failure(404, 'Branch not found');
    const parent = commitOf(github, `${sha}^`);
    const commit = { sha, parents: parent ? [{ sha: parent }] : [] };
    const { code } = rulesOf(github.origin, name);
    return ok({ name, commit, protected: code !== undefined, protection: { enabled: code === 'GH006' } });
  },

  'GET /rules/branches/{branch}'(github, _, name) {
    const { code, pullRequest, linearHistory } = rulesOf(github.origin, name);
    const types = [pullRequest && 'pull_request', linearHistory && 'required_linear_history'].filter(Boolean);
    return ok(code === 'GH013' ? types.map((type) => ({ type })) : []);
  },
};
