import { posix } from 'node:path';
import { isMarkdown } from '../content/find-sources.js';
import type { Post } from '../content/post.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import { TalcError } from '../diagnostics/problem.js';
import { isUnder, joinInside } from '../fs/paths.js';
import { findPlaceholders, hasPlaceholders, replaceAssets } from '../html/placeholders.js';
import { renderAndScan, type RenderedMarkdown } from '../markdown/render-markdown.js';
import { PLAIN_SETTINGS } from '../markdown/settings.js';
import { decodePath, localUrl, siteRoot, splitUrl } from './address.js';
import { fileOfLink, findEmbeddedFile, MEDIA, namedCover, type WrittenLink } from './find-file.js';
import { expandTexts, type ExpandedText } from './render/expand-text.js';
import type { Project } from './site.js';
import { stateOfPath } from './states.js';

type Where = Pick<Project, 'config' | 'files'>;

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

/** What a text refers to that may be a file. */
export async function referencesIn(text: string, file: string, root?: string): Promise<Reference[]> {
  let rendered: RenderedMarkdown;
  try {
    rendered = await renderAndScan({ text, settings: { ...PLAIN_SETTINGS, wikilinks: true }, file });
  } catch (error) {
    // A text that cannot be rendered must still be saved. The build reports why it cannot.
    if (error instanceof TalcError) return [];
    throw error;
  }
  const placeholders = [...findPlaceholders(rendered.html)].flatMap(({ kind, target }): Reference[] => {
    if (kind === 'asset') return [{ kind, name: target }];
    const name = target.replace(/[|#].*/, '').trim();
    return MEDIA.test(name) ? [{ kind: 'embed', name }] : [];
  });
  const urls = rendered.scan.links.flatMap(({ url, tag }): Reference[] => {
    const name = decodePath(splitUrl(url)[0]);
    const mayBeFile =
      name !== '' && localUrl(url, root) !== undefined && !hasPlaceholders(url) && !isMarkdown(name);
    return mayBeFile ? [{ kind: 'url', name, link: { url, tag } }] : [];
  });
  return [...placeholders, ...urls];
}

/** Every file that belongs to a post or that it uses, of those that exist. That includes its shortcodes' files. */
export async function filesOfPost(where: Where, post: Post): Promise<PostFiles> {
  const { config, files } = where;
  const root = siteRoot(config);
  const own = new Set([post.path, post.metadataPath, ...(post.folder ? ownFiles(where, post.folder) : [])]);
  const beside = new Set<string>();
  const shared = new Set<string>();

  const expanded = await expandAlone(where, post);
  for (const path of expanded?.files ?? []) (stateOfPath(config, path) ? beside : shared).add(path);

  const inText = await referencesIn(expanded?.body ?? post.prose.body, post.path, root);
  for (const reference of [...inText, ...referencesInMetadata(post)]) {
    const { kind, name, link } = reference;
    let path: string | undefined;
    if (kind === 'asset') path = joinInside(config.assets, name);
    else path = link ? fileOfLink(where, post, link, root) : findEmbeddedFile(where, post, name);
    if (!path || files.size(path) === undefined) continue;
    const isRelative =
      kind === 'url' && path.normalize() === posix.join(posix.dirname(post.path), name).normalize();
    (kind === 'embed' || isRelative ? beside : shared).add(path);
  }
  const notOwn = (paths: Set<string>): string[] => [...paths].filter((path) => !own.has(path));
  return { own: [...own], beside: notOwn(beside), shared: notOwn(shared) };
}

/** Expands a post with no site around it. Its problems must not stop a save, and the build reports them. */
async function expandAlone({ config, files }: Where, post: Post): Promise<ExpandedText | undefined> {
  const route = { post, path: 'index.html', state: 'draft', isStandalone: false } as const;
  const texts = await expandTexts({ config, files, diagnostics: new Diagnostics() }, [route]);
  return texts.get(route);
}

function referencesInMetadata(post: Post): Reference[] {
  const references: Reference[] = [];
  const cover = namedCover(post);
  if (cover)
    references.push({ kind: 'url', name: decodePath(splitUrl(cover)[0]), link: { url: cover, tag: 'img' } });
  replaceAssets(JSON.stringify(post.metadata), (name) => {
    references.push({ kind: 'asset', name });
    return '';
  });
  return references;
}

/** A folder's files, less any other post that lies in it. */
function ownFiles({ files }: Where, folder: string): string[] {
  const all = files.list(folder);
  const inner = all
    .filter((path) => /\/(index\.(md|markdown)|article\.config\.json)$/.test(path))
    .map((path) => posix.dirname(path))
    .filter((each) => each !== folder);
  return all.filter((path) => !isMarkdown(path) && !inner.some((each) => isUnder(each, path)));
}
