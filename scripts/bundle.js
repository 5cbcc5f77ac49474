// Builds dist/, or the folder after --out, from src/. With --check, writes nothing and fails unless dist/ is the same.
// With --compiled, takes lib/ as it is.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { minify } from '@swc/core';
import ncc from '@vercel/ncc';
import { compile } from './compile.js';
import { collectLicences } from './licences.js';
import { readFolder, root, shippedFiles } from './shipped-files.js';

const { values: options } = parseArgs({
  options: { check: { type: 'boolean' }, out: { type: 'string' }, compiled: { type: 'boolean' } },
});
const dist = options.out ?? join(root, 'dist');
/** `talc init` copies the bundle into every blog. */
const MAX_BYTES = 10_000_000;
const TYPES = ['index.d.ts', 'config/config.d.ts', 'diagnostics/problem.d.ts'];

/** Less to parse at each start. ncc would shrink only the entry. Names stay, for stack traces. */
async function shrink(source) {
  const names = { keep_classnames: true, keep_fnames: true };
  return (
    await minify(String(source), {
      module: true,
      compress: { ...names, defaults: false, unused: true, dead_code: true },
      mangle: names,
    })
  ).code;
}

async function makeFiles() {
  // ncc's own TypeScript loader is tied to a compiler version, so it gets JavaScript.
  if (!options.compiled) compile();
  const { code, assets, stats } = await ncc(join(root, 'lib/bundle.js'), {
    filename: 'bundle.js',
    esm: true,
    cache: false,
    quiet: true,
    target: 'es2022',
    // jsonc-parser's main file loads its parts in a way that no bundler can follow.
    mainFields: ['module', 'main'],
  });
  const chunks = Object.entries(assets).filter(([name]) => name.endsWith('.bundle.js'));
  const files = new Map([['bundle.js', await shrink(code)]]);
  for (const [name, { source }] of chunks.sort(([a], [b]) => (a < b ? -1 : 1)))
    files.set(name, await shrink(source));
  const hash = createHash('sha256');
  for (const content of files.values()) hash.update(content);
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

  return new Map([
    ...files,
    [
      'package.json',
      `${JSON.stringify({ type: 'module', version, buildId: hash.digest('hex').slice(0, 16) })}\n`,
    ],
    ...shippedFiles(),
    ['licenses.txt', collectLicences(stats)],
    ...TYPES.map((name) => [`types/${name}`, readFileSync(join(root, 'lib', name))]),
  ]);
}

const files = await makeFiles();
const size = [...files.values()].reduce((sum, content) => sum + Buffer.byteLength(content), 0);
if (size >= MAX_BYTES) throw new Error(`The bundle has ${size} bytes, and must stay under ${MAX_BYTES}.`);
if (options.check) {
  const committed = new Map(readFolder(dist));
  const names = new Set([...files.keys(), ...committed.keys()]);
  const stale = [...names].filter(
    (name) => !files.has(name) || !committed.get(name)?.equals(Buffer.from(files.get(name))),
  );
  console.log(
    stale.length > 0 ? `dist/ is not current. Run npm run bundle.\n${stale.join('\n')}` : 'dist/ is current.',
  );
  process.exitCode = stale.length > 0 ? 1 : 0;
} else {
  rmSync(dist, { recursive: true, force: true });
  for (const [name, content] of files) {
    mkdirSync(dirname(join(dist, name)), { recursive: true });
    writeFileSync(join(dist, name), content, { mode: name === 'cli.js' ? 0o755 : 0o644 });
  }
}
