// Clones and their origin, in memory. Decisions touch nothing, so thousands of them can be tried in seconds.
import { createHash } from 'node:crypto';
import { applyDefaults } from '../../src/config/apply-defaults.js';
import { TalcError } from '../../src/diagnostics/problem.js';
import { isUnder } from '../../src/fs/paths.js';
import { noFiles, withOverlay } from '../../src/fs/project-files.js';
import { noRefs } from '../../src/git/refs.js';
import { changedPaths } from '../../src/git/trees.js';
import { completeChanges } from '../../src/workflow/complete-changes.js';
import { keptRefName } from '../../src/workflow/kept-refs.js';
import { makeSnapshot } from '../../src/workflow/snapshot/read-snapshot.js';
import { History } from '../../src/workflow/store/history.js';
import { newCommitsOf, SQUASHES } from '../../src/workflow/store/version.js';

export const idOf = (bytes) =>
  createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');

/** Every commit and file, and origin's branches. */
export class Server {
  commits = new Map();
  blobs = new Map();
  branches = new Map();
  now = Date.parse('2030-01-01');

  constructor(files) {
    this.branches.set('main', this.commit([], Object.entries(files), 'First'));
  }

  treeOf(commit) {
    return this.commits.get(commit)?.tree ?? new Map();
  }

  read(commit, path) {
    return this.blobs.get(this.treeOf(commit).get(path)?.id);
  }

  /** A change is a file's content, a stored entry, or null. */
  commit(parents, changes, message) {
    const tree = new Map(this.treeOf(parents[0]));
    for (const [path, change] of changes) {
      const content = change?.id ? change.content : change && Buffer.from(change);
      if (content) this.blobs.set(idOf(content), content);
      if (change) tree.set(path, { mode: '100644', id: change.id ?? idOf(content) });
      else tree.delete(path);
    }
    const id = String(this.commits.size + 1).padEnd(40, 'c');
    const trailers = [...message.matchAll(/^(Talc-\w+): (.+)$/gm)].map(([, key, value]) => [key, value]);
    this.commits.set(id, {
      parents: [...new Set(parents)],
      tree,
      message,
      subject: message.split('\n')[0],
      trailers,
    });
    return id;
  }

  /** Stores the new commits of some versions, and gives the id of any of them. */
  store(versions) {
    const ids = new Map();
    const commitOf = (version) => ids.get(version) ?? version;
    for (const commit of newCommitsOf(versions)) {
      const trailers = commit.squashed.map((each) => `\n${SQUASHES}: ${commitOf(each)}`).join('');
      ids.set(commit, this.commit(commit.parents.map(commitOf), commit.changes, commit.message + trailers));
    }
    return commitOf;
  }

  /** The commits that some tips reach, the oldest first. */
  reach(tips) {
    const found = new Set(tips);
    for (const id of found) for (const parent of this.commits.get(id).parents) found.add(parent);
    return [...found].sort((a, b) => parseInt(a) - parseInt(b));
  }

  /** As `git log -c --raw` does, a merge counts only for what differs from all of its parents. */
  fileChanges(tips, paths, kind) {
    return this.reach(tips).flatMap((commit) => {
      const { tree, parents } = this.commits.get(commit);
      const before = (parents.length > 0 ? parents : ['']).map((parent) => this.treeOf(parent));
      return changedPaths(before[0], tree)
        .filter(
          (path) => paths.some((each) => isUnder(each, path)) && tree.has(path) === (kind === 'written'),
        )
        .filter((path) => before.every((each) => each.get(path)?.id !== tree.get(path)?.id))
        .map((path) => ({
          commit,
          path,
          blob: (tree.get(path) ?? before.at(-1).get(path)).id,
          isAdded: before.every((each) => !each.has(path)),
        }));
    });
  }

  objects = {
    tree: async (commit) => this.treeOf(commit),
    blobs: async (ids) => new Map(ids.map((id) => [id, this.blobs.get(id)])),
    folders: async (wanted) =>
      wanted.map(
        ({ commit, folder }) =>
          new Map(
            [...this.treeOf(commit)].flatMap(([path, { id }]) => (isUnder(folder, path) ? [[path, id]] : [])),
          ),
      ),
    fileChanges: async (...query) => this.fileChanges(...query),
  };
}

export class Clone {
  refs = noRefs();
  branch = 'main';

  constructor(server, settings) {
    Object.assign(this, { server, settings });
    this.refs.local.set('main', server.branches.get('main'));
    this.disk = new Map(
      [...server.treeOf(this.head).keys()].map((path) => [path, server.read(this.head, path)]),
    );
    this.fetch();
  }

  get head() {
    return this.refs.local.get(this.branch);
  }

  get tips() {
    return [...this.refs.local.values(), ...this.refs.remote.values(), ...this.refs.kept.values()];
  }

  fetch() {
    this.refs.remote = new Map(this.server.branches);
  }

  snapshot(push = false) {
    const { server, head, branch, refs, disk } = this;
    const config = applyDefaults(
      { timeZone: 'UTC', slugs: 'unicode', pages: { templates: [] }, git: { ...this.settings, push } },
      '/blog',
    );
    const tree = server.treeOf(head);
    const unsaved = new Set(
      [...tree.keys(), ...disk.keys()].filter(
        (path) => tree.get(path)?.id !== (disk.has(path) ? idOf(disk.get(path)) : undefined),
      ),
    );
    const files = withOverlay(noFiles, new Map(disk));
    const workingTree = {
      isTracked: true,
      files,
      head,
      tree,
      branch,
      unsaved,
      isPostFile: (path) => path.endsWith('.md'),
    };
    const history = new History(
      new Map(
        server
          .reach(this.tips)
          .reverse()
          .map((id) => [id, server.commits.get(id)]),
      ),
    );
    const host = { now: () => (server.now += 1000) };
    return makeSnapshot(
      { config, host },
      { baseName: 'main', hasRemote: true, refs, history, objects: server.objects, workingTree },
    );
  }

  /** Decides, and does what a plan would. */
  async run(decide, push) {
    const { server, refs } = this;
    const snapshot = await this.snapshot(push);
    const changes = completeChanges(snapshot, await decide(snapshot));
    const pushes = [...changes.pushes];
    const versions = [
      ...changes.branches.values(),
      ...pushes.map(([, { to }]) => to),
      ...changes.kept.map(({ version }) => version),
    ].filter(Boolean);
    const commitOf = server.store(versions);
    const target = changes.switchTo ?? this.branch;
    const shown = commitOf(changes.onDisk ?? changes.branches.get(target) ?? refs.local.get(target));
    const { unsaved, tree } = snapshot.workingTree;
    const captures = [changes, ...newCommitsOf(versions)].flatMap((each) => each.captures);
    const paths = [...changedPaths(tree, server.treeOf(shown)), ...captures];
    const isLost = (path) =>
      unsaved.has(path) &&
      !captures.includes(path) &&
      this.disk.get(path)?.equals(server.read(shown, path) ?? Buffer.alloc(0)) === false;
    if (paths.some(isLost)) throw new TalcError({ file: paths.find(isLost), message: 'is in the way' });

    for (const [branch, { to, lease }] of pushes) {
      const old = server.branches.get(branch);
      if (old && old !== lease && !(to && server.reach([commitOf(to)]).includes(old)))
        throw new Error(`Origin refuses the push of ${branch}`);
      setOrDelete(server.branches, branch, to && commitOf(to));
      setOrDelete(refs.remote, branch, to && commitOf(to));
    }
    for (const [branch, version] of changes.branches)
      setOrDelete(refs.local, branch, version && commitOf(version));
    for (const ref of changes.forgotten) refs.kept.delete(ref);
    for (const { kind, name, version } of changes.kept)
      refs.kept.set(keptRefName(kind, name, commitOf(version), snapshot.now), commitOf(version));
    for (const path of paths) setOrDelete(this.disk, path, server.read(shown, path));
    this.branch = target;
    return changes;
  }
}

function setOrDelete(map, key, value) {
  if (value) map.set(key, value);
  else map.delete(key);
}
