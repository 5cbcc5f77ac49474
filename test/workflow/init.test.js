import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { blog, run } from '../support/blog.js';
import { commitFiles, git, makeRepository } from '../support/git.js';
import { firstReleaseWorkflow, IDENTITY } from '../support/github/scenes.js';
import { makeProject, post, read, readTree, writeFiles } from '../support/project.js';
import { talc, talcOk } from '../support/run.js';
import { built, DATE } from '../support/site.js';

const MAIN = '.github/workflows/talc.yml';
const CRON = '.github/workflows/talc-schedule.yml';
const COPY = '.github/actions/talc';
const subjects = (root) => git(root, 'log', '--format=%s').split('\n');

describe('a new blog', () => {
  let root;
  let stdout;
  beforeAll(async () => {
    const folder = makeProject();
    root = join(folder, "kim's-notes");
    ({ stdout } = await talcOk(folder, ['init', "kim's-notes"], { ...IDENTITY, TZ: 'Asia/Tokyo' }));
  });

  test('is one commit, and its next step is connect', () => {
    expect(git(root, 'status', '--porcelain')).toBe('');
    expect(subjects(root)).toEqual(['Set up Talc']);
    expect(stdout).toContain('talc connect --public');
  });

  test('has the zone of this machine, and the newer features on', async () => {
    expect((await import(join(root, 'talc.config.js'))).default).toMatchObject({
      timeZone: 'Asia/Tokyo',
      slugs: 'unicode',
      markdown: { typography: true },
      shortcodes: true,
      images: true,
      socialCards: true,
      git: { publishOnMerge: true },
    });
  });

  test('passes a strict check, and is named after its folder', async () => {
    await run(root, 'check --strict');
    expect((await built({}, { root })).site['welcome.html']).toMatch(/<title>Welcome · Kim(&#39;|’)s notes</);
  });

  test('holds the Action, marked as generated', () => {
    expect(git(root, 'check-attr', 'linguist-generated', `${COPY}/dist/bundle.js`)).toMatch(/: set$/);
  });
});

test('adopts a site in a subfolder, overwrites nothing, and commits only what it wrote', async () => {
  const top = makeRepository({
    'blog/published/a.md': post({ title: 'Tea & Toast', publish_date: DATE }),
    'blog/.gitignore': 'mine\n',
  });
  writeFiles(top, { 'staged.txt': '' });
  git(top, 'add', 'staged.txt');
  await run(top, 'init blog --action me/talc@main');
  expect(git(top, 'show', '--name-only', '--format=').split('\n')).toEqual([
    CRON,
    MAIN,
    'blog/talc.config.js',
  ]);
  expect(git(top, 'status', '--porcelain')).toBe('A  staged.txt');
  expect(read(top, 'blog/.gitignore')).toBe('mine\n');
  expect(read(top, MAIN).match(/uses: me\/talc@main\n +with:\n +working-directory: "blog"\n/g)).toHaveLength(
    2,
  );
  const before = readTree(top);
  await run(top, 'init blog', 'init --upgrade');
  expect(readTree(top)).toEqual(before);
  expect((await built({}, { root: join(top, 'blog') })).site).toHaveProperty(['tea-amp-toast.html']);
});

test("a repository's own rules for LFS and for dist leave the copy whole", async () => {
  const root = makeRepository(blog({ '.gitattributes': '*.js filter=lfs -text\n', '.gitignore': 'dist\n' }));
  await run(root, 'init');
  expect(git(root, 'check-attr', 'filter', `${COPY}/dist/bundle.js`)).toMatch(/: unset$/);
  expect(git(root, 'ls-files', `${COPY}/dist/action.js`)).not.toBe('');
  expect(read(root, MAIN)).toContain('lfs: true');
});

test('with no git identity it says how to set one, and writes nothing', async () => {
  const root = makeProject();
  const strict = {
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: 'user.useConfigOnly',
    GIT_CONFIG_VALUE_0: 'true',
  };
  expect(await talc(root, ['init'], strict)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('git config --global user.name'),
  });
  expect(readTree(root)).toEqual({});
});

describe('--upgrade', () => {
  test("replaces the first release's workflow, and later a stale copy, each in one commit", async () => {
    const root = makeRepository(blog({ [MAIN]: firstReleaseWorkflow().replaceAll('\n', '\r\n') }));
    await run(root, 'init --upgrade');
    expect(read(root, MAIN)).toContain(`uses: ./${COPY}`);
    expect(read(root, MAIN)).not.toContain('cron:');
    expect(read(root, CRON)).toContain('cron:');
    expect(subjects(root)).toHaveLength(2);

    git(root, 'rm', '--quiet', CRON);
    const fresh = git(root, 'write-tree');
    commitFiles(root, { [`${COPY}/dist/package.json`]: '{}', [`${COPY}/dist/old.js`]: '' });
    await run(root, 'init --upgrade');
    expect(git(root, 'rev-parse', 'HEAD^{tree}')).toBe(fresh);
    expect(git(root, 'status', '--porcelain')).toBe('');

    await run(root, 'init --upgrade --action me/talc@v2');
    expect(git(root, 'ls-files', '.github')).toBe(MAIN);
  });

  test('keeps a remote action that the user chose', async () => {
    const root = makeRepository(blog({ [MAIN]: firstReleaseWorkflow('me/engine@main') }));
    expect((await run(root, 'init --upgrade')).stderr).toContain('need me/engine@main to be this version');
    expect(read(root, CRON)).toContain('uses: me/engine@main');
    expect(existsSync(join(root, COPY))).toBe(false);
  });

  test('leaves an edited workflow, shows the difference, and warns of the placeholder', async () => {
    const edited = firstReleaseWorkflow().replace('23 * * * *', '5 8 * * *');
    const root = makeRepository(blog({ [MAIN]: edited }));
    const { stdout, stderr } = await run(root, 'init --upgrade');
    expect(read(root, MAIN)).toBe(edited);
    expect(stdout).toContain("\n-    - cron: '5 8 * * *'\n");
    expect(stderr).toContain('whoever registers that name');
    expect(existsSync(join(root, COPY))).toBe(true);
    expect(existsSync(join(root, CRON))).toBe(false);
  });

  test('is refused on a draft branch', async () => {
    const root = makeRepository(blog({ [MAIN]: firstReleaseWorkflow() }));
    git(root, 'switch', '--create', 'draft/one');
    expect((await talc(root, ['init', '--upgrade'])).stderr).toContain('an upgrade belongs on main');
  });
});
