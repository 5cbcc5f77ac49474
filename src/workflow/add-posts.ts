import { readFileSync } from 'node:fs';
import { withOverlay, type ProjectFiles } from '../fs/project-files.js';
import { FILE_MODE } from '../git/trees.js';
import type { Post } from '../content/post.js';
import { TalcError } from '../diagnostics/problem.js';
import { applyEdits } from './apply/apply-edits.js';
import { Changes } from './changes.js';
import { baseToChange } from './commands/open-post.js';
import { branchPoint, claimBranch } from './commands/start-branch.js';
import { withPush, type Context } from './context.js';
import { keptRefs } from './kept-refs.js';
import { folderOf, STATES, type PostState } from './posts/read-posts.js';
import { exclusively, runDecision } from './run-decision.js';
import type { RepoSnapshot } from './snapshot/snapshot.js';
import type { FileEntry, NewCommit, Version } from './store/version.js';

/** By project path: the bytes, or the absolute path of a file that is read only when it is stored. */
export type NewFiles = Map<string, Buffer | { from: string }>;

export interface Addition {
  message: string;
  /** For one commit on the base branch. They may replace files that have no unsaved edits. */
  files: NewFiles;
  /** Each gets a local branch. Where drafts have no branches, they are written to disk and not committed. */
  drafts: { branch: string; message: string; files: NewFiles }[];
}

export interface ProjectView {
  /** The base branch's files, with any unsaved edits. */
  files: ProjectFiles;
  posts: { post: Post; slug: string; state: PostState; branch?: string }[];
  /** The paths in the folders of posts that the base branch or a discarded draft once had. */
  removed: Set<string>;
}

/** Adds many posts at once, as an import does. It never pushes, and the writer stays on the same branch. */
export async function addPosts(
  plain: Context,
  decide: (view: ProjectView) => Promise<Addition>,
): Promise<{ steps: string[]; commit?: string }> {
  const context = withPush(plain, false);
  let onDisk: NewFiles[] = [];
  const { plan } = await exclusively(context, async () => {
    const planned = await runDecision(context, {
      key: 'add posts',
      async decide(snapshot) {
        const addition = await decide(await viewOf(snapshot));
        const drafts = addition.drafts.map(({ files }) => files);
        onDisk = snapshot.usesBranches
          ? []
          : snapshot.workingTree.isTracked
            ? drafts
            : [addition.files, ...drafts];
        refuseToReplace(snapshot, snapshot.usesBranches ? [] : drafts);
        return changesFor(snapshot, addition);
      },
    });
    for (const [path, content] of onDisk.flatMap((files) => [...files])) {
      planned.plan.steps.push(`write ${path}`);
      if (!context.dryRun)
        applyEdits(
          context.config.root,
          new Map([[path, Buffer.isBuffer(content) ? content : readFileSync(content.from)]]),
        );
    }
    return planned;
  });
  for (const warning of plan.warnings) context.reporter.warn(warning);
  return { steps: plan.steps, commit: plan.landing?.commit };
}

async function viewOf({ config, store, base, workingTree, posts, refs }: RepoSnapshot): Promise<ProjectView> {
  const tree = await store.treeOf(base.latest);
  const removals = await store.removalsOf(
    base.latest,
    STATES.map((state) => folderOf(config, state)),
  );
  const discarded = await store.foldersOf(
    keptRefs(refs, 'discarded').map(({ commit }) => ({ version: commit, folder: config.drafts })),
  );
  const paths = [
    ...removals.map(({ path }) => path),
    ...discarded.flatMap((files) => files.list(config.drafts)),
  ];
  const unsaved = [...workingTree.unsaved].filter((path) => workingTree.isPostFile(path));
  return {
    files: withOverlay(
      await store.filesOf(base.latest),
      new Map(unsaved.map((path) => [path, workingTree.files.read(path) ?? null])),
    ),
    posts: posts.map(({ post, slug, state, branch }) => ({ post, slug, state, branch: branch?.name })),
    removed: new Set(paths.filter((path) => !tree.has(path))),
  };
}

function changesFor(snapshot: RepoSnapshot, { message, files, drafts }: Addition): Changes {
  const { store, workingTree, usesBranches } = snapshot;
  const changes = new Changes(snapshot, false);
  if (!workingTree.isTracked) return changes;
  const entryOf = (content: Buffer | { from: string }): FileEntry =>
    Buffer.isBuffer(content)
      ? store.entryOf(content)
      : { mode: FILE_MODE, id: `file ${content.from}`, content: content.from };
  const commit = (parent: Version, added: NewFiles, text: string): NewCommit => ({
    parents: [parent],
    squashed: [],
    changes: new Map([...added].map(([path, content]) => [path, entryOf(content)])),
    message: text,
    captures: [],
  });
  const added = files.size > 0 ? commit(baseToChange(snapshot), files, message) : undefined;
  if (added) changes.setBase(added);
  if (!usesBranches || drafts.length === 0) return changes;
  const parent = added ?? branchPoint(snapshot, changes);
  for (const draft of drafts)
    changes.setBranch(claimBranch(snapshot, draft.branch), commit(parent, draft.files, draft.message));
  return changes;
}

function refuseToReplace({ workingTree }: RepoSnapshot, drafts: NewFiles[]): void {
  const file = drafts
    .flatMap((files) => [...files.keys()])
    .find((path) => workingTree.files.size(path) !== undefined);
  if (file)
    throw new TalcError({
      file,
      message: 'is in the way of a new draft',
      remedy: 'Nothing was changed. Move it away.',
    });
}
