import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Config } from '../config/config.js';
import { isJunkFile, isUnder } from '../fs/paths.js';
import { TalcError } from '../diagnostics/problem.js';
import { basePath, siteRoot } from '../build/address.js';
import { answerRequest, HTML, type Answer } from './answer-request.js';
import { byteRange } from './byte-range.js';
import { LiveSite, type PreviewOptions } from './live-site.js';
import { EVENTS_PATH, withReload } from './preview-markup.js';
import { watchProject } from './watch-project.js';

const PORTS_TO_TRY = 100;
const REFS = /^(refs|reftable|packed-refs)(\/|$)/;

export interface Preview {
  url: string;
  close(): void;
}

/** Serves the site with its drafts on 127.0.0.1, from `port` or the next free one. Nothing is written to `built`. */
export async function serve(config: Config, port: number, options: PreviewOptions): Promise<Preview> {
  const server = createServer();
  const origin = `http://127.0.0.1:${await listen(server, port)}`;
  const listeners = new Set<ServerResponse>();
  // With this in the version, a page that outlives a restart reloads too.
  const run = randomUUID();
  const tell = (listener: ServerResponse, version: number): unknown =>
    listener.write(`data: ${run}-${version}\n\n`);
  const isIgnored = (path: string): boolean =>
    /(^|\/)(\.git|\.github|\.talc|node_modules)(\/|$)/.test(path) ||
    isJunkFile(path) ||
    isUnder(site.config.built, path);
  const site: LiveSite = new LiveSite(config, origin, options, ({ version }) =>
    listeners.forEach((listener) => tell(listener, version)),
  );
  const stopWatching = watchProject(config.root, isIgnored, (path) => site.noteChange(path));
  const gitDirectory = options.branches?.gitDirectory;
  const stopWatchingRefs = gitDirectory
    ? watchProject(
        gitDirectory,
        (path) => !REFS.test(path),
        () => site.refresh(),
      )
    : undefined;

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    // A web page can point a name of its own at 127.0.0.1, and would then be reading the drafts.
    if (!/^(127\.0\.0\.1|(.+\.)?localhost)(:\d+)?$/.test(request.headers.host ?? ''))
      return void response.writeHead(403).end();
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return void response.writeHead(405, { allow: 'GET, HEAD' }).end();
    const pathname = (request.url ?? '/').replace(/\?.*/s, '');
    const snapshot = await site.snapshot();
    response.setHeader('cache-control', 'no-store');
    if (pathname === EVENTS_PATH) {
      listeners.add(
        response
          .writeHead(200, { 'content-type': 'text/event-stream' })
          .on('close', () => listeners.delete(response)),
      );
      return void tell(response, snapshot.version);
    }
    const answer = await answerRequest(snapshot, pathname);
    const body =
      answer.type === HTML ? withReload(String(answer.body), `${run}-${snapshot.version}`) : answer.body;
    send(response, { ...answer, body }, request.headers.range);
  }

  server.on(
    'request',
    (request: IncomingMessage, response: ServerResponse) => void respond(request, response),
  );
  await site.snapshot();
  return {
    url: origin + basePath(siteRoot(config) ?? origin),
    close() {
      stopWatching();
      stopWatchingRefs?.();
      server.close().closeAllConnections();
    },
  };
}

/** Video can seek only on a server that sends parts of a file. */
function send(
  response: ServerResponse,
  { status, type, body, location }: Answer,
  rangeHeader?: string,
): void {
  if (location) return void response.writeHead(status, { location }).end();
  const bytes = typeof body === 'string' ? Buffer.from(body) : body;
  const range = status === 200 ? byteRange(rangeHeader, bytes.length) : undefined;
  if (range === 'unsatisfiable')
    return void response.writeHead(416, { 'content-range': `bytes */${bytes.length}` }).end();
  const part = range ? bytes.subarray(range.first, range.last + 1) : bytes;
  response.writeHead(range ? 206 : status, {
    'content-type': type,
    'content-length': part.length,
    'accept-ranges': 'bytes',
    ...(range && { 'content-range': `bytes ${range.first}-${range.last}/${bytes.length}` }),
  });
  response.end(part);
}

async function listen(server: Server, first: number): Promise<number> {
  for (let port = first; port < first + PORTS_TO_TRY && port <= 65_535; port++) {
    try {
      await once(server.listen(port, '127.0.0.1'), 'listening');
      return (server.address() as AddressInfo).port;
    } catch (error) {
      if (!['EADDRINUSE', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
  }
  throw new TalcError({ message: `no port is free from ${first} on`, remedy: 'Choose another with --port.' });
}
