import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { withFallback, type ProjectFiles } from '../../fs/project-files.js';
import type { Post } from '../../content/post.js';
import { filesOfPost, type PostFiles } from '../../build/files-of-post.js';
import { folderStateOf, sourceIn } from './read-posts.js';

/** The files of a post, by the build's own rule. A staged copy has those of the live post too. */
export async function postFiles(config: Config, files: ProjectFiles, post: Post): Promise<PostFiles> {
  if (folderStateOf(config, post.path) !== 'updating') return filesOfPost({ config, files }, post);
  const seen = await filesOfPost(
    { config, files: withFallback(files, config.updating, config.published) },
    post,
  );
  const isStaged = (path: string): boolean => files.size(path) !== undefined;
  const live = seen.beside
    .filter((path) => !isStaged(path))
    .map((path) => posix.join(config.published, posix.relative(config.updating, path)));
  const { folder } = sourceIn(config, post, 'published');
  const ofFolder = folder ? files.list(folder).filter((path) => mentions(post, path)) : [];
  return {
    own: seen.own,
    beside: seen.beside.filter(isStaged),
    shared: [...seen.shared, ...live, ...ofFolder],
  };
}

export async function allFilesOf(config: Config, files: ProjectFiles, post: Post): Promise<string[]> {
  const { own, beside, shared } = await postFiles(config, files, post);
  return [...own, ...beside, ...shared];
}

/** The files that a post's text and metadata name, and not those that merely lie in its folder. */
export async function filesNamedBy(config: Config, files: ProjectFiles, post: Post): Promise<string[]> {
  const { beside, shared } = await postFiles(config, files, { ...post, folder: undefined });
  return [...beside, ...shared];
}

/** Those of some files that any of the posts has or uses. */
export async function usedByAny(
  config: Config,
  files: ProjectFiles,
  posts: Post[],
  paths: string[],
): Promise<Set<string>> {
  const used = new Set<string>();
  for (const post of paths.length > 0 ? posts : []) {
    used.add(post.path).add(post.metadataPath);
    // Only a shortcut past the rendering of posts that cannot name the file. An include may name anything.
    const mayUse = (path: string): boolean => mentions(post, path) || path.startsWith(`${post.folder}/`);
    if (paths.some(mayUse) || mayInclude(post.prose.text))
      for (const path of await allFilesOf(config, files, post)) used.add(path);
  }
  return new Set(paths.filter((path) => used.has(path)));
}

/** Whether a text may have an include or a shortcode, which can name files that the text itself does not. */
export function mayInclude(text: string): boolean {
  return /\{[{%]|<include/.test(text);
}

/** Whether a file's name may occur in a post. Its longest plain run is the same however a link encodes it. */
export function mentions(post: Post, path: string): boolean {
  const runs = posix.basename(path).match(/[A-Za-z\d.-]+/g) ?? [];
  const longest = runs.toSorted((a, b) => b.length - a.length)[0] ?? '';
  return post.prose.text.includes(longest) || JSON.stringify(post.metadata).includes(longest);
}
