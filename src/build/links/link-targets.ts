import { posix } from 'node:path';
import { slug as githubSlug } from 'github-slugger';
import { below, joinInside } from '../../fs/paths.js';
import { isMarkdown } from '../../content/find-sources.js';
import { stemOf } from '../../content/slugs.js';
import type { Problem } from '../../diagnostics/problem.js';
import type { PageContext } from '../../template/values.js';
import { decodePath, encodePath, EXTERNAL, siteRoot } from '../address.js';
import { findHeadings } from '../content/table-of-contents.js';
import { FOLDER_OF, listSources, stateOfPath } from '../load-posts.js';
import type { Article, Project } from '../site.js';
import type { Copies } from './copies.js';
import { findEmbeddedFile, findLinkedFile, MEDIA } from '../find-file.js';
import { findLine } from './find-line.js';
import { splitUrl } from './find-links.js';

export interface Target {
  href(page: PageContext): string;
  /** Set when it is a copied file: where that comes from, and where it is in the site. */
  file?: { source: string; path: string };
}

const fold = (name: string): string => name.trim().toLowerCase().normalize();

/** Works out where the links of posts lead. Undefined means that a link stays as it was written. */
export class LinkTargets {
  readonly broken: Problem[] = [];
  readonly #byName: Map<string, Article>;
  #byWikiName?: Map<string, Article>;
  #unpublished?: Set<string>;

  constructor(
    private readonly project: Project,
    private readonly articles: Article[],
    private readonly copies: Copies,
  ) {
    this.#byName = new Map(articles.map((article) => [article.post.name.normalize(), article]));
  }

  ofUrl(url: string, from: Article, tag: string): Target | undefined {
    const [written, suffix] = splitUrl(url);
    // A link made of Liquid or a shortcode is for check to list.
    if (written === '' || EXTERNAL.test(url) || url.includes('%7B')) return undefined;
    const path = decodePath(written);
    if (isMarkdown(path) && tag === 'a') return this.#ofPost(path, suffix, from, url);

    const root = siteRoot(this.project.config);
    const base = root && decodePath(new URL(root).pathname);
    const isAbsolute = path.startsWith('/');
    const local = isAbsolute && base && `${path}/`.startsWith(base) ? `/${path.slice(base.length)}` : path;
    const mayBeFile = (name: string): boolean =>
      /\.\w+$/.test(name) && (tag !== 'a' || !/\.html?$/i.test(name));
    const source = [...new Set([path, local])]
      .filter(mayBeFile)
      .map((name) => findLinkedFile(this.project, from.post, name))
      .find(Boolean);
    const file = source ? this.#copy(source, from) : undefined;
    if (!file && tag !== 'a' && MEDIA.test(path))
      this.#report(
        from,
        url,
        `the file "${path}" does not exist`,
        'Put it beside the post, or correct the name.',
      );

    const inSite =
      file?.path ?? (isAbsolute ? local.slice(1) : joinInside(posix.dirname(from.page.path), path));
    if (inSite === undefined) return undefined;
    const tail = encodePath(inSite.replace(/^\.\/?$/, '')) + suffix;
    const href = (page: PageContext): string =>
      isAbsolute && root && !EXTERNAL.test(page.root)
        ? new URL(root).pathname + tail
        : page.root + tail || './';
    return { href, file };
  }

  /** For `[[name#heading]]`, and for `![[name]]`, which may name a file. */
  ofWikiName(written: string, from: Article): Target | undefined {
    const [name = '', heading] = written.split('#').map((part) => part.trim());
    const source = MEDIA.test(name) ? findEmbeddedFile(this.project, from.post, name) : undefined;
    if (source) {
      const file = this.#copy(source, from);
      return { file, href: (page) => page.linkTo(file.path) };
    }
    this.#byWikiName ??= this.#indexWikiNames();
    const article = name === '' ? from : this.#byWikiName.get(fold(name).replace(/\.(md|markdown)$/, ''));
    if (article) return toArticle(article, heading ? `#${anchorFor(article, heading)}` : '');
    const message = this.#isUnpublished(name)
      ? `[[${written}]] links to a draft`
      : `[[${written}]] names no post or file`;
    return this.#report(from, written, message, "Use a published post's title, slug or file name.");
  }

  #ofPost(path: string, suffix: string, from: Article, url: string): Target | undefined {
    const { config } = this.project;
    const candidates = [
      joinInside(posix.dirname(from.post.path), path),
      joinInside(config.published, path),
      joinInside('.', path),
    ];
    for (const candidate of candidates) {
      const state = candidate && stateOfPath(config, candidate);
      const article = state && this.#byName.get(below(config[FOLDER_OF[state]], candidate).normalize());
      if (article)
        return toArticle(
          article,
          suffix.startsWith('#') ? `#${anchorFor(article, decodePath(suffix.slice(1)))}` : suffix,
        );
    }
    if (this.copies.sources.has(path.replace(/^\//, ''))) return undefined;
    return this.#isUnpublished(posix.basename(path))
      ? this.#report(from, url, `"${path}" links to a draft`, 'Publish that post, or take the link out.')
      : this.#report(
          from,
          url,
          `"${path}" is not a post of this site`,
          'Correct the path; it counts from this post.',
        );
  }

  #copy(source: string, from: Article): NonNullable<Target['file']> {
    return { source, path: this.copies.addLinked(source, from) };
  }

  #indexWikiNames(): Map<string, Article> {
    // From the weakest claim to the strongest, since later entries replace earlier ones.
    const namesOf: ((article: Article) => string[])[] = [
      ({ post }) => post.aliases,
      ({ slug }) => [slug],
      ({ post }) => [post.title],
      ({ post }) => [stemOf(post), post.name.replace(/\.\w+$/, '')],
    ];
    return new Map(
      namesOf.flatMap((names) =>
        this.articles.flatMap((article) => names(article).map((name) => [fold(name), article] as const)),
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

  #report({ post }: Article, url: string, message: string, remedy: string): undefined {
    this.broken.push({ file: post.path, line: findLine(post, url), message, remedy });
  }
}

function toArticle(article: Article, suffix: string): Target {
  return { href: (page) => page.linkTo(article.page.path) + suffix };
}

/** Takes a heading's id, its text or GitHub's id for it, so that a link works in the editor and on the site. */
function anchorFor({ body }: Article, wanted: string): string {
  const heading = body.html.bytes.includes(` id="${wanted}"`)
    ? undefined
    : findHeadings(String(body.html), 6).find(({ text }) => githubSlug(text) === githubSlug(wanted));
  return encodeURI(Buffer.from(heading?.id ?? wanted).toString());
}
