import { expandIncludes } from '../../content/expand-includes.js';
import type { Build, Route } from '../site.js';

/** The Markdown of a post that does not go to the parser as it stands in its file. */
export interface ExpandedText {
  body: string;
  /** The Markdown of each `<block>`. */
  blocks?: Map<string, string>;
  /** The metadata of the files that it includes. */
  variables?: Record<string, unknown>;
  /** The project files that went into it. */
  files: string[];
  /** The line of the post's file for a line of `body`, where there is one. */
  sourceLine?: (line: number) => number | undefined;
}

export type ExpandedTexts = ReadonlyMap<Route, ExpandedText>;

/** Expands what stands for other text in posts. A post that has nothing of the kind is not in the result. */
export function expandTexts(build: Build, routes: Route[]): Promise<ExpandedTexts> {
  const texts = new Map<Route, ExpandedText>();
  for (const route of routes) {
    const text = build.diagnostics.attempt(() => withIncludes(build, route));
    if (text) texts.set(route, text);
  }
  return Promise.resolve(texts);
}

export function includedFiles(texts: ExpandedTexts): Set<string> {
  return new Set([...texts.values()].flatMap(({ files }) => files));
}

function withIncludes({ files, diagnostics }: Build, { post }: Route): ExpandedText | undefined {
  const expanded = expandIncludes(files, post, (problem) => diagnostics.warn(problem));
  if (!expanded) return undefined;
  const { body, blocks, included } = expanded;
  const variables = Object.fromEntries(
    [...included.values()].flatMap(({ metadata }) => Object.entries(metadata)),
  );
  return { body, blocks, variables, files: [...included.keys()] };
}
