import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cleanEnvironment } from '../run.js';

/** git over HTTP, through `git http-backend`. It takes exactly one Authorization header, with a known token. */
export async function serveGit(github, { method, url, headers, distinct, bytes }, name, rest) {
  const sent = distinct.authorization ?? [];
  const tokens = sent.map((header) =>
    Buffer.from(header.replace(/^basic /i, ''), 'base64')
      .toString()
      .replace('x-access-token:', ''),
  );
  github.gitTokens.push(tokens);
  if (sent.length > 1) return { status: 400, text: 'Duplicate header: "Authorization"' };
  if (tokens[0] !== github.token) return { status: 401, headers: { 'www-authenticate': 'Basic' } };
  if (url.href.includes('receive-pack') && !github.permissions.contents)
    return { status: 403, text: 'Write access to repository not granted.' };

  const env = cleanEnvironment({
    GIT_PROJECT_ROOT: github.repositories[name],
    GIT_HTTP_EXPORT_ALL: '1',
    GIT_PROTOCOL: headers['git-protocol'] ?? '',
    HTTP_CONTENT_ENCODING: headers['content-encoding'] ?? '',
    PATH_INFO: rest,
    QUERY_STRING: url.search.slice(1),
    REQUEST_METHOD: method,
    CONTENT_TYPE: headers['content-type'] ?? '',
    CONTENT_LENGTH: String(bytes.length),
    REMOTE_USER: 'token',
  });
  const backend = spawn('git', ['http-backend'], { env, stdio: ['pipe', 'pipe', 'ignore'] });
  const chunks = [];
  backend.stdout.on('data', (chunk) => chunks.push(chunk));
  backend.stdin.on('error', () => {}).end(bytes);
  await once(backend, 'close');
  const output = Buffer.concat(chunks);
  const end = output.indexOf('\r\n\r\n');
  const { Status = '200', ...reply } = Object.fromEntries(
    String(output.subarray(0, end))
      .split('\r\n')
      .map((line) => line.split(': ')),
  );
  return { status: parseInt(Status), headers: reply, text: output.subarray(end + 4) };
}
