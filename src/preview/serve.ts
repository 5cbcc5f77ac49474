import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Config } from '../config/config.js';
import { isDropping, isUnder } from '../fs/paths.js';
import { TalcError } from '../diagnostics/problem.js';
import { siteRoot } from '../build/address.js';
import type { SiteOptions } from '../build/build-site.js';
import { answerRequest, HTML } from './answer-request.js';
import { LiveSite } from './live-site.js';
import { EVENTS_PATH, withReload } from './preview-markup.js';
import { watchProject } from './watch-project.js';

const PORTS_TO_TRY = 100;

export interface Preview {
  url: string;
  close(): void;
}

/** Serves the site with its drafts on 127.0.0.1, from `port` or the next free one. Nothing is written to `built`. */
export async function serve(config: Config, port: number, options: SiteOptions): Promise<Preview> {
  const server = createServer();
  const origin = `http://127.0.0.1:${await listen(server, port)}`;
  const listeners = new Set<ServerResponse>();
  // With this in the version, a page that outlives a restart reloads too.
  const run = randomUUID();
  const tell = (listener: ServerResponse, version: number): unknown =>
    listener.write(`data: ${run}-${version}\n\n`);
  const isIgnored = (path: string): boolean =>
    /(^|\/)(\.git|\.talc|node_modules)(\/|$)/.test(path) ||
    isDropping(path) ||
    isUnder(site.config.built, path);
  const site: LiveSite = new LiveSite(config, origin, options, ({ version }) =>
    listeners.forEach((listener) => tell(listener, version)),
  );
  const stopWatching = watchProject(config.root, isIgnored, (path) => site.noteChange(path));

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
    const { status, type, body, location } = answerRequest(snapshot, pathname);
    response.writeHead(status, location ? { location } : { 'content-type': type });
    response.end(type === HTML ? withReload(String(body), `${run}-${snapshot.version}`) : body);
  }

  server.on(
    'request',
    (request: IncomingMessage, response: ServerResponse) => void respond(request, response),
  );
  await site.snapshot();
  return {
    url: origin + new URL(siteRoot(config) ?? origin).pathname,
    close() {
      stopWatching();
      server.close().closeAllConnections();
    },
  };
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
