import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.js';

// Top to bottom: a layer may import only the layers after it.
const LAYERS = [
  'cli',
  'action',
  'import',
  'workflow',
  'deploy',
  'preview',
  'github',
  'build',
  'dialects',
  'shortcodes',
  'theme',
  'search',
  'template',
  'markdown',
  'images',
  'content',
  'html',
  'config',
  'git',
  'threads',
  'fs',
  'diagnostics',
];
const SHELLS = ['cli', 'action'];

function forbidImports(layer, { toolkit = ['action', 'github'].includes(layer) } = {}) {
  const above = [...LAYERS.slice(0, LAYERS.indexOf(layer)).map((name) => `${name}\\u002F`), 'index\\.js'];
  const banned = [[`^(\\.\\.\\u002F)+(${above.join('|')})`, 'Imports point down the layers, never up.']];
  if (layer !== 'git') banned.push(['^simple-git', 'Only git/ talks to git.']);
  if (!toolkit) banned.push(['^@actions', 'Only action/, github/ and the Pages deploy use the toolkit.']);
  const imports = ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration)';
  return [
    'error',
    ...banned.map(([pattern, message]) => ({ selector: `${imports}[source.value=/${pattern}/]`, message })),
  ];
}

export default defineConfig(
  { ignores: ['dist', 'lib', '.cache', '**/built', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'no-eval': 'error', 'no-new-func': 'error' } },
  { files: ['test/**', 'src/**/*.test.js'], languageOptions: { globals: globals.jest } },
  { files: ['test/browser/**', 'src/theme/files/*.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { talc: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: {
      'talc/no-import-cycle': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  LAYERS.map((layer) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-syntax': forbidImports(layer),
      'no-restricted-globals': SHELLS.includes(layer) ? 'off' : ['error', 'process', 'console'],
    },
  })),
  {
    files: ['src/deploy/pages/**/*.ts'],
    rules: { 'no-restricted-syntax': forbidImports('deploy', { toolkit: true }) },
  },
);
