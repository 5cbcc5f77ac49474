import { posix } from 'node:path';
import type { Element, Root } from 'hast';
import { cleanSlug } from '../content/slugs.js';
import { attribute, findAll, onlyChild, replaceElements, roleOf } from './convert/tree.js';
import type { LinkTargets } from './link-targets.js';
import { MediaError } from './media/download.js';
import type { MediaStore, StoredFile } from './media/media-store.js';
import { hasMediaExtension } from './media/media-type.js';
import { isOnUnknownSite, lastSegment, parseUrl, parseWebUrl, withoutUnknownSite } from './urls.js';

const MEDIA_ATTRIBUTES: Record<string, string[]> = { img: ['src'], audio: ['src'], video: ['src', 'poster'] };
const UNSAFE_SCHEME = /^(javascript|vbscript|data|blob):$/;
const DOCUMENT = /\.(docx?|xlsx?|pptx?|od[tsp]|zip|gz|epub|key|csv|txt)$/i;

/** Rewrites the links of one post, and gathers the files that go into its folder. */
export class PostLinks {
  /** By their names in the folder. */
  readonly files = new Map<string, StoredFile>();
  /** Whether a later run could bring more of its files. */
  isIncomplete = false;

  constructor(
    private readonly base: string,
    private readonly targets: LinkTargets,
    private readonly media: MediaStore,
    private readonly losses: Set<string>,
  ) {}

  async rewrite(tree: Root): Promise<void> {
    replaceElements(tree, (node) =>
      node.tagName === 'a' && this.#isPointless(node) ? node.children : undefined,
    );
    const wanted: { node: Element; key: string; url: string }[] = [];
    for (const node of findAll(tree, () => true)) {
      const file = node.tagName === 'a' && !roleOf(node) ? this.#rewriteLink(node) : undefined;
      if (file) wanted.push({ node, key: 'href', url: file });
      for (const key of MEDIA_ATTRIBUTES[node.tagName] ?? [])
        if (attribute(node, key)) wanted.push({ node, key, url: attribute(node, key) });
      if (node.tagName === 'iframe' || node.tagName === 'track')
        node.properties.src = withoutUnknownSite(this.#absolute(attribute(node, 'src')));
    }
    // All are asked for at once, but named in order, so that the names do not depend on the network.
    await Promise.all(wanted.map(({ url }) => this.media.get(this.#absolute(url))));
    for (const { node, key, url } of wanted) node.properties[key] = await this.bring(url);
  }

  /** A file's name in the post's folder, or its old address if it cannot be had. */
  async bring(written: string): Promise<string> {
    const url = this.#absolute(written);
    const result = await this.media.get(url);
    if (result && !(result instanceof MediaError))
      return this.#nameFor(result) + (/\.pdf(#.*)/.exec(url)?.[1] ?? '');
    const address = withoutUnknownSite(url);
    if (result) this.losses.add(`${address.slice(0, 200)} stays a link: ${result.message}`);
    this.isIncomplete = true;
    return address;
  }

  #absolute(url: string): string {
    return parseUrl(url, this.base)?.href ?? url;
  }

  /** A link that would run code, or that leads from an image to the same image. */
  #isPointless(link: Element): boolean {
    const url = parseUrl(attribute(link, 'href'), this.base);
    if (!url || roleOf(link)) return false;
    if (UNSAFE_SCHEME.test(url.protocol)) {
      this.losses.add(`a ${url.protocol} link`);
      return true;
    }
    const image = onlyChild(link);
    if (image?.tagName !== 'img') return false;
    const isSame =
      this.media.original(url.href) === this.media.original(this.#absolute(attribute(image, 'src')));
    return isSame || this.targets.uploadAt(url) !== undefined || url.searchParams.has('attachment_id');
  }

  /** Gives the address of a file to bring, if the link leads to one. */
  #rewriteLink(link: Element): string | undefined {
    const written = attribute(link, 'href');
    const url = written.startsWith('#') ? undefined : parseWebUrl(written, this.base);
    if (!url) return undefined;
    const target = this.targets.postAt(url);
    if (target?.isLive) {
      const fragment = this.targets.hasAnchor(target, url.hash.slice(1)) ? url.hash : '';
      link.properties.href = posix.join('..', target.name) + fragment;
      return undefined;
    }
    const upload = this.targets.uploadAt(url);
    const isOwn = this.targets.isOwn(url);
    if (upload ? hasMediaExtension(upload) : isOwn && hasMediaExtension(lastSegment(url)))
      return upload ?? url.href;

    const tracking = [...url.searchParams.keys()].filter((name) => name.startsWith('utm_'));
    for (const name of tracking) url.searchParams.delete(name);
    // An address that needs no change stays as its writer typed it.
    const address = /^https?:/i.test(written) && tracking.length === 0 ? written : url.href;
    link.properties.href = withoutUnknownSite(address);
    if (target)
      this.losses.add(`a link to "${target.post.title}", which is not live, still leads to the old site`);
    else if (isOwn && DOCUMENT.test(url.pathname))
      this.losses.add(`${withoutUnknownSite(url.href)} stays a link: it is not a media file`);
    else if (isOnUnknownSite(url.href) && url.pathname !== '/')
      this.losses.add(`the link to ${url.pathname} leads to no post`);
    return undefined;
  }

  #nameFor(file: StoredFile): string {
    const { name, ext } = posix.parse(file.url.startsWith('data:') ? '' : lastSegment(parseUrl(file.url)));
    const extension = file.extensions.find((each) => `.${each}` === ext.toLowerCase()) ?? file.extensions[0];
    const stem = cleanSlug(name.slice(0, 60)) || 'image';
    // A file named cover would become the post's cover.
    for (let number = stem === 'cover' ? 2 : 1; ; number++) {
      const candidate = `${stem}${number > 1 ? `-${number}` : ''}.${extension}`;
      if ((this.files.get(candidate) ?? file).path !== file.path) continue;
      this.files.set(candidate, file);
      return candidate;
    }
  }
}
