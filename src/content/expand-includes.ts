import { posix } from 'node:path';
import { LIMITS } from '../diagnostics/limits.js';
import { joinInside } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { tooLarge, type Warn } from '../fs/read-text.js';
import { bodyLines, errorAt, findBlocks, type SourceLine } from './blocks.js';
import { parseFile, type ParsedFile } from './parse-file.js';
import type { Post } from './post.js';

export const INCLUDE_MARKERS = ['<include', '<block ', '</block '];
const INCLUDE = /^(\s*)<include\s+([^<>\s](?:[^<>]*?[^<>\s])??)(?::([\w-]+))?\s*>\s*$/;

export interface Expanded {
  lines: SourceLine[];
  /** The lines of each `<block>`. */
  blocks: Map<string, SourceLine[]>;
  /** The files that were included, whose variables a post may use too. */
  included: Map<string, ParsedFile>;
}

/** Resolves Templar's `<include>` and `<block>` lines. */
export function expandIncludes(
  files: ProjectFiles,
  post: Pick<Post, 'path' | 'prose'>,
  warn: Warn,
): Expanded {
  const included = new Map<string, ParsedFile>();
  let includes = 0;
  let characters = 0;

  /** `chain` lists the files and blocks that led to these lines. */
  function expand(lines: SourceLine[], chain: string[]): SourceLine[] {
    return lines.flatMap((line) => {
      characters += line.text.length + 1;
      if (characters > LIMITS.textBytes) throw tooLarge(post.path);
      const [, indent = '', name, block] = (line.isCode ? null : INCLUDE.exec(line.text)) ?? [];
      if (name === undefined) return [line];

      const path = findIncluded(files, line, name);
      const target = block ? `${path}:${block}` : path;
      if (chain.includes(target)) {
        throw errorAt(
          line,
          `includes go in a circle: ${[...chain, target].join(' → ')}`,
          'Remove one of them.',
        );
      }
      includes++;
      if (includes > LIMITS.includes || chain.length > LIMITS.nesting) {
        throw errorAt(
          line,
          `past the limit of ${LIMITS.includes} includes, ${LIMITS.nesting} deep`,
          'Include fewer files.',
        );
      }
      const inner = readLines(path, block, chain);
      if (!inner) {
        throw errorAt(
          line,
          `${path} has no block "${block}"`,
          `Mark one there with <block ${block}> and </block ${block}>.`,
        );
      }
      return expand(inner, [...chain, target]).map((each) => ({
        ...each,
        text: each.text && indent + each.text,
        lineInPost: line.lineInPost,
      }));
    });
  }

  function readLines(path: string, block: string | undefined, chain: string[]): SourceLine[] | undefined {
    const parsed = included.get(path) ?? parseFile(files, { path, metadataPath: path }, warn);
    included.set(path, parsed);
    const whole = bodyLines(path, parsed.prose);
    if (block === undefined || block === 'all') return whole;
    const own = findBlocks(whole).blocks.get(block);
    if (own || chain.includes(path)) return own;
    // The block may come from a file that this one includes.
    return findBlocks(expand(whole, [...chain, path])).blocks.get(block);
  }

  return { ...findBlocks(expand(bodyLines(post.path, post.prose), [post.path])), included };
}

function findIncluded(files: ProjectFiles, line: SourceLine, name: string): string {
  const candidates = [joinInside(posix.dirname(line.file), name), joinInside('.', name)];
  const path = candidates.find((each) => each !== undefined && files.size(each) !== undefined);
  if (path) return path;
  throw errorAt(
    line,
    `cannot find "${name}" to include`,
    'Give its path from this file, or from the top of the project.',
  );
}
