import type { Config } from '../config/config.js';
import type { ProjectFiles } from '../fs/project-files.js';
import type { Revision } from '../git/revisions.js';
import type { Post } from '../content/post.js';
import { siteRoot, urlOf } from '../build/address.js';
import { assignRoutes } from '../build/assign-routes.js';
import { listPosts, loadPosts } from '../build/load-posts.js';
import { openProject, startBuild } from '../build/open-project.js';
import type { RepoSnapshot } from './snapshot/snapshot.js';

/** From the site's root, with a leading slash. */
export interface Address {
  address: string;
  feedId: string;
}

/** With the site's own address before it, if the config has one. */
export function fullAddress(config: Config, address: string): string {
  const root = siteRoot(config);
  return root && address.startsWith('/') ? root + address.slice(1) : address;
}

export function addressOfPage(path: string): string {
  return `/${urlOf(path)}`;
}

/**
 * For `git.dates`: the revisions of each post, as they will be once a commit that is made now is in.
 * `formerNames` has the old name of each post that the commit renames.
 */
export async function comingRevisions(
  { config, store, base, now }: RepoSnapshot,
  formerNames = new Map<string, string>(),
): Promise<((name: string) => Revision[]) | undefined> {
  if (!config.git.dates) return undefined;
  const known = await store.revisionsOfPosts(base.latest);
  const coming = {
    commit: '',
    author: '',
    subject: '',
    date: { instant: now, offset: 0 },
    path: config.published,
  };
  return (name) => [coming, ...(known.get(formerNames.get(name) ?? name) ?? [])];
}

/** Where the build puts a post now, and where it would after a change. Undefined for a post that it leaves out. */
export async function addressesOf(
  snapshot: RepoSnapshot,
  live: Post,
  next: Post,
  changedFiles: ProjectFiles,
): Promise<{ before?: Address; after?: Address }> {
  const { config, store, base } = snapshot;
  const revisionsOf = await comingRevisions(snapshot, new Map([[next.name, live.name]]));
  const addressIn = async (files: ProjectFiles, { path }: Post): Promise<Address | undefined> => {
    const build = await startBuild(openProject(config, files));
    const { posts } = loadPosts(build, listPosts(build), { revisionsOf });
    const route = assignRoutes(build, posts).find(({ post }) => post.path === path);
    const address = route && addressOfPage(route.wanted);
    return address === undefined
      ? undefined
      : { address, feedId: route?.feedId?.replace(/^(?!\/|\w+:)/, '/') ?? address };
  };
  return {
    before: await addressIn(await store.filesOf(base.latest), live),
    after: await addressIn(changedFiles, next),
  };
}
