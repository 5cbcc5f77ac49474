import { posix } from 'node:path';
import { isUnder, joinInside } from '../fs/paths.js';
import { findPlaceholders, hasPlaceholders, replaceAssets } from '../html/placeholders.js';
import { renderMarkdown } from '../markdown/render-markdown.js';
import { expandIncludes } from '../content/expand-includes.js';
import { isMarkdown } from '../content/find-sources.js';
import type { Post } from '../content/post.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import { decodePath, EXTERNAL } from './address.js';
import type { Project } from './site.js';
import { findEmbeddedFile, findLinkedFile, MEDIA, namedCover } from './find-file.js';
import { findLinks, splitUrl } from './links/find-links.js';

export interface PostFiles {
  /** The Markdown, Publisher's metadata, and all else in the post's own folder. */
  own: string[];
  /** Named from where the post stands, so that they have to move with it. */
  beside: string[];
  /** Named from the top of the project. */
  shared: string[];
}

export type Reference = { kind: 'url' | 'embed' | 'asset'; name: string };

/** What a text refers to that may be a file. A text too broken to render refers to nothing. */
export async function referencesIn(text: string, file: string): Promise<Reference[]> {
  const settings = {
    headingIds: 'none',
    forTheme: false,
    highlight: false,
    math: false,
    alerts: false,
    wikilinks: true,
  } as const;
  const html = await renderMarkdown({ text, settings, file }).catch(
    (error) => (new Diagnostics().record(error), ''),
  );
  const marks = [...findPlaceholders(html)].flatMap(({ kind, target }): Reference[] => {
    const name = target.replace(/[|#].*/, '').trim();
    return kind === 'asset' ? [{ kind, name: target }] : MEDIA.test(name) ? [{ kind: 'embed', name }] : [];
  });
  const urls = findLinks(html).flatMap(({ url }): Reference[] => {
    const name = decodePath(splitUrl(url)[0]);
    return name && !EXTERNAL.test(url) && !hasPlaceholders(url) && !isMarkdown(name)
      ? [{ kind: 'url', name }]
      : [];
  });
  return [...marks, ...urls];
}

/** Every file that belongs to a post or that it uses, of those that exist. */
export async function filesOfPost(where: Pick<Project, 'config' | 'files'>, post: Post): Promise<PostFiles> {
  const { config, files } = where;
  const own = [
    ...new Set([post.path, post.metadataPath, ...(post.folder ? ownFiles(where, post.folder) : [])]),
  ];
  const expanded = new Diagnostics().attempt(() => expandIncludes(files, post, () => {}));
  const references = await referencesIn(expanded?.body ?? post.prose.body, post.path);
  const cover = namedCover(post);
  if (cover) references.push({ kind: 'url', name: cover });
  replaceAssets(JSON.stringify(post.metadata), (name) => (references.push({ kind: 'asset', name }), ''));

  const [beside, shared] = [new Set<string>(expanded?.included.keys()), new Set<string>()];
  for (const { kind, name } of references) {
    const path =
      kind === 'asset'
        ? joinInside(config.assets, name)
        : (kind === 'url' ? findLinkedFile : findEmbeddedFile)(where, post, name);
    if (!path || files.size(path) === undefined) continue;
    (kind === 'embed' ||
    (kind === 'url' && path.normalize() === posix.join(posix.dirname(post.path), name).normalize())
      ? beside
      : shared
    ).add(path);
  }
  const others = (paths: Set<string>): string[] => [...paths].filter((path) => !own.includes(path));
  return { own, beside: others(beside), shared: others(shared) };
}

/** A folder's files, less any other post that lies in it. */
function ownFiles({ files }: Pick<Project, 'files'>, folder: string): string[] {
  const all = files.list(folder);
  const inner = all
    .filter((path) => /\/(index\.(md|markdown)|article\.config\.json)$/.test(path))
    .map((path) => posix.dirname(path))
    .filter((each) => each !== folder);
  return all.filter((path) => !isMarkdown(path) && !inner.some((each) => isUnder(each, path)));
}
