import { randomUUID } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../config/config.js';
import { CONFIG_FILES, loadConfigFile } from '../config/load-config.js';
import { withOverlay, type ProjectFiles } from '../fs/project-files.js';
import type { Post } from '../content/post.js';
import type { Context } from './context.js';
import { look } from './inspect.js';
import { renameFiles } from './posts/move-post.js';
import { allFilesOf, mayInclude } from './posts/post-files.js';
import { sourceIn, textFilesOf } from './posts/read-posts.js';
import { isLive, type PostRef, type RepoSnapshot } from './snapshot/snapshot.js';
import type { Edits } from './store/version.js';

/**
 * The base branch's config and files, with every draft and staged update of every branch, unsaved edits too.
 * Nothing is checked out. A preview calls this again after each change, with `fetch: false`.
 */
export async function readAllDrafts(context: Context): Promise<{ config: Config; files: ProjectFiles }> {
  let { snapshot } = await look(context);
  const config = await baseConfig(context, snapshot);
  // The base branch may keep its posts in other folders.
  if (config !== context.config) ({ snapshot } = await look({ ...context, config, fetch: false }));
  const { store, base, workingTree } = snapshot;
  const isOnBase = workingTree.branch === base.name && base.latest === workingTree.head;
  const edits: Edits = new Map();
  const files = withOverlay(isOnBase ? workingTree.files : await store.filesOf(base.latest), edits);
  for (const ref of snapshot.posts.filter((each) => each.branch || (each.isUnsaved && !isLive(each))))
    for (const [path, bytes] of await filesOfDraft(snapshot, ref, files)) edits.set(path, bytes);
  return { config, files };
}

async function filesOfDraft(
  { config, store, workingTree }: RepoSnapshot,
  { post, branch, live }: PostRef,
  site: ProjectFiles,
): Promise<Edits> {
  const edits: Edits = new Map();
  // A renamed update stands in for its live post, which the build would find only under the same name.
  if (live && live.name !== post.name)
    for (const path of textFilesOf(sourceIn(config, live, 'published'))) edits.set(path, null);
  if (!mayUseFiles(post)) return edits.set(post.path, Buffer.from(post.prose.text));

  const files = branch ? await store.filesOf(branch.latest) : workingTree.files;
  const paths = await allFilesOf(config, files, post);
  const isOthers = (path: string): boolean =>
    !textFilesOf(post).includes(path) &&
    !live &&
    site.read(path)?.equals(files.read(path) ?? Buffer.alloc(0)) === false;
  const clashing = site.size(post.path) === undefined ? paths.filter(isOthers) : [];
  const renamed = await renameFiles(
    config,
    files,
    post,
    clashing,
    (path) => site.size(path) !== undefined || files.size(path) !== undefined,
  );
  for (const path of paths) if (!clashing.includes(path)) edits.set(path, files.read(path) ?? null);
  for (const [path, bytes] of renamed) if (bytes) edits.set(path, bytes);
  return edits;
}

/** Reading a branch's other files takes git calls of its own, which a text that names no file can spare. */
function mayUseFiles({ prose, folder, path, metadataPath }: Post): boolean {
  return (
    folder !== undefined ||
    path !== metadataPath ||
    /\.[a-z\d]{2,5}\b/i.test(prose.text) ||
    mayInclude(prose.text)
  );
}

async function baseConfig(
  { config, reporter }: Context,
  { store, base, workingTree }: RepoSnapshot,
): Promise<Config> {
  const tree = await store.treeOf(base.latest);
  const file = CONFIG_FILES.find((name) => tree.has(name));
  const isCheckedOut = workingTree.branch === base.name && base.latest === workingTree.head;
  const bytes = file && !isCheckedOut ? await store.readFile(base.latest, file) : undefined;
  if (!file || !bytes || (file === config.file && workingTree.files.read(file)?.equals(bytes))) return config;
  // Beside the real one, so that its imports and its folders count from the same place.
  const copy = join(config.root, `.#${randomUUID()}.${file}`);
  writeFileSync(copy, bytes);
  try {
    const loaded = await loadConfigFile(copy, reporter);
    return { ...loaded, file, built: config.built, git: config.git };
  } finally {
    rmSync(copy, { force: true });
  }
}
