import type { Overlay, ProjectFiles } from '../../fs/project-files.js';
import type { Tip } from '../../git/commits.js';
import { POST_BRANCH } from '../../git/refs.js';
import { cleanSlug, stemOf } from '../../content/slugs.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { Entry } from '../entry.js';
import type { Plan } from '../plan.js';
import type { Desk, Edit, Landing, Past } from './desk.js';
import { gitPast } from './git-past.js';
import { landEntries, withUnsaved } from './land-entries.js';
import { readEntries } from './read-entries.js';
import { Transaction } from './transaction.js';
import type { Workspace } from './workspace.js';

/** Posts in git: on branches of their own, or with `workflow: 'commit'` all on the current one. */
export class GitDesk implements Desk {
  readonly currentBranch?: string;
  readonly past: Past;

  private constructor(
    readonly workspace: Workspace,
    readonly files: ProjectFiles,
    readonly entries: Entry[],
    private readonly seen: Map<string, string | undefined>,
  ) {
    this.currentBranch = workspace.repository.branch;
    this.past = gitPast(workspace);
  }

  static async open(workspace: Workspace, seen = new Map<string, string | undefined>()): Promise<GitDesk> {
    const files = await workspace.view((await workspace.baseTip()).tree, true);
    return new GitDesk(workspace, files, await readEntries(workspace, files), seen);
  }

  async begin(branch: string, edits: Overlay, message: string, from?: Entry): Promise<Plan> {
    const { workspace } = this;
    const transaction = this.#transaction();
    let base = await this.#baseTip(!workspace.usesBranches);
    // Unsaved edits to a live post move into its staged copy, and the live post goes back to what is live.
    const originals = from ? [from.post.path, from.post.metadataPath] : [];
    await transaction.capture(originals.filter((path) => base.tree.has(workspace.inRepository(path))));
    if (workspace.usesBranches && !base.commit) {
      base = await workspace.commit(base, base.tree, 'Start the blog');
      await transaction.set(workspace.base, base);
    }
    const target = workspace.usesBranches ? await this.#claim(branch) : workspace.base;
    await transaction.set(
      target,
      await transaction.commit(base, await workspace.withEdits(base.tree, edits), message),
    );
    return this.#landed(await transaction.finish(target));
  }

  async amend(entry: Entry, edit: Edit, message: string): Promise<Plan> {
    const { workspace } = this;
    const transaction = this.#transaction();
    const branch = entry.branch ?? workspace.base;
    const tip = entry.branch ? await transaction.tipOf(branch) : await this.#baseTip();
    const saved = entry.branch ? tip.tree : await withUnsaved(workspace, transaction, tip.tree, entry);
    await transaction.set(
      branch,
      await transaction.commit(
        tip,
        await workspace.withEdits(saved, await edit(await workspace.view(saved))),
        message,
      ),
    );
    return this.#landed(await transaction.finish(entry.branch ? undefined : branch));
  }

  async visit({ branch, post }: Entry): Promise<Plan> {
    const transaction = this.#transaction();
    if (branch === undefined && this.workspace.disk.size(post.path) !== undefined) return transaction.plan;
    const target = branch ?? this.workspace.base;
    const tip = branch ? await transaction.tipOf(branch) : await this.workspace.baseTip();
    await transaction.set(target, tip);
    // Opening a post is no reason to make it public.
    transaction.plan.pushes = [];
    return transaction.finish(target);
  }

  land(landing: Landing): Promise<Plan> {
    return landEntries(this.workspace, this.#transaction(), landing);
  }

  async settle(live: Entry[]): Promise<Plan> {
    const { workspace, currentBranch } = this;
    const { refs, base } = workspace;
    const transaction = this.#transaction();
    await transaction.set(base, await this.#baseTip());
    let target = currentBranch;
    const names = new Set(
      live.flatMap(({ slug, post }) => [slug, stemOf(post)]).flatMap((name) => [name, cleanSlug(name)]),
    );
    for (const branch of [...names].flatMap((name) => [`draft/${name}`, `update/${name}`])) {
      const tips = [refs.local.get(branch) ?? [], refs.remote.get(branch) ?? []].flat();
      const isSpent =
        tips.length > 0 &&
        (await Promise.all(tips.map((commit) => workspace.isSpent(commit)))).every(Boolean);
      if (
        !isSpent ||
        this.entries.some((entry) => entry.branch === branch) ||
        (branch === currentBranch && workspace.status.size > 0)
      )
        continue;
      await transaction.remove(branch);
      if (branch === currentBranch) target = base;
    }
    return transaction.finish(target);
  }

  async withdraw(entry: Entry, branch: string, edit: Edit, message: string): Promise<Plan> {
    const { workspace } = this;
    if (!workspace.usesBranches) return this.amend(entry, edit, message);
    const transaction = this.#transaction();
    const base = await this.#baseTip();
    const saved = await withUnsaved(workspace, transaction, base.tree, entry);
    const edits = await edit(await workspace.view(saved));
    const removals = new Map([...edits].filter(([, bytes]) => bytes === null));
    const withdrawn = await transaction.commit(base, await workspace.withEdits(base.tree, removals), message);
    await transaction.set(workspace.base, withdrawn);
    await transaction.set(
      await this.#claim(branch),
      await transaction.commit(
        withdrawn,
        await workspace.withEdits(saved, edits),
        message.replace(/^\w+/, 'Resume'),
      ),
    );
    return this.#landed(await transaction.finish(workspace.base));
  }

  async drop(entry: Entry, edit: Edit, message: string): Promise<{ plan: Plan; wayBack: string }> {
    const { workspace, currentBranch } = this;
    const { branch, post } = entry;
    const transaction = this.#transaction();
    if (branch !== undefined) {
      const ref = transaction.keep(
        'discarded',
        branch.replace(POST_BRANCH, ''),
        await transaction.tipOf(branch, true),
      );
      await transaction.remove(branch);
      if (branch === currentBranch) await transaction.set(workspace.base, await workspace.baseTip());
      transaction.plan.pushes = transaction.plan.pushes.filter((push) => push.branch === branch);
      return {
        plan: await transaction.finish(branch === currentBranch ? workspace.base : undefined),
        wayBack: `To get it back: git branch ${branch} ${ref}`,
      };
    }

    const base = await this.#baseTip();
    const removals = await edit(workspace.disk.size(post.path) === undefined ? this.files : workspace.disk);
    const paths = [...removals.keys()];
    const onDisk = paths.flatMap((path) =>
      workspace.disk.size(path) === undefined ? [] : [[path, workspace.disk.read(path) ?? null] as const],
    );
    await transaction.capture(paths);
    const kept = await workspace.commit(
      base,
      await workspace.withEdits(base.tree, new Map(onDisk)),
      message.replace(/^\w+/, 'Keep'),
    );
    const ref = transaction.keep('discarded', cleanSlug(entry.slug) || 'post', kept);
    const tip = await transaction.commit(base, await workspace.withEdits(base.tree, removals), message);
    if (tip !== base) await transaction.set(workspace.base, tip);
    const quoted = paths.map((path) => `'${path.replaceAll("'", "'\\''")}'`).join(' ');
    return {
      plan: await transaction.finish(tip === base ? undefined : workspace.base),
      wayBack: `To get it back: git restore --source ${ref} -- ${quoted}`,
    };
  }

  #transaction(): Transaction {
    return new Transaction(this.workspace, this.entries, this.seen);
  }

  #baseTip(mayPush = true): Promise<Tip> {
    return this.workspace.baseTip(mayPush && this.workspace.context.config.git.push);
  }

  #landed(plan: Plan): Plan {
    const branch = this.workspace.base;
    const commit = plan.refs.find(({ ref }) => ref === `refs/heads/${branch}`)?.to;
    return commit ? { ...plan, landing: { branch, commit } } : plan;
  }

  /** A name for a new branch. One that is left over from a published post may be used again. */
  async #claim(branch: string): Promise<string> {
    const { refs } = this.workspace;
    for (const commit of [refs.local.get(branch) ?? [], refs.remote.get(branch) ?? []].flat()) {
      const isFree =
        !this.entries.some((entry) => entry.branch === branch) && (await this.workspace.isSpent(commit));
      if (!isFree)
        throw new TalcError({
          message: `the branch ${branch} exists already`,
          remedy: `Go on with it (git switch ${branch}), rename it, or choose another title.`,
        });
    }
    return branch;
  }
}
