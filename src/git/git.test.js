import { tmpdir } from 'node:os';
import { Git } from './git.js';

const SHOW_PROMPT = ['show-prompt'];
const settings = {
  env: { PATH: process.env.PATH },
  config: [['alias.show-prompt', '!echo "$GIT_TERMINAL_PROMPT"']],
};

test.each([
  ['may ask for a password on a terminal', true, {}, ''],
  ['may not ask with nobody there', false, {}, '0'],
  ['may not ask in a call that times out', true, { timeout: 60_000 }, '0'],
])('git %s', async (_, mayPrompt, options, value) => {
  expect(await new Git(tmpdir(), { ...settings, mayPrompt }).run(SHOW_PROMPT, options)).toBe(value);
});
