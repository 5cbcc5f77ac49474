// npm run bench:tricks [-- --corpus <dir> --runs 9 --only <module>]: docs/performance.md describes the method.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compile } from '../scripts/compile.js';
import { root } from '../scripts/shipped-files.js';
import { generatePosts } from './corpus.js';
import { median, scratchFolder } from './measure.js';
import { readPosts } from './real-posts.js';
import { afterOneEdit, cold, site } from './runs.js';
import { measureServe, SAVES } from './serve.js';
import { TRICKS } from './trick-list.js';

const LEAST_GAIN = 0.1;

const { values: options } = parseArgs({
  options: {
    corpus: { type: 'string', multiple: true },
    runs: { type: 'string', default: '9' },
    only: { type: 'string', multiple: true },
  },
});
const modules = TRICKS.map(({ module }) => module);
const unknown = options.only?.find((module) => !modules.includes(module));
if (unknown !== undefined) throw new Error(`${unknown} has no trick. --only takes: ${modules.join(', ')}`);
const posts = options.corpus ? readPosts(options.corpus) : [...generatePosts(4000)];

const preview = (save) => (built) => async () => ({ seconds: (await measureServe(built, save, 3)) / 1000 });

const WORK = {
  cold: { label: 'Cold, one layout', kind: 'talc', take: cold },
  coldTheme: { label: 'Cold, theme', kind: 'talcTheme', take: cold },
  edit: { label: 'Rebuild, one layout', kind: 'talc', take: afterOneEdit },
  editTheme: { label: 'Rebuild, theme', kind: 'talcTheme', take: afterOneEdit },
  previewEdit: { label: 'Preview, an edit', kind: 'talcTheme', take: preview(SAVES.words) },
  previewNewPost: { label: 'Preview, a new post', kind: 'talcTheme', take: preview(SAVES.newPost) },
};

/** A bundle in which the variable TALC_WITHOUT turns off the trick of one module. */
function bundleWithSwitches() {
  compile();
  for (const { module, head, plain } of TRICKS) {
    const path = join(root, 'lib', `${module}.js`);
    const parts = readFileSync(path, 'utf8').split(head);
    if (parts.length !== 2) throw new Error(`${path} must hold this once: ${head}`);
    const code = parts.join(`${head} if (isTrickOff) { ${plain}; }`);
    writeFileSync(path, `const isTrickOff = process.env.TALC_WITHOUT === '${module}';\n${code}`);
  }
  const dist = join(scratchFolder(), 'dist');
  execFileSync(process.execPath, [join(root, 'scripts/bundle.js'), '--compiled', '--out', dist]);
  return join(dist, 'cli.js');
}

/** The share of time and of memory that a trick saves: medians of pairs of runs, each side on a site of its own. */
async function measureGain({ module, work }, cli) {
  const { kind, take } = WORK[work];
  const sides = ['', module].map((without) => {
    const built = { ...site(kind, posts), command: [process.execPath, cli, 'build'] };
    return { without, built, samples: [] };
  });
  for (let run = -1; run < Number(options.runs); run++) {
    for (const { without, built, samples } of run % 2 === 0 ? sides : sides.toReversed()) {
      process.env.TALC_WITHOUT = without;
      if (run < 0) cold(built)();
      else samples.push(await take(built)());
    }
  }
  const [on, off] = sides.map(({ samples }) => samples);
  const gain = (key) => median(on.map((sample, run) => 1 - sample[key] / off[run][key]));
  return [gain('seconds'), gain('megabytes')];
}

const cli = bundleWithSwitches();
const percent = (share) => (Number.isNaN(share) ? '' : `${Math.round(100 * share)}%`);
console.log('| Trick | In `src/` | Work | Time saved | Memory saved |\n|---|---|---|--:|--:|');
for (const trick of TRICKS.filter(({ module }) => options.only?.includes(module) ?? true)) {
  const gains = await measureGain(trick, cli);
  const cells = [trick.name, `\`${trick.module}.ts\``, WORK[trick.work].label, ...gains.map(percent)];
  console.log(`| ${cells.join(' | ')} |`);
  if (gains.some((gain) => gain >= LEAST_GAIN)) continue;
  console.error(`${trick.module} saves less than a tenth.`);
  process.exitCode = 1;
}
