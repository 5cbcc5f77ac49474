import { cpSync, existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { lookup } from 'mrmime';
import { launchChromium } from '../support/browser.js';
import { startPreview } from '../support/preview.js';
import { makeProject, post, writeFiles } from '../support/project.js';
import { REPOSITORY, talcOk } from '../support/run.js';
import { DATE } from '../support/site.js';

const AWKWARD = [
  `${'long'.repeat(40)} https://example.org/${'path/'.repeat(30)}end`,
  `| ${'wide column | '.repeat(12)}\n|${'---|'.repeat(12)}\n|${' cell |'.repeat(12)}`,
  `\`\`\`\n${'code '.repeat(60)}\n\`\`\``,
  ...['NOTE', 'TIP', 'IMPORTANT', 'WARNING', 'CAUTION'].map((kind) => `> [!${kind}]\n> Text.`),
  '今日は雨が降っています。 Crème.',
].join('\n\n');

let browser, server, root, home;

/** Serves the built site under /kitchen/, and nothing else, as a project site is served. */
function serveBuilt(request, response) {
  const path = decodeURIComponent(new URL(request.url, home).pathname).replace(/\/$/, '/index.html');
  const file = path.startsWith('/kitchen/') && join(root, 'built', path.slice('/kitchen/'.length));
  const isFound = file && existsSync(file) && statSync(file).isFile();
  response.writeHead(isFound ? 200 : 404, {
    'content-type': `${isFound ? lookup(file) : 'text/html'}; charset=utf-8`,
  });
  response.end(readFileSync(isFound ? file : join(root, 'built/404.html')));
}

beforeAll(async () => {
  server = createServer(serveBuilt).listen(0, '127.0.0.1');
  await once(server, 'listening');
  home = `http://127.0.0.1:${server.address().port}/kitchen/`;
  root = makeProject(
    Object.fromEntries(
      Array.from({ length: 9 }, (_, n) => [
        `published/${n}.md`,
        post({ title: `Filler ${n}`, publish_date: `2020-01-1${n}`, tags: 'C#' }),
      ]),
    ),
  );
  cpSync(join(REPOSITORY, 'examples/blog/published'), join(root, 'published'), { recursive: true });
  writeFiles(root, {
    'talc.config.json': JSON.stringify({
      slugs: 'unicode',
      site: { title: 'Kitchen', description: 'Notes.', url: home },
    }),
    'published/awkward.md': post(
      { title: `雨 ${'Word'.repeat(15)}`, slug: 'deep/雨', publish_date: DATE, tags: 'x'.repeat(60) },
      AWKWARD,
    ),
  });
  await talcOk(root, ['build']);
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  server.close();
});

async function open(url, options) {
  const page = await (await browser.newContext(options)).newPage();
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(url);
  return { page, requests };
}

test.each(['a sub-path', 'file://'])('a reader finds their way, and can search, from %s', async (place) => {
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

  await follow('.masthead >> text=Search', 'Search');
  expect(requests.filter((url) => url.includes('index-1'))).toEqual([]);
  for (const [query, title] of [
    ['FRIDGE dough', 'A week of sourdough'],
    ['basics', 'Onions'],
    ['creme', '雨'],
    ['雨が降', '雨'],
  ]) {
    await page.fill('#query', query);
    await page.waitForSelector(`#results a:has-text("${title}")`);
    expect(await page.locator('#results article').count()).toBe(1);
  }
  await follow('#results a', '雨');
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
  expect([faults, requests.filter((url) => !url.startsWith(home))]).toEqual([[], []]);
  expect(pages.size).toBeGreaterThan(20);
});

test.each(['light', 'dark'])('axe finds nothing in %s', async (colorScheme) => {
  const paths = [
    '',
    'a-week-of-sourdough.html',
    'deep/雨.html',
    'about.html',
    'archive/',
    'tags/',
    'tags/tea/',
    'search/?q=tea',
    'no/such/page',
  ];
  for (const width of [360, 1400]) {
    const { page } = await open(home, { colorScheme, viewport: { width, height: 800 } });
    for (const path of paths) {
      await page.goto(home + path);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run());
      expect({ path, violations: violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`) }).toEqual({
        path,
        violations: [],
      });
    }
  }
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
