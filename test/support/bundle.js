// Jest's global setup: tests run a bundle of the source as it is now, never a stale one.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFolder, root, shippedFiles } from '../../scripts/shipped-files.js';

/** The bundle under test. It lies where the package's own would, below a copy of `action.yml`. */
export const BUNDLE = process.env.TALC_TEST_BUNDLE ?? join(root, '.cache/package/dist');

function hashSources() {
  const hash = createHash('sha256');
  const sources = readFolder(join(root, 'src')).filter(([path]) => !path.endsWith('.test.js'));
  for (const [path, bytes] of [...sources, ...readFolder(join(root, 'scripts')), ...shippedFiles()])
    hash.update(path).update(bytes);
  for (const path of ['package.json', 'package-lock.json', 'tsconfig.json'])
    hash.update(readFileSync(join(root, path)));
  return hash.digest('hex');
}

export default function rebuildIfStale() {
  if (process.env.TALC_TEST_BUNDLE) return;
  const stamp = join(BUNDLE, '../sources.sha256');
  const sources = hashSources();
  if (!existsSync(stamp) || !existsSync(BUNDLE) || readFileSync(stamp, 'utf8') !== sources) {
    console.log('\nThe source has changed: bundling it for the tests.');
    execFileSync(process.execPath, [join(root, 'scripts/bundle.js'), '--out', BUNDLE], { stdio: 'inherit' });
    writeFileSync(stamp, sources);
  }
  writeFileSync(join(BUNDLE, '../action.yml'), readFileSync(join(root, 'action.yml')));
}
