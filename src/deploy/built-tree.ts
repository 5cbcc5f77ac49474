import { join, relative } from 'node:path';
import { below, isWithin, toPosix } from '../fs/paths.js';
import { diskFiles } from '../fs/project-files.js';
import { TalcError } from '../diagnostics/problem.js';
import type { Built } from '../build/build-site.js';
import { STAGING } from '../build/output/write-outputs.js';

export interface BuiltFile {
  /** In the site. */
  path: string;
  /** On disk. It may lie behind a link, which stays within the project. */
  location: string;
}

/** Everything in the built directory, hidden files included, but for what no site may hold. */
export function listBuiltTree({ site, directory }: Built): BuiltFile[] {
  const root = isWithin(site.config.root, directory) ? site.config.root : directory;
  const folder = toPosix(relative(root, directory)) || '.';
  const files = diskFiles(root, (name) => name === '.github' || name.startsWith(STAGING));
  return files.list(folder).map((path) => ({ path: below(folder, path), location: join(root, path) }));
}

/** A theme makes its own pages even of no posts, and deploying those would wipe a site whose posts went astray. */
export function isEmptyBuild({ site }: Built): boolean {
  return (
    site.posts.length === 0 &&
    !site.pages.some(({ kind }) => kind === 'listing') &&
    !site.assets.has('index.html')
  );
}

export function refuseEmptyBuild(build: Built): void {
  if (isEmptyBuild(build)) {
    const { built, published } = build.site.config;
    throw new TalcError({
      message: `the build in ${built}/ is empty: there are no posts in ${published}/`,
      remedy:
        'Nothing was deployed. Publish a post or a page, or check the working directory and the config.',
    });
  }
}
