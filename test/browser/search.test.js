import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../support/browser.js';
import { post, writeFiles } from '../support/project.js';
import { releasedTheme } from '../support/released-theme.js';
import { serveBuilt } from '../support/serve-built.js';
import { built, DATE, themed } from '../support/site.js';

const dated = (title, body, more) => post({ title, publish_date: DATE, ...more }, body);
const POSTS = {
  ...Object.fromEntries(
    Array.from({ length: 22 }, (_, n) => [`published/${n}.md`, dated(`Filler ${n}`, 'Plain porridge.')]),
  ),
  'published/lodz.md': dated('A day in Łódź', 'We don’t drink coffee.', { description: 'Trams and mills.' }),
  'published/rain.md': dated('雨', '今日は雨が降っています。', { lang: 'ja' }),
  'published/markup.md': dated('<img src=x> markup', 'Type `<script>alert(1)</script>`.'),
};

let browser, root, home;

beforeAll(async () => {
  ({ root } = await built(themed(POSTS, { site: { language: 'pl' } })));
  home = await serveBuilt(root);
  browser = await launchChromium();
});

afterAll(() => browser?.close());

const fileUrl = (project) => pathToFileURL(join(project, 'built/search/index.html')).href;

async function open(url = `${home}search/`) {
  const page = await browser.newPage();
  await page.goto(url);
  return page;
}

async function search(page, query) {
  await page.fill('#query', query);
  await page.waitForSelector('[role=status]:not(:empty)');
  return page;
}

const textsOf = (page, selector) => page.locator(selector).allTextContents();
const focused = (page) =>
  page.evaluate(() => document.activeElement.id || document.activeElement.textContent);

describe.each(['a sub-path', 'file://'])('from %s', (place) => {
  test.each([
    ['lodz', 'A day in Łódź', ['Łódź']],
    ['tram', 'A day in Łódź', ['Tram']],
    ["DON'T coff", 'A day in Łódź', ['don’t', 'coff']],
    ['雨が降', '雨', ['雨が降']],
    ['alert', '<img src=x> markup', ['alert']],
  ])('%s finds "%s", and marks the match', async (query, title, marks) => {
    const page = await search(await open(place === 'file://' ? fileUrl(root) : undefined), query);
    expect(await textsOf(page, '#results h2')).toEqual([title]);
    expect(await textsOf(page, '#results mark')).toEqual(marks);
    await page.close();
  });
});

test('nothing of the index loads before the first keystroke', async () => {
  const page = await open();
  const scripts = await page.$$eval('script[src]', (all) => all.map(({ src }) => src));
  expect(scripts).toEqual([`${home}assets/search.js`]);
});

test.each([
  ['porridge', 'Znaleziono 22 wpisy'],
  ['coffee', 'Znaleziono 1 wpis'],
  ['zzz', 'Znaleziono 0 wpisów'],
])('the count for %s has the right plural', async (query, status) => {
  expect(await textsOf(await search(await open(), query), '[role=status]')).toEqual([status]);
});

test('the keyboard moves through the results, opens one, and Back returns to them', async () => {
  const page = await search(await open(), 'filler');
  const titles = await textsOf(page, '#results h2');
  for (const [key, expected] of [
    ['ArrowDown', titles[0]],
    ['ArrowDown', titles[1]],
    ['ArrowUp', titles[0]],
    ['Escape', 'query'],
  ]) {
    await page.keyboard.press(key);
    expect(await focused(page)).toBe(expected);
  }
  await page.keyboard.press('Enter');
  await page.waitForSelector('#results a:focus');
  await page.keyboard.press('Enter');
  await page.waitForSelector(`h1:text-is("${titles[0]}")`);
  await page.goBack();
  await page.waitForSelector('#results a');
  expect(await textsOf(page, '#results h2')).toEqual(titles);
});

test('the button shows every further result once, and moves the focus to them', async () => {
  const page = await search(await open(), 'porridge');
  for (const count of [18, 22]) {
    await page.click('#results button');
    await page.waitForSelector(`#results article:nth-child(${count})`);
  }
  const titles = await textsOf(page, '#results h2');
  expect(new Set(titles).size).toBe(22);
  expect(await focused(page)).toBe(titles[18]);
  expect(await page.locator('#results button').count()).toBe(0);
});

test('a failed download is reported, and the next search works', async () => {
  const page = await open();
  await page.route('**/terms/*', (route) => route.abort());
  await search(page, 'coffee');
  expect(await page.textContent('[role=status]')).toContain('Nie udało się');
  await page.unrouteAll();
  await page.fill('#query', 'lodz');
  expect(await page.textContent('#results h2')).toBe('A day in Łódź');
});

test('a page that stays open across a deploy finds the new posts', async () => {
  const { root: project } = await built(themed({ 'published/b.md': dated('Old', 'Tea.') }));
  const page = await open(`${await serveBuilt(project)}search/`);
  const loading = page.waitForResponse('**/terms/index.js');
  await page.fill('#query', '?');
  await loading;
  writeFiles(project, { 'published/a.md': dated('New', 'Cake.') });
  await built({}, { root: project });
  await page.fill('#query', 'cake');
  expect(await page.textContent('#results h2')).toBe('New');
});

test.each([
  ['the whole theme', /./],
  ['search.js alone', /search\.js/],
  ['search.html alone', /search\.html/],
  ['all but the search', /^(?!.*search)/],
])('search works with %s ejected from version 0.1.0', async (_, pattern) => {
  const ejected = Object.entries(releasedTheme()).filter(([path]) => pattern.test(path));
  const { root: project } = await built(themed({ ...POSTS, ...Object.fromEntries(ejected) }));
  const page = await search(await open(fileUrl(project)), 'coffee');
  await page.click('#results a');
  expect(await page.textContent('article h1')).toBe('A day in Łódź');
});
