import { join } from 'node:path';
import { makeProject, readTree } from './project.js';
import { talc } from './run.js';

/** A config with a post template, and a listing if `list.html` is among the files. */
export function ownTemplates(files, settings = {}) {
  const templates = [
    { template: 'post.html' },
    ...('list.html' in files ? [{ template: 'list.html', type: 'listing' }] : []),
  ];
  return {
    'talc.config.json': JSON.stringify({ pages: { templates }, ...settings }),
    'post.html': '<!-- talc:content -->',
    ...files,
  };
}

export function themed(files, settings = {}) {
  return { 'talc.config.json': JSON.stringify({ slugs: 'unicode', ...settings }), ...files };
}

/** Builds a new project with the bundled CLI. `site` is the built tree, less the manifest. */
export async function build(files, { args = [], env, root = makeProject(files) } = {}) {
  const result = await talc(root, ['build', ...args], env);
  return { ...result, root, site: result.code === 0 ? builtTree(root) : undefined };
}

/** As `build`, but a failure fails the test. */
export async function built(files, options) {
  const result = await build(files, options);
  if (result.code !== 0) throw new Error(`The build exited ${result.code}\n${result.stderr}`);
  return result;
}

export function builtTree(root) {
  const tree = readTree(join(root, 'built'));
  delete tree['.talc-manifest'];
  return tree;
}

/** The header of a PNG, which is all that measuring one reads. */
export function png(width, height) {
  const bytes = Buffer.from('89504e470d0a1a0a0000000d49484452000000000000000008060000000000', 'hex');
  bytes.writeUInt32BE(width, 16);
  bytes.writeUInt32BE(height, 20);
  return bytes;
}

export const DATE = '2024-03-09 10:00:00';

/** Permission bits and symbolic links, and shell scripts on the PATH, need a POSIX system. */
export const posixTest = process.platform === 'win32' ? test.skip : test;
