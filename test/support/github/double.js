import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { makeOrigin } from '../git.js';
import { serveBlob, serveTwirp } from './artifacts.js';
import { serveGit } from './git-http.js';
import { departures } from './openapi.js';
import { failure, OIDC_TOKEN, ROUTES } from './rest.js';

const started = [];

afterEach(() => {
  const ended = started.splice(0);
  for (const { server } of ended) server.close().closeAllConnections();
  expect(ended.flatMap(({ github }) => github.departures)).toEqual([]);
});

/**
 * GitHub on loopback, for the repository writer/blog. `faults` maps the name of a call to the replies that its
 * next requests get; `'drop'` cuts the connection, and a function runs before the usual reply.
 */
export async function startGitHub(files, settings = {}) {
  const origin = makeOrigin(files);
  const github = {
    ...{ token: 'ghs_the-right-token', origin, repositories: { 'writer/blog': origin }, faults: {} },
    ...{
      buildType: 'workflow',
      hasEnvironment: true,
      mayOpenPulls: true,
      statuses: ['syncing_files', 'succeed'],
    },
    ...{ artifacts: [], deployments: [], pulls: [], calls: [], gitTokens: [], departures: [] },
    ...settings,
    permissions: { contents: true, pages: true, idToken: true, pullRequests: true, ...settings.permissions },
  };
  const server = createServer(async (request, response) => {
    const [url, bytes] = [new URL(request.url, github.apiUrl), await buffer(request)];
    const body =
      request.headers['content-type']?.includes('application/json') && bytes.length > 0
        ? JSON.parse(bytes)
        : undefined;
    const reply = await answer(github, {
      method: request.method,
      headers: request.headers,
      distinct: request.headersDistinct,
      url,
      query: url.searchParams,
      bytes,
      body,
    });
    if (reply === 'drop') return request.socket.destroy();
    response.writeHead(reply.status, {
      'content-type': reply.json ? 'application/json' : 'text/plain',
      ...reply.headers,
    });
    response.end(reply.json ? JSON.stringify(reply.json) : reply.text);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  started.push({ server, github });
  // The artifact client takes any other host for Enterprise Server. git resolves .localhost to loopback itself.
  const { port } = server.address();
  return Object.assign(github, {
    apiUrl: `http://127.0.0.1:${port}`,
    serverUrl: `http://github.localhost:${port}`,
  });
}

async function answer(github, request) {
  const [name, serve] = route(github, request);
  github.calls.push(name);
  const fault = github.faults[name]?.shift();
  if (typeof fault === 'function') await fault();
  else if (fault) return fault;
  return serve();
}

function route(github, request) {
  const { method, url, headers } = request;
  const match = (pattern) => pattern.exec(url.pathname)?.slice(1);
  let found;
  if ((found = match(/^\/twirp\/github\.actions\.results\.api\.v1\.ArtifactService\/(\w+)$/)))
    return [found[0], () => serveTwirp(github, request, found[0])];
  if ((found = match(/^\/account\/container\/(\d+)$/)))
    return ['blob', () => serveBlob(github, request, found[0])];
  if (url.pathname === '/oidc')
    return [
      'oidc',
      () =>
        headers.authorization === 'Bearer oidc-request'
          ? { status: 200, json: { value: OIDC_TOKEN } }
          : { status: 401 },
    ];
  if ((found = match(/^\/(writer\/\w+)(\/(?:info\/refs|git-\w+-pack))$/)))
    return [`git ${found[1]}`, () => serveGit(github, request, ...found)];

  for (const [name, serve] of Object.entries(ROUTES)) {
    const [verb, path] = name.split(' ');
    if (
      verb !== method ||
      !(found = match(new RegExp(`^/repos/writer/blog${path.replace(/\{.*}/, '([^/]+)')}$`)))
    )
      continue;
    const checked = () => {
      const reply =
        headers.authorization === `token ${github.token}`
          ? serve(github, request, ...found)
          : failure(401, 'Bad credentials');
      github.departures.push(
        ...departures(name, request, reply.isUndescribed ? { status: 200, json: {} } : reply),
      );
      return reply;
    };
    return [name, checked];
  }
  github.departures.push(`${method} ${url.pathname} is no route of the double`);
  return ['unknown', () => failure(404, 'Not Found')];
}
