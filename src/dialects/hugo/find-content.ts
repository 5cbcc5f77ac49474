import { posix } from 'node:path';
import { parseFile } from '../../content/parse-file.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import { below, isUnder } from '../../fs/paths.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import type { SiteContent } from '../adapter.js';
import { folderOf, isHidden, listSiteFiles, sitePath, sourceAt } from '../site-files.js';
import { asTable, isTrue, withLowerKeys } from '../values.js';
import { CONTENT, languageFolder, locate, sanitize, type HugoSite } from './locate.js';
import { isUnrendered } from './read-metadata.js';

const OTHER_MARKUP = /\.(adoc|asciidoc|ad|org|rst|pandoc|pdc|mmark|gotmpl)$/i;

export function findContent(site: HugoSite, files: ProjectFiles): SiteContent {
  const { config, settings } = site;
  const content: SiteContent = { sources: [], staticFiles: new Map(), skipped: [] };
  for (const folder of settings.staticDir)
    for (const path of listSiteFiles(config, files, folder))
      content.staticFiles.set(below(folder, path), path);

  const ignored = settings.ignoreFiles.map((pattern) => new RegExp(pattern));
  const paths = listSiteFiles(
    config,
    files,
    config.published,
    (path) => isHidden(below(config.published, path)) || ignored.some((pattern) => pattern.test(`/${path}`)),
  );
  const placeOf = (path: string) => locate(site, below(config.published, path));
  const foldersOf = (kind: string, keep: (path: string) => boolean = () => true): Set<string> =>
    new Set(
      paths.filter((path) => CONTENT.test(path) && placeOf(path).kind === kind && keep(path)).map(folderOf),
    );
  const bundles = foldersOf('bundle');
  const sections = foldersOf('section');
  const unpublished = [...foldersOf('section', (path) => hidesDescendants(files, path))];

  for (const path of paths) {
    if (unpublished.some((folder) => isUnder(folder, path))) continue;
    const place = placeOf(path);
    const bundle = ancestors(path).find((folder) => bundles.has(folder));
    if (bundle !== undefined) {
      // All else in a bundle is a resource of its page.
      if (CONTENT.test(path) && place.kind === 'bundle' && folderOf(path) === bundle)
        content.sources.push(sourceAt(config, path, bundle));
    } else if (OTHER_MARKUP.test(path)) {
      content.skipped.push({ path, reason: 'is neither Markdown nor HTML' });
    } else if (CONTENT.test(path) && !isBareHtml(files, path)) {
      content.sources.push(sourceAt(config, path));
    } else {
      const folder = folderOf(below(posix.join(config.published, place.contentFolder), path));
      const target = sections.has(folderOf(path)) ? sanitize(site, folder) : folder;
      const language = place.contentFolder && languageFolder(site, place.language);
      content.staticFiles.set(sitePath(language, target, posix.basename(path)), path);
    }
  }
  return content;
}

/** The outermost first. */
function ancestors(path: string): string[] {
  const folder = folderOf(path);
  return folder ? [...ancestors(folder), folder] : [];
}

function isBareHtml(files: ProjectFiles, path: string): boolean {
  return (
    /\.html?$/i.test(path) &&
    !/^\s*(---|\+\+\+|\{\s*")/.test(files.read(path)?.toString('utf8', 0, 256) ?? '')
  );
}

/** Whether a section is a draft, or makes drafts of all its pages through `cascade`. */
function hidesDescendants(files: ProjectFiles, path: string): boolean {
  // The load stage reads this file too, and reports what is wrong with it.
  const file = new Diagnostics().attempt(() => parseFile(files, { path, metadataPath: path }, () => {}));
  const metadata = withLowerKeys(file?.metadata ?? {});
  const cascades = [metadata.cascade].flat().map((cascade) => withLowerKeys(asTable(cascade)));
  return (
    isTrue(metadata.draft) ||
    cascades.some(
      (cascade) => !cascade._target && !cascade.target && (isTrue(cascade.draft) || isUnrendered(cascade)),
    )
  );
}
