import { posix } from 'node:path';
import type { Config } from '../config/config.js';
import { dateFormatter } from '../content/format-date.js';
import { SIDECAR } from '../content/formats/sidecar.js';
import { parseFile } from '../content/parse-file.js';
import { toPost } from '../content/read-post.js';
import { slugOf } from '../content/slugs.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { joinInside } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { Assets } from './links/assets.js';
import { linkPosts } from './links/link-posts.js';
import { startBuild } from './open-project.js';
import { PostVariablesIndex } from './pages/post-variables.js';
import { describeSite } from './pages/site-variables.js';
import { renderPage, templateLoader } from './pages/templates.js';
import { expandTexts } from './render/expand-text.js';
import { renderBodies } from './render/render-bodies.js';
import type { Project, Route } from './site.js';

export interface RenderRequest {
  /** Paths in the project. */
  source?: string;
  template?: string;
  /** Only for the rules to match; nothing is written here. */
  destination?: string;
}

/** One file through the stages, with no site around it. Links stay as they are written. */
export async function renderFile(
  siteConfig: Config,
  files: ProjectFiles,
  { source, template: templateName, destination }: RenderRequest,
  reporter: Reporter,
): Promise<string> {
  // Nothing but the page is written, so it must not refer to resized images or a card.
  const images = { ...siteConfig.images, resize: false };
  const config = { ...siteConfig, theme: undefined, links: false, images, socialCards: undefined };
  const diagnostics = new Diagnostics();
  const build = await startBuild(
    { config, files: { ...files, encoding: config.encoding }, diagnostics },
    { reporter },
  );
  const path = posix.basename(destination ?? 'index.html');
  const routes = source === undefined ? [] : [readRoute(build, source, path)];
  const texts = await renderBodies(build, routes, await expandTexts(build, routes), () => destination);
  const assets = new Assets(build);
  const { posts } = await linkPosts(build, texts, assets);

  const formatDate = await dateFormatter(config.site.language);
  const entry = config.pages.templates.find(({ template }) => template === templateName);
  const loadTemplate = templateLoader(build, posts, assets, formatDate);
  const template = await loadTemplate(
    templateName === undefined ? undefined : { ...entry, template: templateName },
  );
  for (const warning of diagnostics.warnings) reporter.warn(warning);
  diagnostics.throwErrors();
  const variables = posts[0] && new PostVariablesIndex(config, formatDate, posts).of(posts[0]);
  return renderPage(config, path, template, { site: describeSite(config) }, variables);
}

function readRoute({ config, files, diagnostics }: Project, file: string, path: string): Route {
  const name = posix.basename(file);
  const sidecar = joinInside(posix.dirname(file), SIDECAR);
  const hasSidecar = sidecar !== undefined && files.read(sidecar)?.includes(`"${name}"`);
  const source = { path: file, metadataPath: hasSidecar ? sidecar : file, name };
  const parsed = parseFile(files, source, (problem) => diagnostics.warn(problem));
  const post = toPost(source, parsed, config.timeZone, diagnostics);
  const slug = slugOf(post, config.slugs);
  return {
    post,
    state: 'published',
    dates: post.dates,
    isStandalone: false,
    slug,
    wanted: path,
    path,
    paths: [path],
  };
}
