import { existsSync } from 'node:fs';
import { basename, dirname, join, parse, posix, relative } from 'node:path';
import { applyDefaults } from '../../config/apply-defaults.js';
import { decode, encode } from '../../fs/encoding.js';
import { toPosix } from '../../fs/paths.js';
import { diskFiles, withOverlay } from '../../fs/project-files.js';
import { textOf } from '../../content/post.js';
import { parseFile } from '../../content/parse-file.js';
import { TalcError } from '../../diagnostics/problem.js';
import { count, type Reporter } from '../../diagnostics/reporter.js';
import { findComments } from '../../dialects/obsidian/syntax/comments.js';
import { applyEdits } from '../../html/read-html.js';
import { referencesIn } from '../../build/files-of-post.js';
import { findLinkedFile, MEDIA } from '../../build/find-file.js';
import { rewriteReferences } from '../../build/rewrite-references.js';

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
  const vault = vaultOf(dirname(file));
  const root = vault ?? dirname(file);
  const path = toPosix(relative(root, file));
  const disk = diskFiles(root);
  // Read once as it is, for the warnings and the limits.
  parseFile(disk, { path, metadataPath: path }, (problem) => reporter.warn(problem));
  const decoded = decode(disk.read(path) ?? Buffer.alloc(0), path);
  // Outside a vault, a %% that nothing closes is more likely text than a comment.
  const comments = findComments(decoded.text).filter(({ isClosed }) => isClosed || vault !== undefined);
  if (comments.length > 0)
    reporter.warn({
      file: basename(file),
      message: `left out ${count(comments.length, '%% comment')}`,
      remedy: 'The original file still has them.',
    });
  let text = applyEdits(decoded.text, comments);
  const files = withOverlay(disk, new Map([[path, encode({ ...decoded, text }, path)]]));
  const parsed = parseFile(files, { path, metadataPath: path }, () => {});

  const ownTitle = textOf(parsed, 'title');
  const [headingLine, heading] = TOP_HEADING.exec(parsed.prose.body) ?? [];
  // The page shows the title already.
  if (headingLine && (ownTitle ?? heading) === heading) {
    const start = text.indexOf(headingLine.trim(), parsed.prose.text.length - parsed.prose.body.length);
    if (start !== -1)
      text =
        text.slice(0, start) + text.slice(start + headingLine.trim().length).replace(/^[ \t]*[\r\n]*/, '');
  }

  const found = new Map<string, Buffer>();
  const where = { config: applyDefaults({ static: false }, root), files };
  for (const { kind, name } of await referencesIn(parsed.prose.body, path)) {
    if (kind === 'asset' || name.startsWith('/')) continue;
    const byName = (): string | undefined => files.list('.').find((each) => `/${each}`.endsWith(`/${name}`));
    const source = findLinkedFile(where, { path }, name) ?? (kind === 'embed' ? byName() : undefined);
    const bytes = source === undefined ? readAbove(file, name) : files.read(source);
    if (!bytes) {
      if (MEDIA.test(name))
        reporter.warn({
          file: basename(file),
          message: `the file "${name}" was not found beside it`,
          remedy: 'Add it to the draft yourself.',
        });
      continue;
    }
    found.set(posix.normalize(name), bytes);
  }
  const { assets, renames } = placeAssets(found);
  text = rewriteReferences(text, renames);

  const title =
    ownTitle ?? heading?.replace(/^([*_]+)(.+)\1$/, '$2') ?? parse(file).name.replace(NOTION_ID, '');
  return {
    bytes: encode({ ...decoded, text }, path),
    title,
    ownTitle,
    slug: textOf(parsed, 'slug'),
    hasCreateDate: 'create_date' in parsed.metadata,
    assets,
  };
}

/** Brings the files from above the text into its own folder, each under a name that no other has. */
function placeAssets(found: Map<string, Buffer>): {
  assets: Map<string, Buffer>;
  renames: Map<string, string>;
} {
  const assets = new Map([...found].filter(([name]) => !name.startsWith('../')));
  const renames = new Map<string, string>();
  for (const [written, bytes] of [...found].filter(([name]) => name.startsWith('../'))) {
    const { dir, name, ext } = posix.parse(written.replace(/^(\.\.\/)+/, ''));
    let inside = posix.join(dir, name + ext);
    for (let number = 2; assets.get(inside)?.equals(bytes) === false; number++)
      inside = posix.join(dir, `${name}-${number}${ext}`);
    assets.set(inside, bytes);
    renames.set(written, inside);
  }
  return { assets, renames };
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
