import { posix } from 'node:path';
import { escapeHtml } from '../../html/escape-html.js';
import { findPlaceholders, hasPlaceholders, type PlaceholderKind } from '../../html/placeholders.js';
import { Html, type PageContext } from '../../template/values.js';
import { encodePath, EXTERNAL } from '../address.js';
import { resolvesLinks } from '../content/markdown-converter.js';
import type { StoredHtml } from '../content/stored-html.js';
import type { Article, Content, Cover, Project } from '../site.js';
import type { Copies } from './copies.js';
import { findCoverFile, IMAGE, namedCover } from '../find-file.js';
import { findLine } from './find-line.js';
import { findLinks, type FoundLink } from './find-links.js';
import { imageMeasurer, type Size } from './image-size.js';
import type { LinkTargets } from './link-targets.js';

type Write = (page: PageContext) => string;

interface Splice {
  start: number;
  end: number;
  write: Write;
}

/** Gives each article its content, with the links in it resolved and the files it uses noted for copying. */
export class ContentLinker {
  readonly #sizeOf: (source: string) => Size | undefined;

  constructor(
    private readonly project: Project,
    private readonly targets: LinkTargets,
    private readonly copies: Copies,
  ) {
    this.#sizeOf = imageMeasurer(project.files);
  }

  link(article: Article): void {
    article.content = this.#content(article.body.html, article);
    article.blocks = article.body.blocks?.map(([name, html]) => [name, this.#content(html, article)]);
    article.cover = this.#cover(article);
  }

  #content(stored: StoredHtml, article: Article): Content {
    const hasLinks = resolvesLinks(this.project.config, article.post) && stored.mayHaveLocalLinks;
    const html = hasLinks || stored.hasPlaceholders ? stored.toString() : '';
    if (html === '') return spliced(stored, []);
    const splices: Splice[] = [];
    for (const { kind, target, start, end } of findPlaceholders(html)) {
      splices.push({ start, end, write: this.#mark(kind, target, html[start - 1] === '/', article) });
    }
    for (const link of hasLinks ? findLinks(html) : []) {
      splices.push(...this.#link(link, article));
    }
    return spliced(stored, splices);
  }

  #mark(kind: PlaceholderKind, written: string, followsSlash: boolean, article: Article): Write {
    const { post } = article;
    if (kind === 'asset') {
      const path = encodePath(
        this.copies.addAsset(written, () => ({
          file: post.path,
          line: findLine(post, `talc:asset:${written}`),
        })),
      );
      return (page) => (followsSlash ? '' : escapeHtml(page.root)) + path;
    }
    const [name = '', label] = written.split('|').map((part) => part.trim());
    const target = this.targets.ofWikiName(name, article);
    if (!target) return () => escapeHtml(`${kind === 'embed' ? '!' : ''}[[${written}]]`);
    const source = target.file?.source;
    if (kind === 'wiki' || !source || !IMAGE.test(source)) {
      return (page) => `<a href="${escapeHtml(target.href(page))}">${escapeHtml(label ?? name)}</a>`;
    }
    // After the bar Obsidian has either a width or the alternative text.
    const width = Number(/^(\d+)(x\d+)?$/.exec(label ?? '')?.[1]);
    const alt = escapeHtml(label && !width ? label : posix.parse(name).name);
    return (page) =>
      `<img src="${escapeHtml(target.href(page))}" alt="${alt}"${sizeAttributes(this.#sizeOf(source), width)} loading="lazy">`;
  }

  #link({ tag, url, start, end, markup, attributesEnd, isMain }: FoundLink, article: Article): Splice[] {
    const isMarked = hasPlaceholders(url);
    const target = isMarked ? undefined : this.targets.ofUrl(url, article, tag);
    const splices: Splice[] = target ? [{ start, end, write: (page) => escapeHtml(target.href(page)) }] : [];
    if (tag !== 'img' || !isMain) return splices;

    const [asset] = isMarked ? findPlaceholders(url) : [];
    const source = asset ? this.copies.sources.get(posix.normalize(asset.target)) : target?.file?.source;
    const write = (): string =>
      (source && !/\s(width|height)\s*=/i.test(markup) ? sizeAttributes(this.#sizeOf(source)) : '') +
      (/\sloading\s*=/i.test(markup) ? '' : ' loading="lazy"');
    return [...splices, { start: attributesEnd, end: attributesEnd, write }];
  }

  #cover(article: Article): Cover | undefined {
    const { post, page } = article;
    const beside = findCoverFile(this.project, post);
    if (beside) {
      // Pages that share a folder would share its assets/cover.png, so there the name says whose it is.
      const { dir, name } = posix.parse(page.path);
      const path = posix.join(dir, 'assets', name === 'index' ? '' : name, posix.basename(beside));
      return {
        path: this.copies.addWhereFree(path, beside),
        isExternal: false,
        size: () => this.#sizeOf(beside),
      };
    }
    const named = this.project.config.links ? namedCover(post) : undefined;
    if (named && EXTERNAL.test(named))
      return /^(https?:)?\/\//i.test(named)
        ? { path: named, isExternal: true, size: () => undefined }
        : undefined;
    const file = named ? this.targets.ofUrl(named, article, 'img')?.file : undefined;
    return file && { path: file.path, isExternal: false, size: () => this.#sizeOf(file.source) };
  }
}

function spliced(stored: StoredHtml, splices: Splice[]): Content {
  if (splices.length === 0) return () => new Html(stored);
  splices.sort((a, b) => a.start - b.start || a.end - b.end);
  return (page) => {
    const html = stored.toString();
    let [result, taken] = ['', 0];
    for (const { start, end, write } of splices) {
      result += html.slice(taken, start) + write(page);
      taken = end;
    }
    return new Html(result + html.slice(taken));
  };
}

function sizeAttributes(size: Size | undefined, width = size?.width): string {
  const shown = width || size?.width;
  return size && shown ? ` width="${shown}" height="${Math.round((size.height * shown) / size.width)}"` : '';
}
