import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject } from '../../test/support/project.js';
import { findToken } from './token.js';

const SERVER = { serverUrl: 'https://git.example.org' };
const onPosix = process.platform === 'win32' ? test.skip : test;

function pathWithGh(script) {
  const folder = makeProject({ gh: `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder, 'gh'), 0o755);
  return folder;
}

onPosix.each([
  ['GH_TOKEN first', { GH_TOKEN: 'a', GITHUB_TOKEN: 'b' }, 'echo c', 'a'],
  ['then GITHUB_TOKEN', { GH_TOKEN: '', GITHUB_TOKEN: 'b\n' }, 'echo c', 'b'],
  ["then gh's, for this host", {}, 'echo "$*"', 'auth token --hostname git.example.org'],
  ['none when gh is logged out', {}, 'echo "not logged in"; exit 1', undefined],
])('%s', async (_, env, script, token) => {
  expect(await findToken(SERVER, { ...env, PATH: pathWithGh(script) })).toBe(token);
});

test('none when gh is not installed', async () => {
  expect(await findToken(SERVER, { PATH: makeProject() })).toBeUndefined();
});
