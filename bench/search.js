// Search on real posts, in Chromium: what a first query downloads, and how often a title ranks its post first.
// Usage: npm run bench:search -- [--cli <cli.js>] [--titles <count>] <folder of Markdown posts>...
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { lookup } from 'mrmime';
import { launchChromium } from '../test/support/browser.js';
import { measure, scratchFolder } from './measure.js';

const KEYSTROKE_MS = 120;
const QUERIES_PER_KIND = 40;

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    cli: { type: 'string', default: fileURLToPath(new URL('../dist/cli.js', import.meta.url)) },
    titles: { type: 'string', default: '300' },
  },
});
if (folders.length === 0) throw new Error('Name one or more folders of Markdown posts.');

/** Every file with a title, whether its front matter is YAML, TOML or Pelican's. */
function* readPosts(folder) {
  for (const name of readdirSync(folder, { recursive: true }).sort()) {
    if (!/\.(md|markdown)$/.test(name)) continue;
    const text = readFileSync(join(folder, name), 'utf8').replaceAll('\r', '');
    const [header] = /^\ufeff?(---|\+\+\+)\n[^]*?\n\1|^(?:\w+:.*\n)+/.exec(text) ?? [''];
    const title = /^title *[:=] *(["']?)(.+)\1 *$/im.exec(header)?.[2].trim();
    if (title) yield { title, body: text.slice(header.length) };
  }
}

function buildSite(posts) {
  const root = scratchFolder();
  mkdirSync(join(root, 'published'));
  posts.forEach(({ title, body }, number) => {
    const date = new Date(Date.UTC(2010, 0, 1 + number)).toISOString().slice(0, 10);
    const header = `---\ntitle: ${JSON.stringify(title)}\nslug: p${number}\ndate: ${date}\n---\n`;
    writeFileSync(join(root, `published/p${number}.md`), header + body);
  });
  // The posts' pictures are not copied, and so their links are not followed.
  writeFileSync(join(root, 'talc.config.json'), JSON.stringify({ links: false }));
  measure([process.execPath, resolve(options.cli), 'build', '--quiet'], root);
  return join(root, 'built');
}

/** Counts the gzipped bytes that it sends. */
async function serve(built) {
  const traffic = { bytes: 0 };
  const server = createServer((request, response) => {
    const file = join(built, new URL(request.url, 'http://localhost').pathname);
    if (!existsSync(file)) return response.writeHead(404).end();
    const body = gzipSync(readFileSync(file));
    traffic.bytes += body.length;
    response.writeHead(200, {
      'content-type': `${lookup(file)}; charset=utf-8`,
      'content-encoding': 'gzip',
      'cache-control': 'no-store',
    });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { traffic, address: `http://127.0.0.1:${server.address().port}/search/index.html` };
}

function sample(list, count) {
  const size = Math.min(count, list.length);
  return Array.from({ length: size }, (_, index) => list[Math.floor((index * list.length) / size)]);
}

function summarise(name, bytes) {
  const sorted = bytes.toSorted((a, b) => a - b);
  const at = (share) => (sorted[Math.floor(share * (sorted.length - 1))] / 1000).toFixed(1);
  console.log(`| ${name} | ${sorted.length} | ${at(0.5)} | ${at(0.95)} | ${at(1)} |`);
}

const posts = folders
  .flatMap((folder) => [...readPosts(folder)])
  .map((post, number) => ({ ...post, number }));
const built = buildSite(posts);
const { traffic, address } = await serve(built);
const browser = await launchChromium();
const page = await browser.newPage();

/** From an empty cache, with the page, its style and its scripts. Gives the bytes, and the first result. */
async function firstQuery(query, { isTyped = false } = {}) {
  traffic.bytes = 0;
  await page.goto(isTyped ? address : `${address}?q=${encodeURIComponent(query)}`);
  if (isTyped) await page.locator('#query').pressSequentially(query, { delay: KEYSTROKE_MS });
  await page.waitForSelector('main:not(:has([aria-busy])) [role=status]:not(:empty)');
  const [first] = await page.$$eval('#results a', (links) =>
    links.map((link) => ({ href: link.href, title: link.textContent })),
  );
  return { bytes: traffic.bytes, first };
}

const files = readdirSync(join(built, 'search'), { recursive: true }).filter((name) => name.endsWith('.js'));
const size = files.reduce((sum, name) => sum + statSync(join(built, 'search', name)).size, 0);
console.log(`${posts.length} posts; the index is ${files.length} files, ${(size / 1e6).toFixed(1)} MB.\n`);
console.log('| First query, KB gzipped | Queries | Median | 95th percentile | Most |\n|---|--:|--:|--:|--:|');

const byTitle = [];
for (const post of sample(posts, Number(options.titles)))
  byTitle.push({ post, ...(await firstQuery(post.title)) });
summarise(
  'A whole title',
  byTitle.map(({ bytes }) => bytes),
);

const phrases = sample(posts, QUERIES_PER_KIND).map(
  ({ title, body }) => `${body.slice(body.length / 2)} ${title}`.match(/\p{L}{3,}/gu) ?? [title],
);
for (const [name, count, isTyped] of [
  ['One word of a post', 1, false],
  ['Three words of a post', 3, false],
  [`Two words, typed at ${KEYSTROKE_MS} ms a key`, 2, true],
]) {
  const bytes = [];
  for (const words of phrases)
    bytes.push((await firstQuery(words.slice(1, 1 + count).join(' ') || words[0], { isTyped })).bytes);
  summarise(name, bytes);
}

const misses = byTitle.filter(({ post, first }) => !first?.href.endsWith(`/p${post.number}.html`));
console.log(`\nA title ranks its post first ${byTitle.length - misses.length} times in ${byTitle.length}.`);
for (const { post, first } of misses) console.log(`  "${post.title}" gave "${first?.title}"`);
await browser.close();
