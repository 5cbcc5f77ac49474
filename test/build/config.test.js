import { join } from 'node:path';
import { makeProject, post, read } from '../support/project.js';
import { talc, talcOk } from '../support/run.js';
import { build, built, DATE, ownTemplates } from '../support/site.js';

const posts = { 'words/a.md': post({ title: 'A', publish_date: DATE }, 'Text') };
const settings = '{ "published": "words", "pages": {} }';

test.each([
  {
    'talc.config.js': "module.exports = require('./lib/settings')",
    'lib/settings.js': `module.exports = ${settings}`,
  },
  { 'talc.config.js': `export default ${settings}` },
  { 'talc.config.js': `export default ${settings}`, 'package.json': '{ "type": "commonjs" }' },
  { 'talc.config.js': `module.exports = ${settings}`, 'package.json': '{ "type": "module" }' },
  { 'talc.config.cjs': `module.exports = ${settings}` },
  { 'talc.config.mjs': `export default ${settings}` },
  { 'talc.config.json': `\uFEFF${settings}` },
])('loads %j from a subfolder', async (files) => {
  const root = makeProject({ ...posts, ...files });
  expect((await talcOk(join(root, 'words'), ['build'])).stderr).toBe('');
  expect(read(root, 'built/a.html')).toBe('<p>Text</p>\n');
});

test('the early template and index keys work', async () => {
  const { site } = await built({
    ...posts,
    'talc.config.json': '{ "published": "words", "template": "t/p.html", "index": "t/i.html" }',
    't/p.html': '[<!-- talc-content -->]',
    't/i.html': '<!-- talc:for:files --><!-- talc:filename --><!-- talc:endfor -->',
  });
  expect(site).toEqual({ 'a.html': '[<p>Text</p>\n]', 'index.html': 'a.html' });
});

test('wrong types are errors, all at once, and an unknown key is a warning', async () => {
  const { code, stderr } = await build({
    'talc.config.js':
      "module.exports = {\n  built: 5,\n  timezone: 'UTC',\n  pages: { templates: [{ type: 'list' }] },\n};",
  });
  expect(code).toBe(1);
  expect(stderr).toContain('talc.config.js:2: built must be text, but is 5');
  expect(stderr).toContain('talc.config.js:3: warning: unknown key "timezone"\n  Did you mean "timeZone"?');
  expect(stderr).toContain('pages.templates.0.template is required');
  expect(stderr).toContain(`pages.templates.0.type must be one of 'post', 'page', 'listing', but is "list"`);
});

test.each([
  ['module.exports = {\n  a: b };', /talc\.config\.js:2: could not be loaded: b is not defined/],
  ["module.exports = { timeZone: 'Mars/Base' };", /timeZone must be a time zone/],
  ["module.exports = { dateFormat: 'YYYY-MM' };", /use yyyy in place of YYYY/],
  ["module.exports = { published: '../elsewhere' };", /published is outside the project/],
])('refuses %j without a stack trace', async (config, message) => {
  const { code, stderr } = await build({ 'talc.config.js': config });
  expect(stderr).toMatch(message);
  expect(code).toBe(1);
  expect(stderr).not.toContain('    at ');
});

test('a remark plugin runs with its options, and a change to it is never hidden by the cache', async () => {
  const config = (
    mark,
  ) => `const add = ({ mark }) => (tree) => { tree.children[0].children[0].value += mark + tree.position.start.line; };
    module.exports = { published: 'words', pages: {}, markdown: { plugins: [[add, { mark: process.env.MARK ?? '${mark}' }]] } };`;
  const { site, root } = await built({ ...posts, 'talc.config.js': config('!') });
  expect(site['a.html']).toBe('<p>Text!1</p>\n');
  expect((await built({}, { root, env: { MARK: '?' } })).site['a.html']).toBe('<p>Text?1</p>\n');
});

describe('the command line', () => {
  test.each([
    [['--help'], 0, /Examples:\n {2}talc init/],
    [['publish', '--help'], 0, /talc publish --due/],
    [['--version'], 0, /^\d+\.\d+\.\d+\n$/],
    [['biuld'], 2, /Did you mean build\?/],
    [['build', '--draft'], 2, /Did you mean --drafts\?/],
    [['new'], 2, /give a title/],
    [['update', 'stop', 'x'], 2, /start, finish, abort/],
    [['build'], 1, /there is no Talc site/],
    [['deploy', '--to', 'pages'], 1, /needs a GitHub Actions runner/],
  ])('%j exits %i', async (args, code, text) => {
    const result = await talc(makeProject(), args);
    expect(result.stdout + result.stderr).toMatch(text);
    expect(result.code).toBe(code);
  });

  test('--json, --quiet, --debug and -C', async () => {
    const root = makeProject(ownTemplates({ 'published/a.md': post({ title: 'A' }) }));
    const elsewhere = makeProject();
    expect(JSON.parse((await talcOk(elsewhere, ['-C', root, 'b', '--json'])).stdout)).toMatchObject({
      pages: 1,
      added: ['a.html'],
      warnings: [{ file: 'published/a.md', line: 1, message: 'the post has no publish_date' }],
    });
    expect(await talc(root, ['build', '--quiet'])).toMatchObject({ code: 0, stdout: '', stderr: '' });
    const failed = await talc(elsewhere, ['build', '--json', '--debug']);
    expect(JSON.parse(failed.stdout).errors).toHaveLength(1);
    expect(failed.stderr).toContain('    at ');
    expect(failed.stderr).not.toContain('\x1b');
  });
});
