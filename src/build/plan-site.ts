import type { Config } from '../config/config.js';
import type { ProjectFiles } from '../fs/project-files.js';
import type { Revision } from '../git/revisions.js';
import { replaceAssets } from '../html/placeholders.js';
import { checkDateFormat, dateFormatter } from '../content/format-date.js';
import { groupSlug } from '../content/slugs.js';
import { themeCopies } from '../theme/theme.js';
import type { HtmlPack } from './cache/html-pack.js';
import { BodyMaker } from './content/body-maker.js';
import { extraPages } from './extras/extra-pages.js';
import { redirectPages } from './extras/redirects.js';
import { Copies } from './links/copies.js';
import { ContentLinker } from './links/link-content.js';
import { LinkTargets } from './links/link-targets.js';
import { loadPosts, type LoadOptions } from './load-posts.js';
import { openProject } from './open-project.js';
import { makeArticles } from './pages/make-articles.js';
import { makeListing, type Group } from './pages/make-listings.js';
import { PageMaker } from './pages/page-maker.js';
import { collisionProblem, settlePaths } from './pages/settle-paths.js';
import { describeSite, siteLists } from './pages/site-variables.js';
import { sortArticles } from './pages/sort-articles.js';
import type { Article, Page, Project, Site } from './site.js';

/** In cached posts with a small layout. One that has to be parsed, or that has the theme's pages, counts for more. */
const LONG_BUILD = 6_000;
const DEAR_POST = 50;

export interface PlanOptions extends LoadOptions {
  pack?: HtmlPack;
  /** Called once it is clear that the build has much to do. */
  onLongBuild?: () => void;
  /** For `git.dates`: a post's revisions, by its name. */
  revisionsOf?: (name: string) => Revision[];
}

/** Files to posts to pages. Problems are left in the site's diagnostics; nothing is rendered or written yet. */
export async function planSite(
  config: Config,
  files: ProjectFiles,
  options: PlanOptions = {},
): Promise<Site> {
  const project = openProject(config, files);
  const { diagnostics } = project;
  diagnostics.attempt(() => checkDateFormat(config.dateFormat, config.file));
  diagnostics.throwErrors();
  const copies = new Copies(project);
  copies.addStatic();
  const maker = new PageMaker(project, await dateFormatter(config.site.language), copies);

  const bodyMaker = new BodyMaker(project, options.pack, options.memo);
  let work = 0;
  const { posts, skipped } = loadPosts(project, options, (post) => {
    const isCached = bodyMaker.add(post);
    work += isCached && !config.theme ? 1 : DEAR_POST;
    if (work <= LONG_BUILD) return;
    options.onLongBuild?.();
    work = -Infinity;
  });
  const { articles, pages } = await makeArticles(maker, posts, options.revisionsOf);
  // Once now, so that transformers see the posts' real names, and again when the listings have theirs.
  settlePaths(pages);
  const paths = new Map(config.rules.length > 0 ? articles.map(({ post, page }) => [post, page.path]) : []);
  const bodies = await bodyMaker.finish((post) => paths.get(post));
  for (const article of articles) article.body = bodies.get(article.post) ?? article.body;
  for (const file of skipped.filter((path) => !bodyMaker.included.has(path))) {
    diagnostics.warn({
      file,
      line: 1,
      message: 'has no metadata, and is skipped',
      remedy: 'Begin it with ---, a title: line and --- again.',
    });
  }

  const newestFirst = sortArticles(articles.filter(({ isStandalone }) => !isStandalone));
  for (const [index, article] of newestFirst.entries())
    [article.next, article.previous] = [newestFirst[index - 1], newestFirst[index + 1]];
  const all = pages.concat(await addListings(maker, articles, newestFirst));
  const collisions = settlePaths(all).map(collisionProblem);

  const brokenLinks = linkArticles(project, articles, copies);
  for (const [path, source] of themeCopies(config))
    if (!copies.sources.has(path)) copies.add(path, source, { file: source });
  if (config.site.stylesheet) copies.addAsset(config.site.stylesheet, () => ({ file: config.file }));
  const site = {
    ...project,
    articles,
    pages: new Map<string, Page>(),
    copies: copies.sources,
    brokenLinks,
    collisions,
  };
  for (const page of all.concat(extraPages(project, articles, newestFirst, all))) place(site, page);
  for (const page of redirectPages(
    project,
    articles,
    (path) => site.pages.has(path) || site.copies.has(path),
  ))
    place(site, page);
  return site;
}

async function addListings(maker: PageMaker, articles: Article[], newestFirst: Article[]): Promise<Page[]> {
  const pages: Page[][] = [];
  let tags: Map<string, Group> | undefined;
  for (const entry of maker.entries('listing')) {
    await maker.template(entry);
    const listing = await makeListing(maker, entry, newestFirst).catch((error) =>
      maker.diagnostics.record(error),
    );
    pages.push(listing?.pages ?? []);
    if (entry.groupBy === 'tags') tags ??= listing?.groups;
  }
  maker.tagPage = (tag) => tags?.get(groupSlug(tag))?.page;
  Object.assign(
    maker.siteVariables,
    { site: describeSite(maker.config) },
    siteLists(maker, articles, newestFirst, tags),
  );
  return pages.flat();
}

function linkArticles(project: Project, articles: Article[], copies: Copies): Site['brokenLinks'] {
  const targets = new LinkTargets(project, articles, copies);
  const linker = new ContentLinker(project, targets, copies);
  for (const article of articles) {
    project.diagnostics.attempt(() => linker.link(article));
    const { metadata, metadataPath, lines } = article.post;
    for (const key in metadata) {
      const value = metadata[key];
      if (typeof value !== 'string' || !value.includes('%talc:asset:')) continue;
      replaceAssets(value, (name) => copies.addAsset(name, () => ({ file: metadataPath, line: lines[key] })));
    }
  }
  return targets.broken;
}

function place({ pages, copies, diagnostics }: Site, page: Page): void {
  const copied = copies.get(page.path);
  if (copied === undefined && !pages.has(page.path)) pages.set(page.path, page);
  else if (page.kind !== 'generated') {
    diagnostics.error({
      file: page.source,
      message: `its page ${page.path} would replace ${copied}`,
      remedy: 'Rename one of them.',
    });
  }
}
