import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BUNDLE } from '../support/bundle.js';
import { makeProject, post, read } from '../support/project.js';
import { NODE, REPOSITORY, start } from '../support/run.js';
import { DATE, ownTemplates } from '../support/site.js';

const ENTRY = join(BUNDLE, 'index.js');

async function evaluate(cwd, expression) {
  const script = `import * as talc from '${pathToFileURL(ENTRY)}'; console.log(JSON.stringify(await (${expression})));`;
  const { stdout, stderr } = await start(NODE, ['--input-type=module', '-e', script], { cwd }).done;
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('the exports are these and no more', async () => {
  expect(await evaluate(REPOSITORY, 'Object.keys(talc)')).toEqual([
    'TalcError',
    'build',
    'defineConfig',
    'loadConfig',
  ]);
});

test('builds from a loaded config, which may itself require Talc', async () => {
  const root = makeProject({
    'talc.config.js': `module.exports = require(${JSON.stringify(ENTRY)}).defineConfig({ pages: {}, built: 'out' });`,
    'published/a.md': post({ title: 'A' }),
  });
  const result = await evaluate(
    REPOSITORY,
    `talc.loadConfig(${JSON.stringify(root)}).then((config) => talc.build({ config }))`,
  );
  expect(result).toMatchObject({
    directory: join(root, 'out'),
    posts: 1,
    pages: 1,
    added: ['a.html'],
    warnings: [{ file: 'published/a.md' }],
  });
  expect(read(root, 'out/a.html')).toBe('<p>Some words.</p>\n');
});

test('a missing asset rejects with a ReferenceError that says who asked', async () => {
  const root = makeProject(
    ownTemplates({ 'published/a.md': post({ title: 'A', publish_date: DATE }, '%talc:asset:x.png%') }),
  );
  expect(
    await evaluate(root, 'talc.build().catch((error) => [error instanceof ReferenceError, error.problems])'),
  ).toMatchObject([true, [{ file: 'published/a.md', line: 6, message: 'the asset "x.png" does not exist' }]]);
});
