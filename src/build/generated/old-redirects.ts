import { posix } from 'node:path';
import { TalcError } from '../../diagnostics/problem.js';
import type { DialectListing } from '../../dialects/dialect.js';
import { taxonomyPath, termPath } from '../../theme/theme.js';
import { EXTERNAL } from '../../html/external-url.js';
import { decodePath, outputPath, siteRoot, splitUrl, withoutBase } from '../address.js';
import type { Project, Route } from '../site.js';

export interface Redirect {
  path: string;
  /** A file of the site, with or without a fragment, or a whole web address. */
  target: string;
  title: string;
  source: string;
}

/** In an adopted site: the files that only redirect, and the old lists whose place the theme has not taken. */
export function oldRedirects(
  project: Project,
  posts: Route[],
  isServed: (path: string) => boolean,
): Redirect[] {
  const { config, dialect, files, diagnostics } = project;
  if (!dialect) return [];
  const pages = new Map<string, Redirect>();
  const add = (wanted: string, title: string, source: string, findTarget: () => string | undefined): void => {
    if (isServed(wanted) || pages.has(wanted)) return;
    diagnostics.attempt(() => {
      const path = outputPath(wanted, { file: source });
      const target = findTarget();
      if (target !== undefined) pages.set(path, { path, target, title, source });
    });
  };

  for (const route of posts) {
    if (route.redirectTo)
      add(route.path, route.post.title, route.post.path, () => targetOf(project, route, isServed));
  }
  const listings = dialect.listings(
    posts.map(({ post }) => post),
    files,
  );
  for (const { path, of } of listings.filter(({ format }) => format === 'html')) {
    const title = of.kind === 'term' ? of.term : (config.site.title ?? 'Home');
    add(path, title, config.file ?? '', () => placesOf(of).find(isServed));
  }
  return [...pages.values()];
}

/** Where a list may be now, the closest first. */
function placesOf(of: DialectListing['of']): string[] {
  return [
    ...(of.kind === 'pagination' ? [of.first] : []),
    ...(of.kind === 'term' ? [termPath(of.key, of.term)] : []),
    ...(of.kind === 'term' || of.kind === 'taxonomy' ? [taxonomyPath(of.key)] : []),
    'index.html',
  ];
}

function targetOf(
  { config }: Project,
  { post, path: from, redirectTo = '' }: Route,
  isServed: (path: string) => boolean,
): string {
  const root = siteRoot(config);
  if (EXTERNAL.test(redirectTo)) {
    if (/^(https?:)?\/\//i.test(redirectTo)) return redirectTo;
    throw new TalcError({
      file: post.metadataPath,
      line: post.lines.redirect_to ?? post.lines.redirect,
      message: `the redirect to "${redirectTo}" leads to no web page`,
      remedy: 'Begin it with / or https://.',
    });
  }
  const [address, suffix] = splitUrl(redirectTo);
  const written = decodePath(address);
  const path = posix
    .join(
      '/',
      written.startsWith('/') ? withoutBase(written, root) : posix.join(posix.dirname(from), written),
    )
    .slice(1);
  const candidates = [posix.join(path, 'index.html'), path, `${path}.html`];
  const file = candidates.find(isServed);
  return file ? file + suffix.replace(/^[^#]*/, '') : path || 'index.html';
}
