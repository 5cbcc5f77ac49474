import type { Config } from '../../config/config.js';
import type { ParsedFile } from '../../content/parse-file.js';
import { parseFile } from '../../content/parse-file.js';
import type { Post, PostSource } from '../../content/post.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import { below, isUnder } from '../../fs/paths.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import { conventionsOf, titleFromName } from '../conventions.js';
import { dateText, firstDateText } from '../dates.js';
import type { Dialect, DialectRoute, SiteContent } from '../adapter.js';
import { parseSettings } from '../parse-settings.js';
import { redirectTarget } from '../redirect-target.js';
import { bundledFiles, folderOf, isHidden, listSiteFiles, sitePath, sourceAt } from '../site-files.js';
import {
  asTable,
  asText,
  asTexts,
  authorNames,
  isFalse,
  isTrue,
  mergeMetadata,
  nestedMetadata,
  scalar,
} from '../values.js';
import { listings } from './listings.js';
import { DATED_NAME, locate, slugify, type ZolaSite } from './locate.js';
import { zolaSettings } from './settings.js';

const isContent = (path: string): boolean => path.endsWith('.md');

export function zolaDialect(config: Config): Dialect {
  const site = { config, settings: parseSettings(zolaSettings, config) };
  return {
    findContent: (files) => findContent(site, files),
    readMetadata: (source, file) => readMetadata(site, source, file),
    route: (post, files) => route(site, post, files),
    listings: (posts) => listings(site, posts),
    conventions: conventionsOf(site.settings, { publish_date: 'date', update_date: 'updated' }),
  };
}

function findContent(site: ZolaSite, files: ProjectFiles): SiteContent {
  const { config } = site;
  const nameOf = (path: string): string => below(config.published, path);
  const all = listSiteFiles(config, files, config.published, (path) => isHidden(nameOf(path)));
  const ofKind = (kind: string): string[] =>
    all.filter((path) => isContent(path) && locate(site, nameOf(path)).kind === kind);
  const drafts = ofKind('section')
    .filter((path) => isDraft(files, path))
    .map(folderOf);
  const paths = all.filter((path) => !drafts.some((folder) => isUnder(folder, path)));
  const sections = new Set(ofKind('section').map(folderOf));
  const bundles = new Set(ofKind('bundle'));
  return {
    sources: paths
      .filter(isContent)
      .map((path) => sourceAt(config, path, bundles.has(path) ? folderOf(path) : undefined)),
    staticFiles: new Map(
      paths
        .filter((path) => !isContent(path) && sections.has(folderOf(path)))
        .map((path) => [nameOf(path), path]),
    ),
    skipped: [],
  };
}

function isDraft(files: ProjectFiles, path: string): boolean {
  // The load stage reads this file too, and reports what is wrong with it.
  const file = new Diagnostics().attempt(() => parseFile(files, { path, metadataPath: path }, () => {}));
  return isTrue(file?.metadata.draft);
}

function readMetadata(site: ZolaSite, source: PostSource, file: ParsedFile): ParsedFile {
  const place = locate(site, source.name);
  const own = file.metadata;
  const extra = nestedMetadata(own.extra);
  const [, nameDate] = DATED_NAME.exec(place.name) ?? [];
  const pathDate = /(?:^|\/)(\d{4}\/\d\d\/\d\d)\//.exec(scalar(own.path) ?? '')?.[1];
  const date = dateText(own.date) ?? firstDateText(own.publish_date, nameDate, pathDate);
  const isPage = place.kind === 'section' || own.type === 'page' || !(date ?? own.create_date);
  const isAtTop =
    place.language === '' &&
    (place.kind === 'section' ? !place.folder.includes('/') : /^(pages)?$/.test(place.folder));
  const terms = Object.entries(asTable(own.taxonomies)).map(([key, value]) => [key, asTexts(value)] as const);
  const metadata = mergeMetadata(extra, own, Object.fromEntries(terms), {
    title: asText(own.title) ?? titleFromName(place.name),
    date,
    publish_date: undefined,
    update_date: firstDateText(own.update_date, own.updated),
    author: authorNames(own.authors ?? own.author ?? extra.author),
    type: isPage ? 'page' : undefined,
    nav: own.nav ?? extra.nav ?? (isPage && !isAtTop ? 'false' : undefined),
    draft: isTrue(own.draft) || isFalse(own.render) ? 'true' : undefined,
  });
  return { ...file, metadata, entries: file.entries ?? [] };
}

function route(site: ZolaSite, post: Post, files: ProjectFiles): DialectRoute {
  const { paths, paths_keep_dates } = site.settings.slugify;
  const place = locate(site, post.name);
  const undated = paths_keep_dates ? undefined : DATED_NAME.exec(place.name)?.[2];
  const slug =
    place.kind === 'section' ? '' : slugify(scalar(post.metadata.slug) ?? undated ?? place.name, paths);
  const folder = sitePath(scalar(post.metadata.path) ?? sitePath(place.language, place.folder, slug));
  const redirect = scalar(post.metadata.redirect_to)?.replace(/^(?!\/|https?:)/, '/');
  return {
    path: sitePath(folder, 'index.html'),
    // Zola encodes nothing in an id.
    feedId: sitePath(folder, '/'),
    aliases: asTexts(post.metadata.aliases).map((alias) =>
      sitePath(alias, alias.endsWith('.html') ? '' : 'index.html'),
    ),
    files: bundledFiles(site.config, files, post, folder, isContent),
    redirectTo: redirect ?? redirectTarget(post),
  };
}
