import { writeCommit } from '../git/commits.js';
import { fetchTip, push } from '../git/remote.js';
import type { Repository } from '../git/repository.js';
import { changedPaths, readTree } from '../git/trees.js';
import { cleanSlug } from '../content/slugs.js';
import type { Planned } from './plan.js';

export interface Proposal {
  head: string;
  base: string;
  title: string;
}

/** Pushes a commit that the base branch refused to `publish/<slug>`. Drafts stay, and nothing is forced. */
export async function propose(
  repository: Repository,
  remote: string,
  { plan, outcome }: Planned,
): Promise<Proposal | undefined> {
  const { git } = repository;
  const { landing } = plan;
  if (!landing || !plan.pushes.some(({ branch }) => branch === landing.branch)) return undefined;
  const head = `publish/${cleanSlug(outcome.posts[0]?.slug ?? '') || 'post'}`;
  const title = await git.run(['log', '-1', '--no-show-signature', '--format=%s', landing.commit]);

  let to = landing.commit;
  const earlier = await fetchTip(repository, remote, head);
  if (earlier) {
    const [old, tree] = [await readTree(git, earlier), await readTree(git, to)];
    to =
      changedPaths(old, tree).length === 0
        ? earlier
        : (await writeCommit(git, { commit: earlier, tree: old }, tree, title, [to])).commit;
  }
  const newBranches = plan.pushes.filter((each) => each.to && each.branch !== landing.branch);
  await push(git, remote, [{ branch: head, to }, ...newBranches]);
  return { head, base: landing.branch, title };
}
