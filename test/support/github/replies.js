import { spawnSync } from 'node:child_process';

export const ok = (json, status = 200) => ({ status, json });

export const failure = (status, message, more) => ({
  status,
  json: { message, documentation_url: 'https://example.org/docs', status: String(status), ...more },
});

export const invalid = (message) =>
  failure(422, 'Validation Failed', { errors: [{ code: 'custom', message }] });
export const FORBIDDEN = failure(403, 'Resource not accessible by integration');
export const NOT_FOUND = failure(404, 'Not Found');

/** The commit that a name stands for in the origin; undefined when there is none. */
export function commitOf({ origin }, name) {
  const args = ['rev-parse', '--verify', '--quiet', `${name}^{commit}`];
  return spawnSync('git', args, { cwd: origin, encoding: 'utf8' }).stdout.trim() || undefined;
}
