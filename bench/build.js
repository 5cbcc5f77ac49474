// npm run bench [-- --corpus <dir> --runs 5 --synthetic --peers]: docs/performance.md describes the method.
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { generatePosts } from './corpus.js';
import { measure, median } from './measure.js';
import { readPosts } from './real-posts.js';
import { afterOneEdit, cold, site } from './runs.js';
import { measureServe, SAVES } from './serve.js';
import { hugoVersion } from './sites.js';

const { values: options } = parseArgs({
  options: {
    corpus: {
      type: 'string',
      multiple: true,
      default: [fileURLToPath(new URL('../node_modules', import.meta.url))],
    },
    runs: { type: 'string', default: '5' },
    synthetic: { type: 'boolean' },
    peers: { type: 'boolean' },
    'no-large': { type: 'boolean' },
  },
});
const runs = Number(options.runs);

function fallbackShare({ command, root }) {
  const { stderr } = measure([...command, '--no-cache', '--debug'], root);
  const lines = [...stderr.matchAll(/remark rendered (\d+) of (\d+) texts, (\d+) of (\d+) bytes/g)];
  if (lines.length === 0) return 'this bundle does not say';
  const total = (column) => lines.reduce((sum, line) => sum + Number(line[column]), 0);
  const [texts, allTexts, bytes, allBytes] = [1, 2, 3, 4].map(total);
  return `${((100 * bytes) / allBytes).toFixed(2)}% of the text, in ${texts} of ${allTexts} posts`;
}

const posts = options.synthetic ? [...generatePosts(4000)] : readPosts(options.corpus);
const bytes = posts.reduce((sum, { body }) => sum + Buffer.byteLength(body), 0);
console.log(
  `Node ${process.version}, Hugo ${hugoVersion()}, ${cpus().length} × ${cpus()[0].model}, medians of ${runs}`,
);
console.log(
  `${posts.length} ${options.synthetic ? 'synthetic' : 'real'} posts, ${(bytes / 1e6).toFixed(1)} MB`,
);

const plain = site('talc', posts);
const themed = site('talcTheme', posts);
const cases = {
  hugo: ['Hugo, one layout', cold(site('hugo', posts))],
  plain: ['Talc, one layout', cold(plain)],
  plainEdit: ['Talc, one layout, one post changed', afterOneEdit(plain)],
  hugoFull: ['Hugo with highlighting, tags and feeds', cold(site('hugoFull', posts))],
  themed: ['Talc, built-in theme', cold(themed)],
  themedEdit: ['Talc, built-in theme, one post changed', afterOneEdit(themed)],
  node: ['node -e 0', () => measure([process.execPath, '-e', '0'])],
  small: ['Talc, one layout, 50 posts', cold(site('talc', posts.slice(0, 50)))],
  ...(options.synthetic &&
    !options['no-large'] && {
      large: ['Talc, one layout, 40,000 posts', cold(site('talc', [...generatePosts(40_000)]))],
    }),
  ...(options.peers && {
    eleventy: ['Eleventy', cold(site('eleventy', posts))],
    original: ['The original Talc', cold(site('original', posts))],
  }),
};

const samples = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
for (let run = 0; run < runs; run++)
  for (const [name, [, take]] of Object.entries(cases)) samples[name].push(take());
const time = (name) => median(samples[name].map(({ seconds }) => seconds));
const memory = (name) => median(samples[name].map(({ megabytes }) => megabytes));
const fallback = fallbackShare(themed);
const serve = await measureServe(themed, SAVES.words, runs * 2 + 1);

console.log('\n| Build | Time | Peak memory |\n|---|--:|--:|');
for (const [name, [label]] of Object.entries(cases))
  console.log(`| ${label} | ${time(name).toFixed(2)} s | ${memory(name).toFixed(0)} MB |`);
const ratio = (of, a, b) => `${(of(a) / of(b)).toFixed(2)}×`;
console.log(`
| Against Hugo's cold build | Time | Peak memory |
|---|--:|--:|
| One layout | ${ratio(time, 'plain', 'hugo')} | ${ratio(memory, 'plain', 'hugo')} |
| One layout, one post changed | ${ratio(time, 'plainEdit', 'hugo')} | ${ratio(memory, 'plainEdit', 'hugo')} |
| Built-in theme | ${ratio(time, 'themed', 'hugoFull')} | ${ratio(memory, 'themed', 'hugoFull')} |
| Built-in theme, one post changed | ${ratio(time, 'themedEdit', 'hugoFull')} | ${ratio(memory, 'themedEdit', 'hugoFull')} |

Fell back to remark: ${fallback}
talc serve, from a save to the new page: ${serve.toFixed(0)} ms`);
