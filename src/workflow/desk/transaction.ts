import { resolve } from 'node:path';
import type { Overlay } from '../../fs/project-files.js';
import type { Tip } from '../../git/commits.js';
import type { RefMove } from '../../git/refs.js';
import { isAncestor, readStatus } from '../../git/repository.js';
import { changedPaths, type Tree } from '../../git/trees.js';
import { TalcError } from '../../diagnostics/problem.js';
import { filesOfPost } from '../../build/files-of-post.js';
import { stateOfPath } from '../../build/load-posts.js';
import { commitMessage } from '../commit-message.js';
import { titleOf, type Entry } from '../entry.js';
import { emptyPlan, type Plan } from '../plan.js';
import { fingerprintOf, planCheckout } from './plan-checkout.js';
import { detachedHead, type Workspace } from './workspace.js';

/** Gathers what one command does to branches, and turns that into a plan. */
export class Transaction {
  readonly plan = emptyPlan();
  /** Each branch's new tip; undefined for one that goes. */
  readonly #tips = new Map<string, Tip | undefined>();
  readonly #captured = new Map<string, string | undefined>();
  #savedHead?: Tip;

  constructor(
    private readonly workspace: Workspace,
    private readonly entries: Entry[],
    /** The remote tips that an earlier attempt saw. What was pushed since is not the author's to publish unseen. */
    private readonly seen: Map<string, string | undefined>,
  ) {}

  async commit(from: Tip, tree: Tree, message: string, otherParents: string[] = []): Promise<Tip> {
    const paths = changedPaths(from.tree, tree);
    if (paths.length === 0 && otherParents.length === 0) return from;
    const lines = paths.map((path) => `\n  ${tree.has(path) ? 'write' : 'remove'} ${path}`);
    this.plan.steps.push(`commit: ${message.split('\n')[0]}${lines.join('')}`);
    return this.workspace.commit(from, tree, message, otherParents);
  }

  /** The unsaved state of some project files. The plan may then replace them, so it has to go into a commit. */
  async capture(paths: string[]): Promise<Overlay> {
    const { workspace } = this;
    const { tree } = await workspace.head();
    const unsaved = new Map<string, Buffer | null>();
    for (const name of paths) {
      const path = workspace.inRepository(name);
      // An ignored file counts only among the posts, never in a place such as node_modules.
      const isIgnoredPost = !tree.has(path) && stateOfPath(workspace.context.config, name) !== undefined;
      const bytes = workspace.status.has(path) || isIgnoredPost ? workspace.disk.read(name) : undefined;
      if (!bytes && !workspace.status.has(path)) continue;
      unsaved.set(name, bytes ?? null);
      this.#captured.set(path, bytes && fingerprintOf(bytes));
    }
    return unsaved;
  }

  /** The files of some posts in the working tree, and those that were deleted from their own folders. */
  async filesOnDisk(entries: Entry[]): Promise<string[]> {
    const { context, disk, status, repository } = this.workspace;
    const present = entries.filter(({ post }) => disk.size(post.path) !== undefined);
    const files = await Promise.all(
      present.map(({ post }) => filesOfPost({ config: context.config, files: disk }, post)),
    );
    const deleted = [...status]
      .filter(([, state]) => state.includes('D'))
      .map(([path]) => path.slice(repository.prefix.length));
    const ownDeleted = deleted.filter((path) =>
      present.some(({ post }) => post.folder && path.startsWith(`${post.folder}/`)),
    );
    return [...files.flatMap(({ own, beside, shared }) => [...own, ...beside, ...shared]), ...ownDeleted];
  }

  /** HEAD, with a commit for the unsaved edits of the posts whose branch this is. */
  async savedHead(): Promise<Tip> {
    if (this.#savedHead) return this.#savedHead;
    const { workspace } = this;
    const own = this.entries.filter(
      ({ branch }) => branch !== undefined && branch === workspace.repository.branch,
    );
    const head = await workspace.head();
    const tree = await workspace.withEdits(head.tree, await this.capture(await this.filesOnDisk(own)));
    return (this.#savedHead = await this.commit(head, tree, commitMessage('Save', own.map(titleOf))));
  }

  /** A post's branch with all there is of it: local, remote and unsaved. */
  async tipOf(branch: string, pin = false): Promise<Tip> {
    const { refs, repository } = this.workspace;
    if (pin && !this.seen.has(branch)) this.seen.set(branch, refs.remote.get(branch));
    const local = branch === repository.branch ? (await this.savedHead()).commit : refs.local.get(branch);
    return this.workspace.join(branch, local, (pin ? this.seen : refs.remote).get(branch));
  }

  async set(branch: string, tip: Tip): Promise<void> {
    const { refs, context, git } = this.workspace;
    const remote = refs.remote.get(branch);
    this.#tips.set(branch, tip);
    if (!context.config.git.push || !tip.commit || tip.commit === remote) return;
    // A spent branch of the same name may be replaced; nothing else ever is.
    const isLeftOver = remote && refs.kept.has(remote) && !(await isAncestor(git, remote, tip.commit));
    this.plan.pushes.push({ branch, to: tip.commit, lease: isLeftOver ? remote : undefined });
  }

  async remove(branch: string): Promise<void> {
    const { refs, context } = this.workspace;
    const remote = refs.remote.get(branch);
    const elsewhere = this.#otherWorktree(branch);
    if (elsewhere) {
      const edited = await readStatus(this.workspace.git.at(elsewhere));
      const entry = this.entries.find(
        (each) => each.branch === branch && edited.has(this.workspace.inRepository(each.post.path)),
      );
      if (entry)
        throw new TalcError({
          file: entry.post.path,
          message: `has unsaved edits in the worktree ${elsewhere}`,
          remedy: 'Run the command there.',
        });
      this.plan.warnings.push({ message: `${branch} stays, since it is checked out in ${elsewhere}` });
    } else {
      this.#tips.set(branch, undefined);
    }
    if (!context.config.git.push || !remote) return;
    if (!this.seen.has(branch) || this.seen.get(branch) === remote)
      this.plan.pushes.push({ branch, lease: remote });
    else
      this.plan.warnings.push({
        message: `${branch} gained commits meanwhile, which are not published`,
        remedy: 'The branch stays on the remote.',
      });
  }

  /** Keeps a commit reachable for good, and gives the ref that does so. */
  keep(kind: string, name: string, { commit = '' }: Tip): string {
    const ref = `refs/talc/${kind}/${name}/${commit.slice(0, 8)}`;
    this.plan.refs.push({ ref, to: commit });
    return ref;
  }

  /** Completes the plan. It ends on `target`, or else where it began. */
  async finish(target = this.workspace.repository.branch): Promise<Plan> {
    const { workspace, plan } = this;
    const { refs, repository, base } = workspace;
    const current = repository.branch;
    if (target !== current) await this.#leave(current);

    for (const [branch, tip] of this.#tips) {
      const move: RefMove = { ref: `refs/heads/${branch}`, from: refs.local.get(branch), to: tip?.commit };
      if (move.from === move.to) continue;
      plan.refs.push(move);
      plan.steps.push(`${!move.to ? 'delete' : move.from ? 'move' : 'create'} branch ${branch}`);
      const elsewhere = this.#otherWorktree(branch);
      if (elsewhere && tip?.commit) {
        const git = workspace.git.at(elsewhere);
        const worktree = {
          git,
          branch,
          tree: (await workspace.tipAt(move.from)).tree,
          status: await readStatus(git),
          captured: new Map(),
        };
        plan.checkouts.push(await planCheckout(worktree, branch, { commit: tip.commit, tree: tip.tree }));
      }
    }

    const tip =
      target === undefined
        ? undefined
        : (this.#tips.get(target) ?? (await workspace.tipAt(refs.local.get(target))));
    const elsewhere = target === undefined ? undefined : this.#otherWorktree(target);
    if (elsewhere && target !== base)
      throw new TalcError({
        message: `${target} is checked out in ${elsewhere}`,
        remedy: 'Work on it there.',
      });
    if (tip?.commit && (target !== current || tip.commit !== repository.head || this.#captured.size > 0)) {
      const worktree = {
        git: workspace.git,
        branch: current,
        tree: (await workspace.head()).tree,
        status: workspace.status,
        captured: this.#captured,
      };
      // git allows a branch in one worktree only, so this one is left detached at it.
      plan.checkouts.push(
        await planCheckout(worktree, elsewhere ? undefined : target, { commit: tip.commit, tree: tip.tree }),
      );
      if (target !== current) plan.steps.push(`switch to ${target}`);
    }
    const remote = workspace.context.config.git.remote;
    plan.steps.push(
      ...plan.pushes.map(({ branch, to }) =>
        to ? `push ${branch} to ${remote}` : `delete ${branch} on ${remote}`,
      ),
    );
    return plan;
  }

  async #leave(current: string | undefined): Promise<void> {
    const { head } = this.workspace.repository;
    if (current === undefined) {
      const holders =
        head && (await this.workspace.git.run(['for-each-ref', '--count=1', `--contains=${head}`]));
      if (!holders) throw detachedHead();
    } else if (!this.#tips.has(current)) {
      this.#tips.set(current, await this.savedHead());
    }
  }

  #otherWorktree(branch: string): string | undefined {
    const directory =
      branch === this.workspace.repository.branch ? undefined : this.workspace.refs.worktrees.get(branch);
    return directory && resolve(directory);
  }
}
