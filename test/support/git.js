import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { makeProject, writeFiles } from './project.js';
import { cleanEnvironment } from './run.js';

export function git(cwd, ...args) {
  return execFileSync('git', args, {
    cwd,
    env: cleanEnvironment(),
    encoding: 'utf8',
    stdio: 'pipe',
  }).trimEnd();
}

function setIdentity(root) {
  git(root, 'config', 'user.name', 'Test Writer');
  git(root, 'config', 'user.email', 'writer@example.org');
}

export function commitFiles(root, files, message = 'Change files') {
  writeFiles(root, files);
  git(root, 'add', '--all');
  git(root, 'commit', '--quiet', '--message', message);
  return git(root, 'rev-parse', 'HEAD');
}

/** A repository on `main` with an identity, and one commit if it is given files. */
export function makeRepository(files) {
  const root = makeProject();
  git(root, 'init', '--quiet', '--initial-branch=main');
  setIdentity(root);
  if (files) commitFiles(root, files, 'Start');
  return root;
}

/** A bare origin whose `main` holds the files. */
export function makeOrigin(files) {
  const origin = makeProject();
  git(origin, 'init', '--quiet', '--bare', '--initial-branch=main');
  git(makeRepository(files), 'push', '--quiet', origin, 'main');
  return origin;
}

/** Clones by URL, since git ignores `--depth` for a plain path. */
export function clone(origin, { depth, identity = true } = {}) {
  const root = makeProject();
  git(root, 'clone', '--quiet', ...(depth ? [`--depth=${depth}`] : []), pathToFileURL(origin).href, '.');
  if (identity) setIdentity(root);
  return root;
}
