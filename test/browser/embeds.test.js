import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../support/browser.js';
import { post } from '../support/project.js';
import { built, DATE, ownTemplates } from '../support/site.js';

let browser;
let player;
let address;
let page;
const requests = [];

beforeAll(async () => {
  player = createServer((_, response) =>
    response.setHeader('content-type', 'text/html').end('<p>Playing</p>'),
  );
  await once(player.listen(0, '127.0.0.1'), 'listening');
  address = `http://127.0.0.1:${player.address().port}/player`;
  const calls = [
    'youtube a',
    'vimeo 1',
    'gist kim 1f',
    'tweet 1',
    'instagram a',
    `embed src="${address}" title="Map"`,
  ];
  const body = calls.map((call) => `{{< ${call} >}}`).join('\n\n');
  const { root } = await built(
    ownTemplates({ 'published/a.md': post({ title: 'A', date: DATE }, body) }, { shortcodes: true }),
  );

  browser = await launchChromium();
  page = await (await browser.newContext({ javaScriptEnabled: false })).newPage();
  await page.route(/^https?:/, (route) => {
    requests.push(route.request().url());
    return route.request().url() === address ? route.continue() : route.abort();
  });
  await page.goto(pathToFileURL(join(root, 'built/a.html')).href, { waitUntil: 'networkidle' });
});

afterAll(async () => {
  await browser?.close();
  player?.close();
});

test('embeds ask for nothing until one is clicked, and need no script or theme', async () => {
  expect(requests).toEqual([]);
  const frame = page.frameLocator('iframe[title="Map"]');
  await frame.getByRole('link', { name: 'Map' }).click();
  expect(await frame.locator('p').textContent()).toBe('Playing');
  expect(requests).toEqual([address]);
});
