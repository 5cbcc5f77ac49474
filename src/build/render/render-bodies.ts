import type { Rule } from '../../config/config.js';
import { isMarkdown } from '../../content/find-sources.js';
import { withLineFeeds } from '../../fs/read-text.js';
import { linesAboveBody } from '../post-files/encoded-prose.js';
import type { Build, RenderedText, Route } from '../site.js';
import type { Body } from './body.js';
import { bodyOfHtml, convertTexts, type Text } from './convert-texts.js';
import type { ExpandedText, ExpandedTexts } from './expand-text.js';
import { withRuleMetadata } from './rule-metadata.js';
import { applyRules, copyData, rulesFor, type RulePaths } from './rules.js';

/** A post on its way to HTML. */
interface Source {
  route: Route;
  paths: RulePaths;
  /** The whole text, and then each block. */
  texts: Text[];
  blockNames: string[];
  variables?: Record<string, unknown>;
  sourceLine: RenderedText['sourceLine'];
}

/**
 * Takes each post through the `pre` rules, Markdown or a `compile` rule, and the `post` rules. `destinationOf`
 * gives the path that rules are matched against.
 */
export async function renderBodies(
  build: Build,
  routes: Route[],
  expanded: ExpandedTexts,
  destinationOf: (route: Route) => string | undefined = ({ path }) => path,
): Promise<RenderedText[]> {
  const plain = routes.map((route) => sourceOf(route, expanded.get(route), destinationOf(route)));
  const hasRules = build.config.rules.length > 0;
  const sources = hasRules ? await eachPost(build, plain, (source) => runRulesBefore(build, source)) : plain;
  const bodies = await convertTexts(
    build,
    sources.flatMap(({ texts }) => texts),
  );
  const rendered = sources.map((source) => withBodies(source, bodies));
  if (!hasRules) return rendered;
  return eachPost(build, rendered, async (text, index) =>
    withRuleMetadata(build, await runRulesAfter(build, text, (sources[index] as Source).paths)),
  );
}

function sourceOf(route: Route, expanded: ExpandedText | undefined, destination?: string): Source {
  const { post } = route;
  const format = isMarkdown(post.path) || post.metadataPath !== post.path ? 'markdown' : 'html';
  const sourceLine = expanded
    ? (expanded.sourceLine ?? noLine)
    : (line: number) => linesAboveBody(post.prose) + line;
  const blocks = [...(expanded?.blocks ?? [])];
  return {
    route,
    paths: { source: post.path, destination },
    texts: [
      { post, format, content: expanded?.body, sourceLine },
      ...blocks.map(([, content]): Text => ({ post, format, content, sourceLine: noLine })),
    ],
    blockNames: blocks.map(([name]) => name),
    variables: expanded?.variables,
    sourceLine,
  };
}

const noLine = (): undefined => undefined;

function withBodies(
  { route, texts, blockNames, variables, sourceLine }: Source,
  bodies: Map<Text, Body>,
): RenderedText {
  const [body, ...blocks] = texts.map((text) => bodies.get(text)) as [Body, ...Body[]];
  return {
    body,
    blocks: blocks.map((each, index) => [blockNames[index] ?? '', each]),
    variables,
    sourceLine,
    ...route,
  };
}

/** One post at a time, since rules are an author's code. A post that fails is reported, and goes on as it was. */
async function eachPost<T>(
  build: Build,
  posts: T[],
  change: (post: T, index: number) => Promise<T>,
): Promise<T[]> {
  const results: T[] = [];
  for (const [index, post] of posts.entries())
    results.push((await build.diagnostics.attemptAsync(() => change(post, index))) ?? post);
  return results;
}

async function runRulesBefore({ config }: Build, source: Source): Promise<Source> {
  const { post } = source.route;
  // Rules read these and may change them, so each post has a copy of its own.
  const variables = copyData({ ...config.variables, ...source.variables, ...post.metadata });
  let { texts } = source;
  for (const stage of ['pre', 'compile'] satisfies Rule['stage'][]) {
    const rules = rulesFor(config, stage, source.paths);
    if (rules.length === 0) continue;
    const results: Text[] = [];
    for (const text of texts) {
      const input = withLineFeeds(text.content ?? post.prose.body);
      const content = await applyRules(rules, input, variables, post.path);
      const sourceLine = content === input ? text.sourceLine : noLine;
      results.push({ post, content, format: stage === 'compile' ? 'html' : text.format, sourceLine });
    }
    texts = results;
  }
  return { ...source, texts, variables, sourceLine: texts[0]?.sourceLine ?? noLine };
}

async function runRulesAfter(build: Build, rendered: RenderedText, paths: RulePaths): Promise<RenderedText> {
  const rules = rulesFor(build.config, 'post', paths);
  if (rules.length === 0) return rendered;
  const apply = async ({ html, summary }: Body): Promise<Body> =>
    bodyOfHtml(
      build,
      await applyRules(rules, withLineFeeds(html), rendered.variables ?? {}, paths.source),
      summary.hasMath,
    );
  const body = await apply(rendered.body);
  const blocks: RenderedText['blocks'] = [];
  for (const [name, block] of rendered.blocks) blocks.push([name, await apply(block)]);
  return { ...rendered, body, blocks };
}
