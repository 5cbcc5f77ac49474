import { posix } from 'node:path';
import { isUnder, joinInside } from '../fs/paths.js';
import { findPlaceholders, hasPlaceholders, replaceAssets } from '../html/placeholders.js';
import { renderMarkdown } from '../markdown/render-markdown.js';
import { expandIncludes } from '../content/expand-includes.js';
import { isMarkdown } from '../content/find-sources.js';
import type { Post } from '../content/post.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import { decodePath, localUrl, siteRoot, splitUrl } from './address.js';
import type { Project } from './site.js';
import { fileOfLink, findEmbeddedFile, MEDIA, namedCover, type WrittenLink } from './find-file.js';
import { scanHtml } from '../html/scan-html.js';

export interface PostFiles {
  /** The Markdown, Publisher's metadata, and all else in the post's own folder. */
  own: string[];
  /** Named from where the post stands, so that they have to move with it. */
  beside: string[];
  /** Named from the top of the project. */
  shared: string[];
}

export interface Reference {
  kind: 'url' | 'embed' | 'asset';
  /** The decoded path. */
  name: string;
  /** For a URL: the link as it is written, which may be a full address. */
  link?: WrittenLink;
}

/** What a text refers to that may be a file. A text too broken to render refers to nothing. */
export async function referencesIn(text: string, file: string, root?: string): Promise<Reference[]> {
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
  const placeholders = [...findPlaceholders(html)].flatMap(({ kind, target }): Reference[] => {
    const name = target.replace(/[|#].*/, '').trim();
    return kind === 'asset' ? [{ kind, name: target }] : MEDIA.test(name) ? [{ kind: 'embed', name }] : [];
  });
  const urls = scanHtml(html).links.flatMap(({ url, tag }): Reference[] => {
    const name = decodePath(splitUrl(url)[0]);
    const isLocal = localUrl(url, root) !== undefined;
    return name && isLocal && !hasPlaceholders(url) && !isMarkdown(name)
      ? [{ kind: 'url', name, link: { url, tag } }]
      : [];
  });
  return [...placeholders, ...urls];
}

/** Every file that belongs to a post or that it uses, of those that exist. */
export async function filesOfPost(where: Pick<Project, 'config' | 'files'>, post: Post): Promise<PostFiles> {
  const { config, files } = where;
  const root = siteRoot(config);
  const own = [
    ...new Set([post.path, post.metadataPath, ...(post.folder ? ownFiles(where, post.folder) : [])]),
  ];
  const expanded = new Diagnostics().attempt(() => expandIncludes(files, post, () => {}));
  const references = await referencesIn(expanded?.body ?? post.prose.body, post.path, root);
  const cover = namedCover(post);
  if (cover)
    references.push({ kind: 'url', name: decodePath(splitUrl(cover)[0]), link: { url: cover, tag: 'img' } });
  replaceAssets(JSON.stringify(post.metadata), (name) => (references.push({ kind: 'asset', name }), ''));

  const [beside, shared] = [new Set<string>(expanded?.included.keys()), new Set<string>()];
  for (const { kind, name, link } of references) {
    const path =
      kind === 'asset'
        ? joinInside(config.assets, name)
        : link
          ? fileOfLink(where, post, link, root)
          : findEmbeddedFile(where, post, name);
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
