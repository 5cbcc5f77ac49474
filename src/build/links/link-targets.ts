import { posix } from 'node:path';
import { slug as githubSlug } from 'github-slugger';
import { below, joinInside } from '../../fs/paths.js';
import { isMarkdown } from '../../content/find-sources.js';
import { stemOf } from '../../content/slugs.js';
import type { Problem } from '../../diagnostics/problem.js';
import type { PageContext } from '../../template/values.js';
import { EXTERNAL } from '../../html/external-url.js';
import { basePath, decodePath, encodePath, localUrl, siteRoot, splitUrl, withoutBase } from '../address.js';
import { listSources } from '../load-posts.js';
import { FOLDER_OF, stateOfPath } from '../states.js';
import type { Build, RenderedText } from '../site.js';
import type { Assets } from './assets.js';
import { fileOfLink, findEmbeddedFile, MEDIA, type WrittenLink } from '../find-file.js';
import { isIgnored } from './ignored-links.js';
import { lineOfLink } from './find-line.js';

export interface Target {
  href: (page: PageContext) => string;
  /** Set when it is a copied file: where that comes from, and where it is in the site. */
  file?: { source: string; path: string };
  /** It names a file that has been reported as missing. */
  isMissing?: boolean;
}

/** `broken` is a link that has been reported. Like one with no target, it stays as it was written. */
export type Resolution = Target | 'broken' | undefined;

const fold = (name: string): string => name.trim().toLowerCase().normalize();

/** Works out where the links of posts lead. */
export class LinkTargets {
  readonly broken: Problem[] = [];
  readonly #byName: Map<string, RenderedText>;
  #byWikiName?: Map<string, RenderedText>;
  #unpublished?: Set<string>;

  constructor(
    private readonly project: Build,
    private readonly posts: RenderedText[],
    private readonly assets: Assets,
  ) {
    this.#byName = new Map(posts.map((target) => [target.post.name.normalize(), target]));
  }

  ofUrl(link: WrittenLink, from: RenderedText): Resolution {
    const { url, tag } = link;
    const { config, publicRoot } = this.project;
    const [written, suffix] = splitUrl(localUrl(url, publicRoot) ?? '');
    // A link made of Liquid or a shortcode is for check to list.
    if (written === '' || url.includes('%7B')) return undefined;
    const path = decodePath(written);
    const isFullAddress = EXTERNAL.test(url);
    if (isMarkdown(path) && tag === 'a' && !isFullAddress) return this.#ofPost(path, suffix, from, link);

    const root = siteRoot(config);
    const isAbsolute = path.startsWith('/');
    const local = withoutBase(path, root);
    const source = fileOfLink(this.project, from.post, link, publicRoot);
    // Any other full address may be served by something else on the site's host.
    if (isFullAddress && !source) return undefined;
    const file = source ? this.#copy(source, from) : undefined;
    const inSite = file?.path ?? (isAbsolute ? local.slice(1) : joinInside(posix.dirname(from.path), path));
    // A link may count from the page's address and not from the post's file, as other tools' links do.
    const isServed = inSite !== undefined && this.assets.sources.has(inSite);
    const isMissing = !file && !isServed && tag !== 'a' && MEDIA.test(path);
    if (isMissing)
      this.#report(
        from,
        link,
        `the file "${path}" does not exist`,
        'Put it beside the post, or correct the name.',
      );

    if (inSite === undefined) return undefined;
    const tail = encodePath(inSite.replace(/^\.\/?$/, '')) + suffix;
    const href = (page: PageContext): string =>
      isAbsolute && root && !EXTERNAL.test(page.root) ? basePath(root) + tail : page.root + tail || './';
    return { href, file, isMissing };
  }

  /** For `[[name#heading]]`, and for `![[name]]`, which may name a file. */
  ofWikiName(written: string, from: RenderedText): Resolution {
    const [name = '', heading] = written.split('#').map((part) => part.trim());
    const source = MEDIA.test(name) ? findEmbeddedFile(this.project, from.post, name) : undefined;
    if (source) {
      const file = this.#copy(source, from);
      return { file, href: (page) => page.linkTo(file.path) };
    }
    this.#byWikiName ??= this.#indexWikiNames();
    const target = name === '' ? from : this.#byWikiName.get(fold(name).replace(/\.(md|markdown)$/, ''));
    if (target) return toPost(target, heading ? `#${anchorFor(target, heading)}` : '');
    const remedy = "Use a published post's title, slug or file name.";
    const link = { url: written };
    if (this.#isUnpublished(name)) return this.#report(from, link, `[[${written}]] links to a draft`, remedy);
    const message = `[[${written}]] names no post or file`;
    if (MEDIA.test(name)) return this.#report(from, link, message, remedy);
    // Only a warning, since prose has double brackets of its own, such as C++'s [[noreturn]].
    const { config, diagnostics } = this.project;
    if (!isIgnored(config, `[[${written}]]`))
      diagnostics.warn({ file: from.post.path, line: lineOfLink(from, written), message, remedy });
    return 'broken';
  }

  #ofPost(path: string, suffix: string, from: RenderedText, link: WrittenLink): Resolution {
    const { config } = this.project;
    const candidates = [
      joinInside(posix.dirname(from.post.path), path),
      joinInside(config.published, path),
      joinInside('.', path),
    ];
    for (const candidate of candidates) {
      const state = candidate && stateOfPath(config, candidate);
      // An adopted site has pages outside the folders of the states.
      const name = state
        ? below(config[FOLDER_OF[state]], candidate)
        : posix.relative(`/${config.published}`, `/${candidate}`);
      const target = candidate && this.#byName.get(name.normalize());
      if (target)
        return toPost(
          target,
          suffix.startsWith('#') ? `#${anchorFor(target, decodePath(suffix.slice(1)))}` : suffix,
        );
    }
    if (this.assets.sources.has(path.replace(/^\//, ''))) return undefined;
    return this.#isUnpublished(posix.basename(path))
      ? this.#report(from, link, `"${path}" links to a draft`, 'Publish that post, or take the link out.')
      : this.#report(
          from,
          link,
          `"${path}" is not a post of this site`,
          'Correct the path; it counts from this post.',
        );
  }

  #copy(source: string, from: RenderedText): NonNullable<Target['file']> {
    return { source, path: this.assets.addLinked(source, from) };
  }

  #indexWikiNames(): Map<string, RenderedText> {
    // From the weakest claim to the strongest, since later entries replace earlier ones.
    const namesOf: ((target: RenderedText) => string[])[] = [
      ({ post }) => post.aliases,
      ({ slug }) => [slug],
      ({ post }) => [post.title],
      ({ post }) => [stemOf(post), post.name.replace(/\.\w+$/, '')],
    ];
    return new Map(
      namesOf.flatMap((names) =>
        this.posts.flatMap((target) => names(target).map((name) => [fold(name), target] as const)),
      ),
    );
  }

  #isUnpublished(name: string): boolean {
    const plain = (text: string): string =>
      fold(text)
        .replace(/\.(md|markdown)$/, '')
        .replaceAll(' ', '-');
    this.#unpublished ??= new Set(
      [
        ...listSources(this.project, 'draft'),
        ...listSources(this.project, 'published').filter((source) => !this.#byName.has(source.name)),
      ].map((source) => plain(stemOf(source))),
    );
    return this.#unpublished.has(plain(name));
  }

  #report(from: RenderedText, link: Omit<WrittenLink, 'tag'>, message: string, remedy: string): 'broken' {
    if (!isIgnored(this.project.config, link.url))
      this.broken.push({
        file: from.post.path,
        line: lineOfLink(from, link.url, link.line),
        message,
        remedy,
      });
    return 'broken';
  }
}

function toPost(target: RenderedText, suffix: string): Target {
  return { href: (page) => page.linkTo(target.path) + suffix };
}

/** Takes a heading's id, its text or GitHub's id for it, so that a link works in the editor and on the site. */
function anchorFor({ body }: RenderedText, wanted: string): string {
  const { ids, headings } = body.outline;
  const heading = ids.includes(wanted)
    ? undefined
    : headings.find(({ text }) => githubSlug(text) === githubSlug(wanted));
  return encodeURI(Buffer.from(heading?.id ?? wanted).toString());
}
