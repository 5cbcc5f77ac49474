import { posix } from 'node:path';
import { stemOf } from '../../content/slugs.js';
import type { Diagnostics } from '../../diagnostics/diagnostics.js';
import type { Problem } from '../../diagnostics/problem.js';
import { joinInside } from '../../fs/paths.js';
import { readText } from '../../fs/read-text.js';
import { contextOf, decodePath, localUrl, siteRoot, splitUrl } from '../address.js';
import { lineOfLink } from '../links/find-line.js';
import { isIgnored } from '../links/ignored-links.js';
import { listSources } from '../load-posts.js';
import type { Site } from '../site.js';

export interface PageScan {
  urls: string[];
  ids: Set<string>;
}

/** Follows the links of posts and of templates through the planned site. */
export function checkLinks(site: Site, scans: Map<string, PageScan>, diagnostics: Diagnostics): void {
  const findFault = faultFinder(site, scans);
  // A post's text may be shown on other pages too, where its links are not a template's.
  const inPosts = new Set<string>();
  for (const post of site.posts) {
    const page = contextOf(site.config, post.path);
    for (const { url } of post.body.summary.links) inPosts.add(lastPart(url));
    for (const { written, line, href } of post.links) {
      const url = href(page);
      const fault = findFault(url, post.path, written);
      if (!fault) continue;
      inPosts.add(lastPart(url));
      if (isIgnored(site.config, written) || isIgnored(site.config, url)) continue;
      diagnostics.error({ file: post.post.path, line: lineOfLink(post, written, line), ...fault });
    }
  }

  const reported = new Set<string>();
  for (const [path, { urls }] of scans) {
    const page = site.outputs.get(path);
    if (!page || page.kind === 'asset') continue;
    for (const url of urls) {
      const fault = reported.has(url) ? undefined : findFault(url, path);
      if (!fault || isIgnored(site.config, url)) continue;
      const place = findInTemplates(site, url);
      if (!place && inPosts.has(lastPart(url))) continue;
      reported.add(url);
      diagnostics.error({
        ...(place ?? { file: page.source }),
        message: `${fault.message} (on ${path})`,
        remedy: fault.remedy,
      });
    }
  }
}

function faultFinder(
  site: Site,
  scans: Map<string, PageScan>,
): (url: string, from: string, shown?: string) => Problem | undefined {
  const root = siteRoot(site.config);
  const base = root ? decodePath(new URL(root).pathname) : '/';
  const drafts = new Set(listSources(site, 'draft').map(stemOf));

  function findTarget(path: string, from: string): string | undefined {
    if (path === '') return from;
    if (path.startsWith('/') && !`${path}/`.startsWith(base)) return undefined;
    const inside = path.startsWith('/')
      ? joinInside(path.slice(base.length) || '.')
      : joinInside(posix.dirname(from), path);
    if (inside === undefined) return undefined;
    return [inside, posix.join(inside, 'index.html'), `${inside}.html`].find((each) =>
      site.outputs.has(each),
    );
  }

  return (url, from, shown = url) => {
    const local = localUrl(url, root);
    // A link made of Liquid or a shortcode is listed as such.
    if (local === undefined || url.includes('%7B')) return undefined;
    const [written, suffix] = splitUrl(local);
    const path = decodePath(written);
    const target = findTarget(path, from);
    if (target === undefined) {
      const name = posix.basename(path.replace(/\/index\.html$/, '')).replace(/\.\w+$/, '');
      return drafts.has(name)
        ? {
            message: `"${decodePath(shown)}" links to a draft`,
            remedy: 'Publish that post, or take the link out.',
          }
        : {
            message: `"${decodePath(shown)}" leads to nothing in the site`,
            remedy: 'Correct the link, or add the file.',
          };
    }
    const fragment = /#(.*)/s.exec(suffix)?.[1] ?? '';
    const anchor = decodePath(fragment);
    const ids = scans.get(target)?.ids;
    // A redirect hands the fragment on to its post.
    const isRedirect = site.outputs.get(target)?.kind === 'redirect';
    if (!ids || isRedirect || /^(|top|:~:.*)$/i.test(anchor) || ids.has(anchor) || ids.has(fragment))
      return undefined;
    return { message: `${target} has no anchor "#${anchor}"`, remedy: 'Use the id of one of its headings.' };
  };
}

function findInTemplates(
  { config, files, diagnostics }: Site,
  url: string,
): Pick<Problem, 'file' | 'line'> | undefined {
  const { directories, partials, templates } = config.pages;
  const named = directories.flatMap((directory) =>
    templates.map(({ template }) => posix.join(directory, template)),
  );
  const others = [...directories, partials ?? '.']
    .filter((folder) => folder !== '.')
    .flatMap((folder) => files.list(folder))
    .filter((path) => /\.(html?|njk|j2|jinja2?)$/i.test(path));
  const written = url.replace(/^(\.\.\/)+/, '');
  for (const file of [...named, ...others]) {
    const lines = (readText(files, file, (problem) => diagnostics.warn(problem)) ?? '').split('\n');
    const index = lines.findIndex((text) =>
      [`"${written}`, `'${written}`, `>${written}`, `}${written}`, `=${written}`].some((each) =>
        text.includes(each),
      ),
    );
    if (index !== -1) return { file, line: index + 1 };
  }
  return undefined;
}

/** What is left of an author's URL once Talc has rewritten the way there. */
function lastPart(url: string): string {
  const [path, suffix] = splitUrl(url);
  return decodePath(posix.basename(path) + suffix);
}
