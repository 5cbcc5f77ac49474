import { posix } from 'node:path';
import { joinInside } from '../../fs/paths.js';
import { readText } from '../../fs/read-text.js';
import { stemOf } from '../../content/slugs.js';
import type { Diagnostics } from '../../diagnostics/diagnostics.js';
import { contextOf, decodePath, EXTERNAL, siteRoot } from '../address.js';
import { isHtml } from '../build-site.js';
import { decodeEntities } from '../../markdown/plain-text.js';
import { findLine } from '../links/find-line.js';
import { findLinks, splitUrl } from '../links/find-links.js';
import { listSources } from '../load-posts.js';
import { outputOf } from '../outputs.js';
import { noContent, type Page, type Site } from '../site.js';

/** Follows the links of posts and of templates through the planned site. */
export class LinkChecker {
  readonly #anchors = new Map<string, Set<string>>();
  readonly #base: string;

  constructor(
    private readonly site: Site,
    private readonly diagnostics: Diagnostics,
  ) {
    const root = siteRoot(site.config);
    this.#base = root ? decodePath(new URL(root).pathname) : '/';
  }

  checkPosts(): void {
    const reported = new Set(this.site.brokenLinks.map(({ file, line }) => `${file}:${line}`));
    for (const { post, page, content } of this.site.articles) {
      for (const { url } of findLinks(content(contextOf(this.site.config, page.path)).html, true)) {
        const fault = this.#fault(url, page.path);
        if (!fault) continue;
        const line = findLine(post, url) ?? findLine(post, distinctPart(url));
        const isKnown =
          reported.has(`${post.path}:${line}`) &&
          /\.\w+$/.test(splitUrl(url)[0]) &&
          !isHtml(splitUrl(url)[0]);
        if (!isKnown) this.diagnostics.error({ file: post.path, line, ...fault });
      }
    }
  }

  /** Renders the pages with the posts' own text left out, so that what remains is the templates'. */
  checkTemplates(): void {
    const pages = [...this.site.pages.values()].filter(({ path }) => isHtml(path));
    const contents = this.site.articles.map(({ content, blocks }) => ({ content, blocks }));
    for (const article of this.site.articles) Object.assign(article, { content: noContent, blocks: [] });
    const links = pages.map((page) => ({ page, urls: findLinks(page.render(), true).map(({ url }) => url) }));
    for (const [index, article] of this.site.articles.entries()) Object.assign(article, contents[index]);

    const seen = new Set<string>();
    for (const { page, urls } of links) {
      for (const url of urls) {
        const fault = seen.has(url) ? undefined : this.#fault(url, page.path);
        if (!fault) continue;
        seen.add(url);
        this.diagnostics.error({
          ...this.#placeInTemplates(url, page),
          message: `${fault.message} (on ${page.path})`,
          remedy: fault.remedy,
        });
      }
    }
  }

  #fault(url: string, from: string): { message: string; remedy: string } | undefined {
    const root = siteRoot(this.site.config);
    const local = root && url.startsWith(root) ? url.slice(new URL(root).origin.length) : url;
    if (EXTERNAL.test(local) || url.includes('%7B')) return undefined;
    const [written, suffix] = splitUrl(local);
    const path = decodePath(written);
    const isAbsolute = path.startsWith('/');
    const inside =
      isAbsolute && !`${path}/`.startsWith(this.#base)
        ? undefined
        : isAbsolute
          ? joinInside(path.slice(this.#base.length) || '.')
          : joinInside(posix.dirname(from), path);
    const candidates =
      path === ''
        ? [from]
        : inside === undefined
          ? []
          : [inside, posix.join(inside, 'index.html'), `${inside}.html`];
    const target = candidates.find((each) => this.site.pages.has(each) || this.site.copies.has(each));
    if (target === undefined) {
      return this.#isDraft(path)
        ? {
            message: `"${decodePath(url)}" links to a draft`,
            remedy: 'Publish that post, or take the link out.',
          }
        : {
            message: `"${decodePath(url)}" leads to nothing in the site`,
            remedy: 'Correct the link, or add the file.',
          };
    }
    const anchor = decodePath(/#(.*)/s.exec(suffix)?.[1] ?? '');
    if (/^(|top|:~:.*)$/.test(anchor) || !isHtml(target) || this.#anchorsOf(target).has(anchor))
      return undefined;
    return { message: `${target} has no anchor "#${anchor}"`, remedy: 'Use the id of one of its headings.' };
  }

  #isDraft(path: string): boolean {
    const name = posix.basename(path.replace(/\/index\.html$/, '')).replace(/\.\w+$/, '');
    return listSources(this.site, 'draft').some((source) => stemOf(source) === name);
  }

  #anchorsOf(path: string): Set<string> {
    const html = this.#anchors.has(path) ? '' : String(outputOf(this.site, path));
    const ids = [...html.matchAll(/\s(?:id|name)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/gi)].map(
      ([, a, b, c]) => decodeEntities(a ?? b ?? c ?? ''),
    );
    const anchors = this.#anchors.get(path) ?? new Set([...ids, ...ids.map(decodePath)]);
    this.#anchors.set(path, anchors);
    return anchors;
  }

  #placeInTemplates(url: string, page: Page): { file: string; line?: number } {
    const { config, files } = this.site;
    const { directories, partials, templates } = config.pages;
    const named = directories.flatMap((directory) =>
      templates.map(({ template }) => posix.join(directory, template)),
    );
    const others = [...directories, partials ?? '.']
      .filter((folder) => folder !== '.')
      .flatMap((folder) => files.list(folder));
    for (const file of [...named, ...others.filter((path) => /\.(html?|njk|j2|jinja2?)$/i.test(path))]) {
      const index = (readText(files, file, () => {}) ?? '')
        .split('\n')
        .findIndex((text) => text.includes(url.replace(/^(\.\.\/)+/, '')));
      if (index !== -1) return { file, line: index + 1 };
    }
    return { file: page.source };
  }
}

/** What is left of the author's spelling once Talc has rewritten the way there. */
function distinctPart(url: string): string {
  return /#.+|[^/]+\/?$/.exec(url.includes('#') ? url.slice(url.indexOf('#')) : url)?.[0] ?? url;
}
