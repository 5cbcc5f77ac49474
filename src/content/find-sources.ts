import { posix } from 'node:path';
import { below, joinInside } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { readText } from '../fs/read-text.js';
import type { Diagnostics } from '../diagnostics/diagnostics.js';
import { LIMITS } from '../diagnostics/limits.js';
import { TalcError } from '../diagnostics/problem.js';
import { readSidecar, SIDECAR } from './formats/sidecar.js';
import { canonicalKey } from './keys.js';
import type { PostSource } from './post.js';

/** What other generators take for a post. */
const OTHER_TEXT =
  /\.(html?|mdx|mdoc|mdown|mkdn?|[rq]md|rmarkdown|txt|text|rst|adoc|asciidoc|org|textile|njk|liquid)$/i;

export function isMarkdown(path: string): boolean {
  return /\.(md|markdown)$/i.test(path);
}

/** The posts among some files of a folder. Hidden names and Hugo's section files are no posts. */
export function findSources(
  files: ProjectFiles,
  folder: string,
  paths: string[],
  diagnostics: Diagnostics,
  isPost: (path: string) => boolean = isMarkdown,
): PostSource[] {
  const nameOf = (path: string): string => below(folder, path);
  const visible = paths.filter((path) => !/(^|\/)(\.|_index\.)/.test(nameOf(path)));
  const sidecars = new Map<string, string>();
  for (const sidecar of visible.filter((path) => `/${path}`.endsWith(`/${SIDECAR}`))) {
    diagnostics.attempt(() => sidecars.set(articleOf(files, sidecar), sidecar));
  }
  return visible
    .filter((path) => sidecars.has(path) || isPost(path))
    .map((path) => {
      const [name, sidecar] = [nameOf(path), sidecars.get(path)];
      const ownsFolder = sidecar ? nameOf(sidecar).includes('/') : /\/index\.\w+$/.test(name);
      return {
        path,
        name,
        metadataPath: sidecar ?? path,
        folder: ownsFolder ? posix.dirname(sidecar ?? path) : undefined,
      };
    });
}

function articleOf(files: ProjectFiles, sidecar: string): string {
  const entries = readSidecar(readText(files, sidecar, () => {}) ?? '', sidecar);
  const entry = entries.findLast(({ key }) => canonicalKey(key) === 'articleFile');
  const name = typeof entry?.value === 'string' ? entry.value.trim() : 'article.md';
  const inside = joinInside(name);
  const path = inside && posix.join(posix.dirname(sidecar), inside);
  if (path && files.size(path) !== undefined) return path;
  throw new TalcError({
    file: sidecar,
    line: entry?.end ?? 1,
    message: `articleFile "${name}" is not in this folder`,
    remedy: "Name the post's Markdown file there.",
  });
}

/** Whether a file of another kind than Markdown begins as a post does. */
export function hasFrontMatter(files: ProjectFiles, path: string): boolean {
  if (!OTHER_TEXT.test(path) || (files.size(path) ?? Infinity) > LIMITS.textBytes) return false;
  const start = files.read(path)?.toString('latin1', 0, 200).replaceAll('\0', '') ?? '';
  return /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(?:---|\+\+\+)[ \t]*\r?\n\s*["']?[\w-]+["']?\s*[:=]/.test(
    start,
  );
}
