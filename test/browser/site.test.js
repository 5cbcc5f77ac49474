import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { launchChromium } from '../support/browser.js';
import { startPreview } from '../support/preview.js';
import { makeProject, post, writeFiles } from '../support/project.js';
import { REPOSITORY, talcOk } from '../support/run.js';
import { serveBuilt } from '../support/serve-built.js';
import { DATE } from '../support/site.js';

const AWKWARD = [
  `${'long'.repeat(40)} https://example.org/${'path/'.repeat(30)}end`,
  `| ${'wide column | '.repeat(12)}\n|${'---|'.repeat(12)}\n|${' cell |'.repeat(12)}`,
  `\`\`\`\n${'code '.repeat(60)}\n\`\`\``,
  ...['NOTE', 'TIP', 'IMPORTANT', 'WARNING', 'CAUTION'].map((kind) => `> [!${kind}]\n> Text.`),
  '今日は雨が降っています。 Crème.',
].join('\n\n');

const RIGHT_TO_LEFT = [
  'اغلِ الماء ثم نفّذ `brew(80)`.[^1]',
  '## الطريقة\n\n- [x] واحد\n- [ ] اثنان',
  '> [!NOTE]\n> لا تدع الماء يغلي طويلًا.',
  '```js {1} title="brew.js"\nconst cups = brew("tea", 80); // hot\n```',
  '| النوع | الحرارة |\n|---|--:|\n| أخضر | 80 |',
  '[^1]: حاشية.',
].join('\n\n');

let browser, root, home;

beforeAll(async () => {
  root = makeProject(
    Object.fromEntries(
      Array.from({ length: 9 }, (_, n) => [
        `published/${n}.md`,
        post({ title: `Filler ${n}`, publish_date: `2020-01-1${n}`, tags: 'C#' }),
      ]),
    ),
  );
  home = await serveBuilt(root);
  cpSync(join(REPOSITORY, 'examples/blog/published'), join(root, 'published'), { recursive: true });
  writeFiles(root, {
    'talc.config.json': JSON.stringify({
      slugs: 'unicode',
      site: { title: 'Kitchen', description: 'Notes.', url: home, links: { About: '/about.html' } },
    }),
    'published/arabic.md': post(
      {
        title: 'الشاي',
        slug: 'shay',
        publish_date: '2019-01-01',
        lang: 'ar',
        translation_key: 'x',
        categories: 'Drinks',
        aliases: '[/old/]',
      },
      RIGHT_TO_LEFT,
    ),
    'published/awkward.md': post(
      {
        title: `雨 ${'Word'.repeat(15)}`,
        slug: 'deep/雨',
        publish_date: DATE,
        tags: 'x'.repeat(60),
        translation_key: 'x',
      },
      AWKWARD,
    ),
  });
  await talcOk(root, ['build']);
  browser = await launchChromium();
});

afterAll(() => browser?.close());

async function open(url, options) {
  const page = await (await browser.newContext(options)).newPage();
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(url);
  return { page, requests };
}

test.each(['a sub-path', 'file://'])('a reader finds their way without JavaScript from %s', async (place) => {
  const { page, requests } = await open(
    place === 'file://' ? pathToFileURL(join(root, 'built/index.html')).href : home,
  );
  const follow = async (selector, title) => {
    await page.click(selector);
    await page.waitForFunction(
      (wanted) => document.title.startsWith(wanted) && document.readyState === 'complete',
      title,
    );
  };
  await follow('text=A week of sourdough', 'A week');
  await follow('[rel=prev]', 'Cold-brewed');
  await follow('[rel=tag] >> text=experiments', 'experiments');
  await follow('.brand', 'Kitchen');
  await follow('[rel=next]', 'Kitchen · Page 2');
  expect(requests.filter((url) => url.endsWith('.js'))).toEqual([]);
});

test('a redirect keeps the fragment', async () => {
  const { page } = await open(`${home}old/#user-content-fn-1`);
  await page.waitForSelector('article');
  expect(page.url()).toBe(`${home}shay.html#user-content-fn-1`);
});

test('a redirect works without JavaScript', async () => {
  const { page } = await open(`${home}old/`, { javaScriptEnabled: false });
  expect(await page.textContent('article h1')).toBe('الشاي');
});

test('a crawl finds no 404, no other host and no sideways scroll at 360 px', async () => {
  const { page, requests } = await open(home, { viewport: { width: 360, height: 700 } });
  const [pages, faults] = [new Set([home]), []];
  page.on('response', (response) => response.ok() || faults.push(`${response.status()} ${response.url()}`));
  for (const url of pages) {
    await page.goto(url);
    if (
      await page.evaluate(() => document.documentElement.scrollWidth > document.documentElement.clientWidth)
    )
      faults.push(`${url} scrolls`);
    const links = await page.$$eval('a[href], link[href], img', (all) =>
      all.map((each) => (each.href ?? each.src).replace(/#.*/, '')),
    );
    for (const link of links.filter((each) => each.startsWith('http://127.0.0.1'))) {
      if (/(\.html|\/)$/.test(link)) pages.add(link);
      else if (!(await fetch(link)).ok) faults.push(link);
    }
  }
  expect(faults).toEqual([]);
  expect(requests.filter((url) => !url.startsWith(home))).toEqual([]);
  expect(pages.size).toBeGreaterThan(20);
});

/** What axe finds on each page, on a phone and on a desktop. */
async function violationsOf(site, paths, colorScheme) {
  const found = [];
  for (const width of [360, 1400]) {
    const { page } = await open(site, { colorScheme, viewport: { width, height: 800 } });
    for (const path of paths) {
      await page.goto(site + path);
      if (path.includes('?q=')) await page.waitForSelector('#results button');
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run());
      found.push(...violations.map(({ id, nodes }) => `${path} at ${width}: ${id}: ${nodes[0].html}`));
    }
  }
  return found;
}

describe.each(['light', 'dark'])('in %s, axe finds nothing', (colorScheme) => {
  const listings = ['', 'archive/', 'categories/', 'tags/tea/', 'search/?q=filler', 'no/such/page'];

  test('on an English site', async () => {
    const paths = [
      ...listings,
      'tags/',
      'a-week-of-sourdough.html',
      'deep/雨.html',
      'shay.html',
      'about.html',
    ];
    expect(await violationsOf(home, paths, colorScheme)).toEqual([]);
  });

  test('on an Arabic site', async () => {
    const project = makeProject();
    const url = await serveBuilt(project);
    cpSync(join(root, 'published'), join(project, 'published'), { recursive: true });
    const site = { title: 'المطبخ', description: 'ملاحظات.', language: 'ar', url };
    writeFiles(project, { 'talc.config.json': JSON.stringify({ slugs: 'unicode', site }) });
    await talcOk(project, ['build']);
    expect(await violationsOf(url, [...listings, 'shay.html'], colorScheme)).toEqual([]);
  });
});

test('the preview reloads on a change, shows an error, and recovers', async () => {
  const project = makeProject({ 'drafts/a.md': post({ title: 'A' }, 'First') });
  const { page } = await open(`${(await startPreview(project)).url}a.html`);
  expect(await page.textContent('.badge')).toBe('Draft');
  for (const [text, shown] of [
    [post({ title: 'A' }, 'Second'), 'Second'],
    ['---\ntitle: A', 'never closed'],
    [post({ title: 'A' }, 'Third'), 'Third'],
  ]) {
    writeFiles(project, { 'drafts/a.md': text });
    await page.waitForSelector(`text=${shown}`);
  }
});
