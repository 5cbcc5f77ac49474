import { bodyLines, type SourceLine } from '../../content/blocks.js';
import { expandIncludes, INCLUDE_MARKERS } from '../../content/expand-includes.js';
import { isMarkdown } from '../../content/find-sources.js';
import type { Post } from '../../content/post.js';
import type { RoutedPost } from '../../shortcodes/context.js';
import { SHORTCODE_MARKERS } from '../../shortcodes/parse-shortcodes.js';
import { SourceText } from '../../shortcodes/source-text.js';
import { urlOf } from '../address.js';
import { bodyHas } from '../post-files/encoded-prose.js';
import type { Project, Route } from '../site.js';
import type { TagExpander } from './tag-expander.js';

/** The Markdown of a post that does not go to the parser as it stands in its file. */
export interface ExpandedText {
  body: string;
  /** The Markdown of each `<block>`. */
  blocks?: Map<string, string>;
  /** The metadata of the files that it includes. */
  variables?: Record<string, unknown>;
  /** The project files that were read for it. A template that an earlier post used is not read again. */
  files: string[];
  /** The line of the post's file for a line of `body`, where there is one. */
  sourceLine?: (line: number) => number | undefined;
}

type PlacedPost = Pick<Route, 'post' | 'path' | 'state' | 'isStandalone'>;

export type ExpandedTexts = ReadonlyMap<PlacedPost, ExpandedText>;

/** Expands includes, shortcodes and a dialect's syntax. A post that has none of them is not in the result. */
export async function expandTexts(project: Project, routes: PlacedPost[]): Promise<ExpandedTexts> {
  const texts = new Map<PlacedPost, ExpandedText>();
  const mayHaveTags =
    project.config.dialect !== undefined || routes.some(({ post }) => mayHaveShortcodes(project, post));
  const posts = mayHaveTags ? routes.map(toRoutedPost) : [];
  const tags = mayHaveTags
    ? await (await import('./tag-expander.js')).createTagExpander(project, posts)
    : undefined;
  for (const [index, route] of routes.entries()) {
    const routed = posts[index];
    const expand = routed && tags?.applies(route.post) ? tags.forPost(routed) : undefined;
    if (!expand && !mayInclude(project, route.post) && !mayHaveCustomTags(route.post)) continue;
    const text = await project.diagnostics.attemptAsync(() => expandText(project, route.post, expand));
    if (text) texts.set(route, text);
  }
  return texts;
}

export function includedFiles(texts: ExpandedTexts): Set<string> {
  return new Set([...texts.values()].flatMap(({ files }) => files));
}

/** An included file may have shortcodes too. */
function mayHaveShortcodes({ config }: Project, { prose }: Post): boolean {
  return (
    config.shortcodes !== undefined &&
    [...SHORTCODE_MARKERS, '<include'].some((marker) => bodyHas(prose, marker))
  );
}

/** To the other tools, `<include>` and `<block>` are a post's own words. */
function mayInclude({ config }: Project, { prose }: Post): boolean {
  return !config.dialect && INCLUDE_MARKERS.some((marker) => bodyHas(prose, marker));
}

function mayHaveCustomTags({ format, path, prose }: Post): boolean {
  return format === 'tilde' && isMarkdown(path) && bodyHas(prose, '<');
}

function toRoutedPost({ post, path, state, isStandalone }: PlacedPost): RoutedPost {
  return { post, url: `/${urlOf(path)}`, isPage: isStandalone, isDraft: state === 'draft' };
}

async function expandText(
  project: Project,
  post: Post,
  tags: ReturnType<TagExpander['forPost']> | undefined,
): Promise<ExpandedText | undefined> {
  const { files, diagnostics } = project;
  const expanded = mayInclude(project, post)
    ? expandIncludes(files, post, (problem) => diagnostics.warn(problem))
    : undefined;

  async function finish(lines: SourceLine[]): Promise<SourceText> {
    const last = { text: '', number: lines.at(-1)?.lineInPost ?? 1 };
    let source = SourceText.fromLines([
      ...lines.map(({ text, lineInPost }) => ({ text, number: lineInPost })),
      last,
    ]);
    if (mayHaveCustomTags(post))
      source = (await import('../../dialects/templar/syntax/custom-tags.js')).separateCustomTags(source);
    return tags ? tags.expand(source) : source;
  }

  const { text, lineNumbers } = await finish(expanded?.lines ?? bodyLines(post.path, post.prose));
  if (!expanded && text.trim() === post.prose.body.trim()) return undefined;
  const blocks = new Map<string, string>();
  for (const [name, lines] of expanded?.blocks ?? []) blocks.set(name, (await finish(lines)).text);
  const included = expanded?.included ?? [];
  return {
    body: text,
    blocks,
    variables:
      expanded && Object.fromEntries([...included].flatMap(([, { metadata }]) => Object.entries(metadata))),
    files: [...[...included].map(([path]) => path), ...(tags?.filesRead ?? [])],
    sourceLine: (line) => lineNumbers[line - 1],
  };
}
