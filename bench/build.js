// npm run bench [-- --runs 5 --peers --no-large]: docs/performance.md describes the method.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { measure, median, scratchFolder } from './measure.js';
import { measureServe } from './serve.js';
import { hugoVersion, SITES } from './sites.js';

const { values: options } = parseArgs({
  options: {
    runs: { type: 'string', default: '5' },
    peers: { type: 'boolean' },
    'no-large': { type: 'boolean' },
  },
});
const runs = Number(options.runs);
const scratch = scratchFolder();
let discarded = 0;

function site(kind, count) {
  const root = join(scratch, `${kind}-${count}`);
  return { root, count, ...SITES[kind](root, count) };
}

function checkPages({ root, output, count }) {
  const pages = readdirSync(join(root, output), { recursive: true }).filter((path) => path.endsWith('.html'));
  const posts = pages.filter(
    (path) =>
      readFileSync(join(root, output, path), 'utf8').includes('<h2') &&
      !/^(page|tags|archive|index)\b/.test(path),
  );
  if (posts.length !== count || !pages.includes('index.html'))
    throw new Error(`${root} has ${posts.length} of ${count} pages`);
}

const cold = (built) => () => {
  // Moved aside and flushed, so that no run pays for the deleting or the writing of another.
  for (const path of [built.output, ...built.scraps]
    .map((name) => join(built.root, name))
    .filter(existsSync)) {
    renameSync(path, join(scratch, `discarded-${discarded++}`));
  }
  spawnSync('sync');
  const result = measure(built.command, built.root);
  checkPages(built);
  return result;
};

const afterOneEdit = (built) => () => {
  const words = `Edit number ${discarded++}.`;
  appendFileSync(join(built.root, 'published/post-7.md'), `\n${words}\n`);
  spawnSync('sync');
  const result = measure(built.command, built.root);
  if (!readFileSync(join(built.root, 'built/post-7.html'), 'utf8').includes(words))
    throw new Error('The rebuild missed the edit');
  return result;
};

console.log(
  `Node ${process.version}, Hugo ${hugoVersion()}, ${cpus().length} × ${cpus()[0].model}, medians of ${runs}`,
);
const [plain, themed] = [site('talc', 4000), site('talcTheme', 4000)];
const cases = {
  'Hugo, 4,000': cold(site('hugo', 4000)),
  'Talc, 4,000': cold(plain),
  'Talc, 4,000, one post changed': afterOneEdit(plain),
  'node -e 0': () => measure([process.execPath, '-e', '0']),
  'Talc, 50': cold(site('talc', 50)),
  'Hugo with highlighting, tags and feeds, 4,000': cold(site('hugoFull', 4000)),
  'Talc with the theme, 4,000': cold(themed),
  ...(!options['no-large'] && { 'Talc, 40,000': cold(site('talc', 40_000)) }),
  ...(options.peers && {
    'Eleventy, 4,000': cold(site('eleventy', 4000)),
    'The original Talc, 4,000': cold(site('original', 4000)),
  }),
};

const samples = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
for (let run = 0; run < runs; run++)
  for (const [name, take] of Object.entries(cases)) samples[name].push(take());
const time = (name) => median(samples[name]?.map(({ seconds }) => seconds) ?? [NaN]);
const memory = (name) => median(samples[name].map(({ megabytes }) => megabytes));
const serve = await measureServe(themed.root, runs * 2 + 1);

console.log('\n| Build | Time | Peak memory |\n|---|--:|--:|');
for (const name of Object.keys(cases))
  console.log(`| ${name} | ${time(name).toFixed(2)} s | ${memory(name).toFixed(0)} MB |`);
const ratio = (a, b) => `${(a / b).toFixed(2)}×`;
console.log(`
| Measure | Result |
|---|--:|
| Cold, against Hugo | ${ratio(time('Talc, 4,000'), time('Hugo, 4,000'))} |
| One post changed, against Hugo cold | ${ratio(time('Talc, 4,000, one post changed'), time('Hugo, 4,000'))} |
| 50 posts, against node -e 0 | ${ratio(time('Talc, 50'), time('node -e 0'))} |
| Theme, against Hugo with highlighting | ${ratio(time('Talc with the theme, 4,000'), time('Hugo with highlighting, tags and feeds, 4,000'))} |
| 40,000 posts, against 4,000 | ${ratio(time('Talc, 40,000'), time('Talc, 4,000'))} |
| Peak memory, against Hugo | ${ratio(memory('Talc, 4,000'), memory('Hugo, 4,000'))} |
| talc serve, from save to page | ${serve.toFixed(0)} ms |`);
