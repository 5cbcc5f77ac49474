import { POST_BRANCH } from '../../git/refs.js';
import { GitHubError, type GitHubApi } from '../../github/api.js';
import { readProtection } from '../../github/protection.js';
import { listMergedBranches } from '../../github/pull-requests.js';
import type { Problem } from '../../diagnostics/problem.js';
import type { Config } from '../../config/config.js';
import type { Context } from '../context.js';
import { isPastDue } from '../posts/due-time.js';
import { shellWord } from '../posts/find-post.js';
import { folderStateOf, titleOf } from '../posts/read-posts.js';
import { readSnapshot, repositoryOf } from '../snapshot/read-snapshot.js';
import { isLive, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';

export interface MergedPost {
  path: string;
  slug: string;
  title: string;
  isUpdate: boolean;
  /** Its `publish_at` has passed, and is to be its date. */
  isDue: boolean;
}

/** The drafts and staged updates that the base branch has got, since a commit, by the merge of their branches. */
export async function findMergedPosts(
  context: Context,
  since: string,
  api: GitHubApi | undefined,
): Promise<MergedPost[]> {
  const snapshot = await readSnapshot(context, await repositoryOf(context));
  const { config, store, base, now } = snapshot;
  const tree = await store.treeOf(base.latest);
  const merged: MergedPost[] = [];
  for (const ref of snapshot.usesBranches ? snapshot.posts : []) {
    const { post, state, slug } = ref;
    const isDue = state === 'scheduled' && isPastDue(config, post, now);
    if (isLive(ref) || !tree.has(post.path) || folderStateOf(config, post.path) === 'published') continue;
    if (state === 'scheduled' && !isDue) continue;
    const isMerged = await cameByMerge(snapshot, ref, since, api).catch((error: unknown) => {
      if (!(error instanceof GitHubError)) throw error;
      const remedy = `If it was merged to go live, run: ${commandFor({ slug, isUpdate: state === 'updating' })} --push`;
      context.reporter.warn({
        file: post.path,
        message: error.problems[0]?.message ?? error.message,
        remedy,
      });
    });
    if (isMerged)
      merged.push({ path: post.path, slug, title: titleOf(post), isUpdate: state === 'updating', isDue });
  }
  return merged;
}

async function cameByMerge(
  { store, base }: RepoSnapshot,
  { post, branch }: PostRef,
  since: string,
  api: GitHubApi | undefined,
): Promise<boolean> {
  const { history } = store;
  // Without the commit before the push, as after a forced one, an old draft would look new.
  if (!history.contains(base.latest, since)) return false;
  const revisions = await store.revisionsOfFile(base.latest, post.path);
  const commits = revisions.map(({ commit }) => commit).filter((commit) => !history.contains(since, commit));
  const last = commits.at(-1);
  if (typeof last !== 'string') return false;
  const isAdded = revisions.some((each) => each.isAdded && commits.includes(each.commit));
  if (
    isAdded &&
    (branch ||
      commits.some((commit) => /^(Start|Start an update of|Resume) "/.test(history.subjectOf(commit))))
  )
    return true;
  // A squash leaves no trace of a branch that GitHub has deleted since.
  return api !== undefined && (await listMergedBranches(api, last)).some((name) => POST_BRANCH.test(name));
}

export function commandFor({ slug, isUpdate }: Pick<MergedPost, 'slug' | 'isUpdate'>): string {
  return `talc ${isUpdate ? 'update finish' : 'publish'} ${shellWord(slug)}`;
}

/** For the check of a pull request from a post's own branch: why its merge will not put the post live, if it will not. */
export async function warnBeforeMerge(
  config: Config,
  {
    base,
    post,
  }: { base: string; post: Pick<MergedPost, 'path' | 'slug' | 'isUpdate'> & { publishAt?: string } },
  api: GitHubApi | undefined,
): Promise<Problem | undefined> {
  const { path: file, publishAt } = post;
  const remedy = `To make this pull request put it live, run: ${publishAt ? `talc unschedule ${shellWord(post.slug)} && ` : ''}${commandFor(post)} --pr`;
  if (!publishAt && !config.git.publishOnMerge)
    return {
      file,
      message: 'merging this will not put the post live, since git.publishOnMerge is off',
      remedy,
    };
  if (!api || !(await readProtection(api, base)).refusesPushes) return undefined;
  const when = publishAt ? `at ${publishAt}` : 'after the merge';
  return {
    file,
    message: `${base} is protected, so the workflow cannot put the post live ${when}: unless its token may bypass the rule, it opens a second pull request`,
    remedy,
  };
}
