import { posix } from 'node:path';
import { joinInside } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { tooLarge, type Warn } from '../fs/read-text.js';
import { LIMITS } from '../diagnostics/limits.js';
import { TalcError } from '../diagnostics/problem.js';
import { findBlocks, sourceLines, type SourceLine } from './blocks.js';
import { bodyHas, type Post } from './post.js';
import { parseFile, type ParsedFile } from './parse-file.js';

const MARKERS = ['<include', '<block ', '</block '];
const INCLUDE = /^(\s*)<include\s+([^<>\s](?:[^<>]*?[^<>\s])??)(?::([\w-]+))?\s*>\s*$/;

export interface Expanded {
  body: string;
  /** The Markdown of each `<block>`. */
  blocks: Map<string, string>;
  /** The files that were pulled in, whose variables a post may use too. */
  included: Map<string, ParsedFile>;
}

/** Resolves Templar's `<include>` and `<block>` lines. Undefined for a post that has none. */
export function expandIncludes(
  files: ProjectFiles,
  post: Pick<Post, 'path' | 'prose'>,
  warn: Warn,
): Expanded | undefined {
  if (!MARKERS.some((marker) => bodyHas(post.prose, marker))) return undefined;
  const included = new Map<string, ParsedFile>();
  let includes = 0;
  let characters = 0;

  function expand(lines: SourceLine[], trail: string[]): SourceLine[] {
    return lines.flatMap((line) => {
      if ((characters += line.text.length + 1) > LIMITS.textBytes) throw tooLarge(post.path);
      const [, indent = '', name, block] = (line.isCode ? null : INCLUDE.exec(line.text)) ?? [];
      if (name === undefined) return [line];
      const refuse = (message: string, remedy: string): TalcError =>
        new TalcError({ file: line.file, line: line.number(), message, remedy });

      const path = [joinInside(posix.dirname(line.file), name), joinInside('.', name)].find(
        (candidate) => candidate !== undefined && files.size(candidate) !== undefined,
      );
      if (!path)
        throw refuse(
          `cannot find "${name}" to include`,
          'Give its path from this file, or from the top of the project.',
        );
      const target = block ? `${path}:${block}` : path;
      if (trail.includes(target))
        throw refuse(`includes go in a circle: ${[...trail, target].join(' → ')}`, 'Remove one of them.');
      if (++includes > LIMITS.includes || trail.length > LIMITS.nesting) {
        throw refuse(
          `past the limit of ${LIMITS.includes} includes, ${LIMITS.nesting} deep`,
          'Include fewer files.',
        );
      }

      const document = included.get(path) ?? parseFile(files, { path, metadataPath: path }, warn);
      included.set(path, document);
      const whole = sourceLines(path, document.prose);
      let inner = block && block !== 'all' ? findBlocks(whole).blocks.get(block) : whole;
      // A block that the file itself only includes shows once the file is expanded.
      inner ??= trail.includes(path)
        ? undefined
        : findBlocks(expand(whole, [...trail, path])).blocks.get(block ?? '');
      if (!inner)
        throw refuse(
          `${path} has no block "${block}"`,
          `Mark one there with <block ${block}> and </block ${block}>.`,
        );
      return expand(inner, [...trail, target]).map((each) => ({
        ...each,
        text: each.text && indent + each.text,
      }));
    });
  }

  const { lines, blocks } = findBlocks(expand(sourceLines(post.path, post.prose), [post.path]));
  const join = (some: SourceLine[]): string => `${some.map(({ text }) => text).join('\n')}\n`;
  return {
    body: join(lines),
    blocks: new Map([...blocks].map(([name, some]) => [name, join(some)])),
    included,
  };
}
