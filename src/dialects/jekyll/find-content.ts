import { posix } from 'node:path';
import picomatch from 'picomatch';
import { below, isUnder } from '../../fs/paths.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import type { SiteContent } from '../adapter.js';
import { decodeUrl, listSiteFiles, sitePath, sourceAt } from '../site-files.js';
import { HTML, locate, MARKDOWN, splitName, type JekyllSite } from './locate.js';
import { staticPath } from './route.js';

const ALWAYS_EXCLUDED = [
  'gemfiles',
  'Gemfile',
  'node_modules',
  'vendor/bundle',
  'vendor/cache',
  'vendor/gems',
  'vendor/ruby',
];
/** Only these are opened to look for front matter, so that a build never reads the images. */
const MAY_BE_TEMPLATE =
  /\.(xml|atom|rss|json|txt|css|scss|sass|js|coffee|webmanifest|textile|adoc|php|ics)$|(^|\/)[^./]+$/i;
/** The old layout's styles and scripts, and what Talc makes itself. */
const REPLACED = /\.(xml|atom|rss|css|scss|sass|js|coffee|webmanifest)$|(^|\/)(robots\.txt|search\.json)$/i;
const NEVER_A_PAGE =
  /^(readme|license|licence|copying|code_of_conduct|contributing|issue_template|pull_request_template)\./i;

export function findContent(site: JekyllSite, files: ProjectFiles): SiteContent {
  const { config, settings } = site;
  const content: SiteContent = { sources: [], staticFiles: new Map(), skipped: [] };
  for (const path of listJekyllFiles(site, files)) {
    const place = locate(site, path);
    const isText = MARKDOWN.test(path) || HTML.test(path);
    if (place.type === 'posts') {
      const isDated = splitName(place).date !== undefined;
      if (isText && (isDated || /^publish_date:/m.test(head(files, path)))) {
        content.sources.push(
          sourceAt(config, path, /\/index\.\w+$/.test(path) ? posix.dirname(path) : undefined),
        );
      } else if (isText) {
        content.skipped.push({ path, reason: 'has no date in its name, so Jekyll left it out too' });
      } else if (isDated && /\.(textile|adoc|asciidoc|org|rst|txt)$/i.test(path)) {
        content.skipped.push({ path, reason: 'is neither Markdown nor HTML' });
      }
    } else if ((isText || MAY_BE_TEMPLATE.test(path)) && hasFrontMatter(files, path)) {
      if (isText) content.sources.push(sourceAt(config, path));
      else if (!REPLACED.test(path))
        content.skipped.push({ path, reason: 'is a Liquid template for a file that is not a page' });
    } else {
      // Jekyll 4 decodes a `%20` in a file's name, and Jekyll 3 does not.
      const served = staticPath(site, place);
      content.staticFiles.set(served, path).set(sitePath(decodeUrl(served)), path);
      const isBarePage =
        place.type === 'pages' && MARKDOWN.test(path) && !NEVER_A_PAGE.test(place.relativePath);
      if (settings.optionalFrontMatter && isBarePage) content.sources.push(sourceAt(config, path));
    }
  }
  return content;
}

/** The files that Jekyll looks at. */
export function listJekyllFiles({ config, settings }: JekyllSite, files: ProjectFiles): string[] {
  const isIncluded = matcher(settings.include);
  const isExcluded = matcher(
    [...ALWAYS_EXCLUDED, ...settings.exclude].filter((each) => !settings.include.includes(each)),
  );
  const collectionFolders = Object.keys(settings.collections).map((label) =>
    posix.join(settings.collections_dir, `_${label}`),
  );
  const isSkipped = (relative: string): boolean => {
    if (settings.include.some((each) => isUnder(relative, each))) return false;
    const name = posix.basename(relative);
    if (isIncluded(name) && !/^[._#~]/.test(relative)) return false;
    if (isExcluded(relative) && !isIncluded(relative)) return true;
    return relative.split('/').some((part, index, parts) => {
      const upTo = parts.slice(0, index + 1).join('/');
      const isKnown =
        part === '_posts' || collectionFolders.includes(upTo) || settings.include.includes(part);
      return (
        /^[._#~]|[~.]$/.test(part) && !isKnown && !(isIncluded(upTo) && !isIncluded(posix.dirname(upTo)))
      );
    });
  };
  return listSiteFiles(config, files, settings.source, (path) => isSkipped(below(settings.source, path)));
}

/** Jekyll takes a pattern as a glob whose `*` also matches `/`, and as the start of a path. */
function matcher(written: string[]): (path: string) => boolean {
  const patterns = written.map((pattern) => pattern.replace(/^\.?\//, '')).filter(Boolean);
  const matchesGlob = picomatch(
    patterns.filter((pattern) => /[*?[]/.test(pattern)),
    { bash: true, dot: true },
  );
  return (path) => patterns.some((pattern) => `${path}/`.startsWith(pattern)) || matchesGlob(path);
}

function head(files: ProjectFiles, path: string): string {
  return files.read(path)?.toString('utf8', 0, 4096) ?? '';
}

/** Unlike Talc's own test, an empty block counts: that is how a Jekyll site marks a file as a template. */
export function hasFrontMatter(files: ProjectFiles, path: string): boolean {
  return /^\uFEFF?---[^\S\n]*\n/.test(head(files, path));
}
