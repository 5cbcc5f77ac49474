// The files of the bundle that the bundler does not make.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Every file below a folder, sorted, as `[path, bytes]`. */
export function readFolder(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map((entry) =>
    relative(folder, join(entry.parentPath, entry.name)).replaceAll('\\', '/'),
  );
  return paths.sort().map((path) => [path, readFileSync(join(folder, path))]);
}

const launcher = (name, setUp = '') =>
  `import { programs } from './bundle.js';\n${setUp}\nawait (await programs.${name}()).main();\n`;
// Node 22 and later can keep compiled code from one run to the next.
const COMPILE_CACHE = "\nprocess.getBuiltinModule('node:module').enableCompileCache?.();";

export function shippedFiles() {
  return [
    ['index.js', "export { build, defineConfig, loadConfig, TalcError } from './bundle.js';\n"],
    ['cli.js', `#!/usr/bin/env node\n${launcher('cli', COMPILE_CACHE)}`],
    ['action.js', launcher('action')],
    ['worker.js', launcher('worker')],
    ['talc.yml', readFileSync(join(root, 'examples/talc.yml'))],
    // Whatever lies in a folder named files/ ships at the same path.
    ...readFolder(join(root, 'src')).filter(([path]) => path.includes('/files/')),
  ];
}
