import { createHash } from 'node:crypto';
import { unzipSync } from 'fflate';
import { Parser } from 'tar';

const part = (json) => Buffer.from(JSON.stringify(json)).toString('base64url');
export const RUNTIME_TOKEN = `${part({ alg: 'none' })}.${part({ scp: 'Actions.Example Actions.Results:run-1:job-1' })}.signature`;
export const OIDC_TOKEN = 'oidc.identity.token';
export const SIGNATURE = 'blob-signature';

const refuse = (status, msg) => ({ status, json: { code: 'error', msg } });

export function serveTwirp(github, { headers, body }, method) {
  if (headers.authorization !== `Bearer ${RUNTIME_TOKEN}`) return refuse(401, 'bad token');
  if (body.workflow_run_backend_id !== 'run-1' || body.workflow_job_run_backend_id !== 'job-1')
    return refuse(400, 'bad ids');
  const artifact = github.artifacts.find(({ name }) => name === body.name);
  if (method === 'CreateArtifact') {
    if (artifact) return refuse(409, 'an artifact with this name already exists on the workflow run');
    if (body.version !== 7 || body.mime_type !== 'application/zip') return refuse(400, 'bad version or type');
    const id = github.artifacts.push({ name: body.name, blocks: new Map() });
    return {
      status: 200,
      json: { ok: true, signed_upload_url: `${github.apiUrl}/account/container/${id}?sig=${SIGNATURE}` },
    };
  }
  const hash = artifact?.zip && `sha256:${createHash('sha256').update(artifact.zip).digest('hex')}`;
  if (method !== 'FinalizeArtifact' || body.hash !== hash || body.size !== String(artifact.zip.length))
    return refuse(400, 'bad size or hash');
  artifact.isFinal = true;
  return { status: 200, json: { ok: true, artifact_id: String(github.artifacts.indexOf(artifact) + 1) } };
}

export function serveBlob(github, { headers, query, bytes }, id) {
  const artifact = github.artifacts[id - 1];
  if (headers.authorization || query.get('sig') !== SIGNATURE) return { status: 403 };
  if (query.get('comp') === 'block') artifact.blocks.set(query.get('blockid'), bytes);
  else
    artifact.zip = Buffer.concat(
      [...String(bytes).matchAll(/<Latest>(.*?)</g)].map(([, block]) => artifact.blocks.get(block)),
    );
  return { status: 201 };
}

export function unzip({ zip }) {
  return Object.fromEntries(
    Object.entries(unzipSync(new Uint8Array(zip))).map(([name, bytes]) => [name, Buffer.from(bytes)]),
  );
}

/** The site in an artifact, as `{ path: base64 }`; undefined if Pages would refuse it. */
export function unpackSite(artifact) {
  const { 'artifact.tar': tar, ...others } = unzip(artifact);
  if (!tar || Object.keys(others).length > 0 || tar.toString('latin1', 257, 265) !== 'ustar  \0')
    return undefined;
  const [site, folders] = [{}, new Set()];
  let isValid = true;
  const onReadEntry = (entry) => {
    const { path, type, mode } = entry;
    const parent = path.replace(/[^/]+\/?$/, '');
    isValid &&=
      path.startsWith('./') &&
      (path === './' || folders.has(parent)) &&
      mode === { File: 0o644, Directory: 0o755 }[type];
    const chunks = [];
    if (type === 'Directory') folders.add(path);
    entry
      .on('data', (chunk) => chunks.push(chunk))
      .on('end', () => type === 'File' && (site[path.slice(2)] = Buffer.concat(chunks).toString('base64')));
  };
  new Parser({ strict: true, onReadEntry }).end(tar);
  return isValid ? site : undefined;
}
