import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject, post, read, readTree } from '../support/project.js';
import { talc } from '../support/run.js';
import { posixTest } from '../support/site.js';
import { adopt } from './adopt.js';

describe('a Hugo site with a few odd files', () => {
  const GOOD = post(
    { title: 'Good', date: '2020-01-02' },
    '{{< fancy >}}\n\n![A](/gone.png) ![B](/lost.png)',
  );
  let adopted;
  beforeAll(async () => {
    adopted = await adopt({
      'hugo.yaml': 'baseURL: https://example.org/\ntitle: "Ada\'s; export default"\nlanguageCode: pt_BR\n',
      'content/post/good.md': GOOD,
      'content/post/broken.md': '+++\ntitle = \n+++\n',
      'content/post/soon/index.md': post({ title: 'Soon', date: '2999-01-02T10:00:00Z' }),
      'content/post/soon/map.png': 'map',
      'content/post/gone.md': post({ title: 'Gone', date: '2020-01-02', expiryDate: '2021-01-01' }),
      'content/post/notes.org': '#+TITLE: Notes',
      '.github/workflows/hugo.yml': 'jobs:\n  deploy:\n    steps:\n      - uses: actions/deploy-pages@v4\n',
    });
  });

  test.each([
    ['counts what it found', 'Adopted your Hugo site: 1 post, 0 pages'],
    ['names a file that cannot be read', 'content/post/broken.md:2: is left out: this is not valid TOML'],
    ['names an expired post', 'content/post/gone.md: is left out: it expired on 2021-01-01'],
    [
      'names a post in another markup',
      'content/post/notes.org: is left out: it is neither Markdown nor HTML',
    ],
    ['names a post that is now scheduled', 'drafts/post/soon/index.md: is dated 2999-01-02, in the future'],
    ['names the shortcode file to write', 'Write shortcodes/fancy.html'],
    ['groups problems of a kind', '2 × content/post/good.md:8: the file "/gone.png" does not exist'],
    ['names the old Pages workflow', '.github/workflows/hugo.yml:4: deploys the Hugo site to Pages'],
  ])('the report %s', (_, text) => {
    expect(adopted.report).toContain(text);
  });

  test('only the good post is built', () => {
    expect(Object.keys(adopted.site).filter((path) => /^post\/.+\/index.html/.test(path))).toEqual([
      'post/good/index.html',
    ]);
  });

  test("no live post's file is changed", () => {
    expect(read(adopted.root, 'content/post/good.md')).toBe(GOOD);
  });

  test('the future post is scheduled for its date', () => {
    expect(read(adopted.root, 'drafts/post/soon/index.md')).toContain(
      'publish_at: 2999-01-02 10:00:00+00:00',
    );
  });

  test("the future post's files move with it", () => {
    expect(Object.keys(readTree(join(adopted.root, 'drafts')))).toEqual([
      'post/soon/index.md',
      'post/soon/map.png',
    ]);
  });

  test('the language comes from the old config', () => {
    expect(adopted.site['index.html']).toContain('lang="pt-BR"');
  });
});

test('an old config that cannot be read stops init before it writes anything', async () => {
  const root = makeProject({
    '_config.yml': 'title: A\npermalink: [pretty\n',
    '_posts/2020-01-02-a.md': post({}),
  });
  const { stderr } = await talc(root, ['init', '--no-git']);
  expect(stderr).toMatch(/_config\.yml:\d: .*could not be read/);
  expect(existsSync(join(root, 'talc.config.js'))).toBe(false);
});

posixTest('a link that leads nowhere does not stop the adoption', async () => {
  const root = makeProject({ '_config.yml': '', '_posts/2020-01-02-a.md': post({}) });
  symlinkSync('nowhere', join(root, 'dangling'));
  expect(Object.keys((await adopt(undefined, root)).site)).toContain('2020/01/02/a.html');
});
