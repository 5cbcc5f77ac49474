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

/**
 * Files of packages that ship unbundled, in dist/third-party/: fonts, and codecs, whose WebAssembly ncc corrupts.
 * `licences` lists those that are not at the top of the package.
 */
export const THIRD_PARTY = {
  '@jsquash/jpeg': {
    files: ['dec/mozjpeg_dec', 'enc/mozjpeg_enc'].flatMap((name) => [
      `codec/${name}.js`,
      `codec/${name}.wasm`,
    ]),
    licences: ['codec/LICENSE.codec.md'],
  },
  '@jsquash/png': {
    files: ['codec/pkg/squoosh_png.js', 'codec/pkg/squoosh_png_bg.wasm'],
    licences: ['codec/LICENSE.codec.md'],
  },
  '@jsquash/resize': {
    files: ['lib/resize/pkg/squoosh_resize.js', 'lib/resize/pkg/squoosh_resize_bg.wasm'],
    licences: ['lib/resize/LICENSE.codec.md'],
  },
  '@jsquash/webp': {
    files: ['dec/webp_dec', 'enc/webp_enc_simd'].flatMap((name) => [
      `codec/${name}.js`,
      `codec/${name}.wasm`,
    ]),
    licences: ['codec/LICENSE.codec.md'],
  },
  harfbuzzjs: { files: ['dist/index.mjs', 'dist/harfbuzz.js', 'dist/harfbuzz.wasm'], licences: [] },
  '@expo-google-fonts/inter': { files: ['700Bold/Inter_700Bold.ttf'], licences: [] },
  temml: { files: ['dist/Temml-Local.css', 'dist/Temml.woff2'], licences: [] },
  '@fontsource/stix-two-math': { files: ['files/stix-two-math-latin-400-normal.woff2'], licences: [] },
};

function thirdPartyFiles() {
  const paths = Object.entries(THIRD_PARTY).flatMap(([name, { files }]) =>
    files.map((file) => `${name}/${file}`),
  );
  return paths.map((path) => [`third-party/${path}`, readFileSync(join(root, 'node_modules', path))]);
}

export function shippedFiles() {
  return [
    ['index.js', "export { build, defineConfig, loadConfig, TalcError } from './bundle.js';\n"],
    ['cli.js', `#!/usr/bin/env node\n${launcher('cli', COMPILE_CACHE)}`],
    ['action.js', launcher('action')],
    ['worker.js', launcher('worker')],
    ['talc.yml', readFileSync(join(root, 'examples/talc.yml'))],
    ['talc-schedule.yml', readFileSync(join(root, 'examples/talc-schedule.yml'))],
    ['action.yml', readFileSync(join(root, 'action.yml'))],
    // Whatever lies in a folder named files/ ships at the same path.
    ...readFolder(join(root, 'src')).filter(([path]) => path.includes('/files/')),
    ...thirdPartyFiles(),
  ];
}
