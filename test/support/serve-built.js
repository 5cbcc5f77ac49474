import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { lookup } from 'mrmime';

/** Serves a project's built site under /kitchen/, and nothing else, as a project site is served. */
export async function serveBuilt(root) {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const path = decodeURIComponent(pathname).replace(/\/$/, '/index.html');
    const file = path.startsWith('/kitchen/') && join(root, 'built', path.slice('/kitchen/'.length));
    const isFound = file && existsSync(file) && statSync(file).isFile();
    response.writeHead(isFound ? 200 : 404, {
      'content-type': `${isFound ? lookup(file) : 'text/html'}; charset=utf-8`,
    });
    response.end(readFileSync(isFound ? file : join(root, 'built/404.html')));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${server.address().port}/kitchen/`;
}
