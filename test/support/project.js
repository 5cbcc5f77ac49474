import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';

const made = [];

afterAll(() => {
  for (const directory of made) rmSync(directory, { recursive: true, force: true, maxRetries: 3 });
});

/** A temporary directory holding `{ 'path': text or bytes }`, removed after the test file. */
export function makeProject(files = {}) {
  const root = realpathSync.native(mkdtempSync(join(tmpdir(), 'talc-test-')));
  made.push(root);
  writeFiles(root, files);
  return root;
}

export function writeFiles(root, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}

export function read(...parts) {
  return readFileSync(join(...parts), 'utf8');
}

/** Every file below a directory, `.git` aside, as `{ 'path': text }`. */
export function readTree(root, encoding = 'utf8') {
  const paths = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .filter((path) => !/^\.git(\/|$)/.test(path));
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(root, path), encoding)]));
}

/** A post in the YAML form. */
export function post(metadata, body = 'Some words.') {
  const lines = Object.entries(metadata).map(([key, value]) => `${key}: ${value}\n`);
  return `---\n${lines.join('')}---\n\n${body}\n`;
}
