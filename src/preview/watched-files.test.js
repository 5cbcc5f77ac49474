import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { makeProject, writeFiles } from '../../test/support/project.js';
import { posixTest } from '../../test/support/site.js';
import { WatchedFiles } from './watched-files.js';

// A file has a stamp only once it is two seconds old.
beforeAll(() => jest.useFakeTimers({ now: Date.now() + 3_600_000 }));

function isEditSeen(path, told) {
  const root = makeProject({ 'posts/a.md': 'tea' });
  if (path !== 'posts/a.md') symlinkSync('posts/a.md', join(root, path));
  const files = new WatchedFiles(root);
  const before = files.view().stamp(path);
  writeFiles(root, { 'posts/a.md': 'more tea' });
  files.noteChange(told);
  return files.view().stamp(path) !== before;
}

test.each([
  ['the file', 'posts/a.md', true],
  ['its folder', 'posts', true],
  ['anything', '', true],
  ['another file', 'posts/b.md', false],
])('after a change to %s, "%s", a file is looked at again: %s', (_, told, isSeen) => {
  expect(isEditSeen('posts/a.md', told)).toBe(isSeen);
});

posixTest('a link is always looked at again', () => {
  expect(isEditSeen('link.md', 'posts/a.md')).toBe(true);
});
