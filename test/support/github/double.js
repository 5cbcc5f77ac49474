import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { clone, git, makeOrigin } from '../git.js';
import { OIDC_TOKEN, serveBlob, serveTwirp } from './artifacts.js';
import { serveGit } from './git-http.js';
import { serveLfs } from './lfs.js';
import { departures } from './openapi.js';
import { PAGES_ROUTES } from './pages.js';
import { PULL_ROUTES } from './pulls.js';
import { failure, NOT_FOUND, ok } from './replies.js';
import { REPOSITORY_ROUTES } from './repositories.js';
import { WORKFLOW_ROUTES } from './workflows.js';

/** The REST routes, named as the gateway names them. */
const ROUTES = { ...REPOSITORY_ROUTES, ...PAGES_ROUTES, ...PULL_ROUTES, ...WORKFLOW_ROUTES };
const started = [];

afterEach(async () => {
  const ended = started.splice(0);
  try {
    for (const { github } of ended) await github.idle;
  } finally {
    for (const { server } of ended) server.close().closeAllConnections();
  }
  expect(ended.flatMap(({ github }) => github.departures)).toEqual([]);
});

function initialState(origin) {
  return {
    name: 'writer/blog',
    origin,
    repositories: origin ? { 'writer/blog': origin } : {},
    /** The workflow's token, the writer's own, and an App's that may bypass the rules. */
    token: 'ghs_the-right-token',
    userToken: 'gho_the-writers-token',
    appToken: 'ghs_the-app-token',
    /** Further tokens, each with the one repository that it opens. */
    scopedTokens: {},
    isPrivate: false,
    buildType: origin ? 'workflow' : null,
    source: { branch: 'gh-pages', path: '/' },
    hasEnvironment: true,
    mayOpenPulls: true,
    statuses: ['succeed'],
    faults: {},
    workflowStates: {},
    lfsObjects: new Map(),
    /** Whether a push starts the repository's workflows. */
    runsWorkflows: false,
    /** The folder of each remote action, by the name after `uses:`. */
    actions: {},
    runs: [],
    caches: [],
    environmentRecords: 0,
    artifacts: [],
    deployments: [],
    oidcTokens: [],
    pulls: [],
    calls: [],
    gitTokens: [],
    departures: [],
  };
}

/**
 * GitHub on loopback, with the files in the repository writer/blog; with no files, there is no repository yet.
 * `faults` maps the name of a call to the replies that its next requests get: `'drop'` cuts the connection, and a
 * function runs first and may give the reply. `github.env` points the CLI at the double, with the writer's token.
 */
export async function startGitHub(files, settings = {}) {
  const github = {
    ...initialState(settings.origin ?? (files && makeOrigin(files))),
    ...settings,
    permissions: { contents: true, pages: true, idToken: true, pullRequests: true, ...settings.permissions },
  };
  const server = createServer(async (request, response) => {
    const reply = await answer(github, await readRequest(github, request));
    if (reply === 'drop') return request.socket.destroy();
    response.writeHead(reply.status, {
      'content-type': reply.json ? 'application/json' : 'text/plain',
      ...reply.headers,
    });
    response.end(reply.json ? JSON.stringify(reply.json) : reply.text);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  started.push({ server, github });
  const { port } = server.address();
  github.apiUrl = `http://127.0.0.1:${port}`;
  // The artifact client takes any other host for Enterprise Server. git resolves .localhost to loopback itself.
  github.serverUrl = `http://${settings.host ?? 'github.localhost'}:${port}`;
  github.env = {
    GH_TOKEN: github.userToken,
    GITHUB_SERVER_URL: github.serverUrl,
    GITHUB_API_URL: github.apiUrl,
    no_proxy: '*',
    NO_PROXY: '*',
  };
  return github;
}

/** A writer's clone. Its remote names the double, but git goes straight to the origin, so a test may block on it. */
export function cloneFrom(github, options) {
  const root = clone(github.origin, options);
  const url = `${github.serverUrl}/${github.name}.git`;
  git(root, 'remote', 'set-url', 'origin', url);
  git(root, 'config', `url.${pathToFileURL(github.origin).href}.insteadOf`, url);
  return root;
}

async function readRequest(github, request) {
  const { method, headers, headersDistinct: distinct } = request;
  const url = new URL(request.url, github.apiUrl);
  const bytes = await buffer(request);
  const body = headers['content-type']?.includes('json') && bytes.length > 0 ? JSON.parse(bytes) : undefined;
  const isUser = headers.authorization === `token ${github.userToken}`;
  return { method, headers, distinct, url, query: url.searchParams, bytes, body, isUser };
}

async function answer(github, request) {
  const [name, serve] = routeService(github, request) ?? routeRest(github, request);
  github.calls.push(name);
  const fault = github.faults[name]?.shift();
  const reply = typeof fault === 'function' ? await fault() : fault;
  return reply === 'drop' || reply?.status ? reply : serve();
}

function routeService(github, request) {
  const services = [
    [/^\/twirp\/github\.actions\.results\.api\.v1\.ArtifactService\/(\w+)$/, (method) => method, serveTwirp],
    [/^\/account\/container\/(\d+)$/, () => 'blob', serveBlob],
    [/^\/oidc$/, () => 'oidc', serveOidc],
    [/^\/([^/]+\/[^/]+)\.git\/info\/lfs\/(.*)$/, () => 'git lfs', serveLfs],
    [/^\/([^/]+\/[^/]+?)(?:\.git)?(\/(?:info\/refs|git-\w+-pack))$/, (_, rest) => `git ${rest}`, serveGit],
  ];
  for (const [pattern, nameOf, serve] of services) {
    const found = pattern.exec(request.url.pathname)?.slice(1);
    if (found) return [nameOf(...found), () => serve(github, request, ...found)];
  }
  return undefined;
}

function serveOidc(github, { headers }) {
  if (headers.authorization !== 'Bearer oidc-request') return { status: 401 };
  const value = `${OIDC_TOKEN}.${github.calls.length}`;
  github.oidcTokens.push(value);
  return ok({ value });
}

function routeRest(github, request) {
  const { method, url, headers } = request;
  for (const [name, serve] of Object.entries(ROUTES)) {
    const [verb, route] = name.split(' ');
    const isAccountRoute = /^\/(user|orgs)/.test(route);
    const path = isAccountRoute ? route : `/repos/{owner}/{repo}${route}`.replace(/\/$/, '');
    const match = new RegExp(`^${path.replace(/\{\w+}/g, '([^/]+)')}$`).exec(url.pathname);
    if (verb !== method || !match) continue;
    const found = match.slice(1).map(decodeURIComponent);
    const repository = isAccountRoute ? undefined : found.splice(0, 2).join('/');
    const checked = () => {
      const tokens = [github.token, github.userToken, github.appToken];
      if (!tokens.some((token) => headers.authorization === `token ${token}`))
        return failure(401, 'Bad credentials');
      if (repository && (repository !== github.name || !github.origin)) return NOT_FOUND;
      const reply = serve(github, request, ...found);
      github.departures.push(...departures(method, path, request, reply));
      return reply;
    };
    return [name, checked];
  }
  github.departures.push(`${method} ${url.pathname} is no route of the double`);
  return ['unknown', () => NOT_FOUND];
}
