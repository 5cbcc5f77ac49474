import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { makeProject, readTree } from '../support/project.js';
import { start, talcOk } from '../support/run.js';

/** A file with YAML front matter, given as lines. Its body names it, so that a built page tells its source. */
export function yaml(...lines) {
  return (path) => `---\n${lines.map((line) => `${line}\n`).join('')}---\n${mark(path)}\n`;
}

export function mark(path) {
  // A list shows the first paragraph, and must not be taken for the page.
  return `First.\n\nsource${Buffer.from(path).toString('hex')}end`;
}

/** Calls each function in a table of files with its path. */
export function withPaths(files) {
  return Object.fromEntries(
    Object.entries(files).map(([path, file]) => [path, typeof file === 'function' ? file(path) : file]),
  );
}

/** Runs `talc init` and `talc build` on a site of another tool. */
export async function adopt(files, root = makeProject(withPaths(files))) {
  const { stdout } = await talcOk(root, ['init', '--no-git']);
  await talcOk(root, ['build']);
  return { root, report: stdout, site: readTree(join(root, 'built')) };
}

/** `describe`, but skipped where the tool is not installed. `.ci/run` installs it. */
export function describeWith(tool) {
  return spawnSync(tool, ['--help']).error ? describe.skip : describe;
}

/** Builds one site with the old tool and with Talc. */
export async function buildBoth(files, tool, args) {
  const [source, out] = [makeProject(withPaths(files)), makeProject()];
  const env = { TZ: 'UTC', LANG: 'C.UTF-8' };
  const old = start(tool, [...args, '--destination', out], { cwd: source, env }).done;
  const [ours, { code, stdout, stderr }] = await Promise.all([adopt(files), old]);
  if (code !== 0) throw new Error(`${tool} exited ${code}\n${stdout}${stderr}`);
  return { ...ours, old: readTree(out), oldFolder: out };
}

/** Each built page that shows the text of a source, with that source's path. */
export function sourcesOf(tree) {
  const paths = Object.keys(tree).filter((path) => path.endsWith('.html'));
  return Object.fromEntries(
    paths.flatMap((path) => {
      const hex = /source([\da-f]+)end/.exec(tree[path])?.[1];
      return hex ? [[path, Buffer.from(hex, 'hex').toString()]] : [];
    }),
  );
}

export function feedIds(xml) {
  const entries = xml.slice(xml.search(/<(entry|item)[\s>]/));
  return [...entries.matchAll(/<(?:id|guid)\b[^>]*>([^<]*)</g)]
    .map(([, id]) => id.replaceAll('&amp;', '&'))
    .sort();
}
