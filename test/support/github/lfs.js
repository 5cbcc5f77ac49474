import { createHash } from 'node:crypto';
import { refuseAccess } from './git-http.js';

const HEADERS = { 'content-type': 'application/vnd.git-lfs+json' };

/** Stores bytes in the double's LFS, and gives the pointer file that git holds in their place. */
export function storeInLfs(github, bytes) {
  const oid = createHash('sha256').update(bytes).digest('hex');
  github.lfsObjects.set(oid, bytes);
  return `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize ${bytes.length}\n`;
}

/** The batch API with the basic transfer. Like GitHub's, it refuses two Authorization headers. */
export function serveLfs(github, request, name, rest) {
  const { method, body, bytes } = request;
  const refusal = refuseAccess(github, request, name, body?.operation === 'upload');
  if (refusal) return refusal;
  if (rest === 'locks/verify') return { status: 200, headers: HEADERS, json: { ours: [], theirs: [] } };
  if (rest === 'objects/batch') {
    const objects = body.objects.map(({ oid, size }) => {
      const actions = { [body.operation]: { href: `${github.serverUrl}/${name}.git/info/lfs/${oid}` } };
      const isStored = github.lfsObjects.has(oid);
      if (body.operation === 'upload') return { oid, size, ...(!isStored && { actions }) };
      return {
        oid,
        size,
        ...(isStored ? { actions } : { error: { code: 404, message: 'Object does not exist' } }),
      };
    });
    return { status: 200, headers: HEADERS, json: { objects } };
  }
  if (method === 'PUT') storeInLfs(github, bytes);
  return { status: 200, text: method === 'GET' ? github.lfsObjects.get(rest) : '' };
}
