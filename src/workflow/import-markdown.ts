import { existsSync } from 'node:fs';
import { basename, dirname, join, parse, posix, relative } from 'node:path';
import { applyDefaults } from '../config/apply-defaults.js';
import { decode, encode } from '../fs/encoding.js';
import { toPosix } from '../fs/paths.js';
import { diskFiles } from '../fs/project-files.js';
import { textOf } from '../content/post.js';
import { parseFile } from '../content/parse-file.js';
import { TalcError } from '../diagnostics/problem.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { encodePath } from '../build/address.js';
import { referencesIn } from '../build/files-of-post.js';
import { findLinkedFile, MEDIA } from '../build/find-file.js';

export interface Imported {
  bytes: Buffer;
  title: string;
  /** The title and slug in its own metadata. */
  ownTitle?: string;
  slug?: string;
  hasCreateDate: boolean;
  /** The files it uses, by their path from the post. */
  assets: Map<string, Buffer>;
}

const TOP_HEADING = /^\s*#[ \t]+(\S.*?)(?:[ \t]+#+)?[ \t]*(?:\n|$)/;
const NOTION_ID = / [\da-f]{32}$/;

/** Reads a Markdown file from anywhere, such as a Notion or Obsidian export, with the files it uses. */
export async function importMarkdown(file: string, reporter: Reporter): Promise<Imported> {
  if (!existsSync(file)) throw new TalcError({ file, message: 'does not exist', remedy: 'Check its path.' });
  const root = vaultOf(dirname(file)) ?? dirname(file);
  const files = diskFiles(root);
  const path = toPosix(relative(root, file));
  const document = parseFile(files, { path, metadataPath: path }, (problem) => reporter.warn(problem));
  const decoded = decode(files.read(path) ?? Buffer.alloc(0), path);
  let { text } = decoded;

  const ownTitle = textOf(document, 'title');
  const [headingLine, heading] = TOP_HEADING.exec(document.prose.body) ?? [];
  // The page shows the title already.
  if (headingLine && (ownTitle ?? heading) === heading) {
    const start = text.indexOf(headingLine.trim(), document.prose.text.length - document.prose.body.length);
    if (start !== -1)
      text =
        text.slice(0, start) + text.slice(start + headingLine.trim().length).replace(/^[ \t]*[\r\n]*/, '');
  }

  const assets = new Map<string, Buffer>();
  const where = { config: applyDefaults({ static: false }, root), files };
  for (const { kind, name } of await referencesIn(document.prose.body, path)) {
    if (kind === 'asset' || name.startsWith('/')) continue;
    const byName = (): string | undefined => files.list('.').find((each) => `/${each}`.endsWith(`/${name}`));
    const found = findLinkedFile(where, { path }, name) ?? (kind === 'embed' ? byName() : undefined);
    const bytes = found === undefined ? readAbove(file, name) : files.read(found);
    if (!bytes) {
      if (MEDIA.test(name))
        reporter.warn({
          file: basename(file),
          message: `the file "${name}" was not found beside it`,
          remedy: 'Add it to the draft yourself.',
        });
      continue;
    }
    const inside = posix.normalize(name).replace(/^(\.\.\/)+/, '');
    assets.set(inside, bytes);
    if (name.startsWith('../'))
      text = text.replaceAll(name, inside).replaceAll(encodePath(name), encodePath(inside));
  }

  const title =
    ownTitle ?? heading?.replace(/^([*_]+)(.+)\1$/, '$2') ?? parse(file).name.replace(NOTION_ID, '');
  return {
    bytes: encode({ ...decoded, text }, path),
    title,
    ownTitle,
    slug: textOf(document, 'slug'),
    hasCreateDate: 'create_date' in document.metadata,
    assets,
  };
}

function vaultOf(directory: string): string | undefined {
  if (existsSync(join(directory, '.obsidian'))) return directory;
  return dirname(directory) === directory ? undefined : vaultOf(dirname(directory));
}

/** Only pictures and the like come from above the file's own folder, and only from one level up. */
function readAbove(file: string, name: string): Buffer | undefined {
  const isNear = MEDIA.test(name) && /^\.\.\/(?!\.)/.test(name) && !name.slice(3).includes('../');
  return isNear ? diskFiles(dirname(dirname(file))).read(name.slice(3)) : undefined;
}
