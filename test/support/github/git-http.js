import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cleanEnvironment } from '../run.js';
import { afterPush, branchTips } from './workflows.js';

function tokensOf({ distinct }) {
  const decode = (header) => Buffer.from(header.replace(/^basic /i, ''), 'base64').toString();
  return (distinct.authorization ?? []).map((header) => decode(header).replace(/^[^:]*:/, ''));
}

/** The refusal of a git or LFS request, unless it has one Authorization header whose token opens the repository. */
export function refuseAccess(github, request, name, isWrite) {
  const tokens = tokensOf(request);
  const [token] = tokens;
  github.gitTokens.push(tokens);
  if (tokens.length > 1) return { status: 400, text: 'Duplicate header: "Authorization"' };
  const scopes = { [github.token]: github.name, [github.appToken]: github.name, ...github.scopedTokens };
  const scope = token === github.userToken ? name : scopes[token];
  if (!scope) return { status: 401, headers: { 'www-authenticate': 'Basic' } };
  if (!github.repositories[name]) return { status: 404, text: 'Repository not found.' };
  if (scope !== name || (isWrite && token === github.token && !github.permissions.contents))
    return { status: 403, text: 'Write access to repository not granted.' };
  return undefined;
}

/** git over HTTP, through `git http-backend`. */
export async function serveGit(github, request, name, rest) {
  const { method, url, headers, bytes } = request;
  const refusal = refuseAccess(github, request, name, url.href.includes('receive-pack'));
  if (refusal) return refusal;
  const [token] = tokensOf(request);
  const startsRuns = rest === '/git-receive-pack' && token !== github.token && name === github.name;
  const tipsBefore = startsRuns && branchTips(github);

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
    MAY_BYPASS_RULES: token === github.appToken ? 'yes' : '',
  });
  const backend = spawn('git', ['http-backend'], { env, stdio: ['pipe', 'pipe', 'ignore'] });
  const chunks = [];
  backend.stdout.on('data', (chunk) => chunks.push(chunk));
  backend.stdin.on('error', () => {}).end(bytes);
  await once(backend, 'close');
  if (startsRuns) afterPush(github, tipsBefore);
  const output = Buffer.concat(chunks);
  const end = output.indexOf('\r\n\r\n');
  const { Status = '200', ...reply } = Object.fromEntries(
    String(output.subarray(0, end))
      .split('\r\n')
      .map((line) => line.split(': ')),
  );
  return { status: parseInt(Status), headers: reply, text: output.subarray(end + 4) };
}
