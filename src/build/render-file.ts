import { posix } from 'node:path';
import type { Config } from '../config/config.js';
import { joinInside } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { dateFormatter } from '../content/format-date.js';
import { SIDECAR } from '../content/formats/sidecar.js';
import { parseFile } from '../content/parse-file.js';
import { toPost } from '../content/read-post.js';
import { slugOf } from '../content/slugs.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { BodyMaker } from './content/body-maker.js';
import { Copies } from './links/copies.js';
import { ContentLinker } from './links/link-content.js';
import { LinkTargets } from './links/link-targets.js';
import { PageMaker } from './pages/page-maker.js';
import { describeSite } from './pages/site-variables.js';
import { noContent, type Article, type Project } from './site.js';

export interface RenderRequest {
  /** Paths in the project. */
  source?: string;
  template?: string;
  /** Only for the rules to match; nothing is written here. */
  destination?: string;
}

/** One file through the pipeline, with no site around it. Links stay as they are written. */
export async function renderFile(
  siteConfig: Config,
  files: ProjectFiles,
  request: RenderRequest,
  reporter: Reporter,
): Promise<string> {
  const config = { ...siteConfig, theme: undefined, links: false };
  const project: Project = { config, files, diagnostics: new Diagnostics() };
  const { diagnostics } = project;
  const copies = new Copies(project);
  const maker = new PageMaker(project, await dateFormatter(config.site.language), copies);
  maker.siteVariables.site = describeSite(config);
  const entry = config.pages.templates.find(({ template }) => template === request.template);
  const template = await maker.template(
    request.template === undefined ? undefined : { ...entry, template: request.template },
  );

  let article: Article | undefined;
  const page = maker.page(
    posix.basename(request.destination ?? 'index.html'),
    'post',
    request.source ?? '',
    template,
    () => article && maker.variablesOf(article),
  );
  if (request.source !== undefined) {
    const sidecar = joinInside(posix.dirname(request.source), SIDECAR);
    const hasSidecar =
      sidecar !== undefined && files.read(sidecar)?.includes(`"${posix.basename(request.source)}"`);
    const source = {
      path: request.source,
      metadataPath: hasSidecar ? sidecar : request.source,
      name: posix.basename(request.source),
    };
    const post = toPost(
      source,
      parseFile(files, source, (problem) => diagnostics.warn(problem)),
      config.timeZone,
      diagnostics,
    );
    const bodies = new BodyMaker(project);
    bodies.add(post);
    const body = (await bodies.finish(() => request.destination)).get(post);
    article = body && {
      post,
      body,
      page,
      state: 'published',
      slug: slugOf(post, config.slugs),
      isStandalone: false,
      dates: post.dates,
      content: noContent,
    };
    if (article)
      new ContentLinker(project, new LinkTargets(project, [article], copies), copies).link(article);
  }
  for (const warning of diagnostics.warnings) reporter.warn(warning);
  diagnostics.throwErrors();
  return page.render();
}
