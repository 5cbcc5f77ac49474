import { escapeHtml } from '../../html/escape-html.js';
import { contextOf, decodePath, EXTERNAL, fileForAddress, siteRoot, urlOf } from '../address.js';
import { textOutput } from '../outputs.js';
import type { Output, Project, Route } from '../site.js';

/** A page at each alias of a post that sends the reader on. */
export function redirectPages(
  { config, diagnostics }: Project,
  routes: Route[],
  isTaken: (path: string) => boolean,
): Output[] {
  const pages = new Map<string, Output>();
  for (const { post, path: target } of routes) {
    // An alias with a space and no slash is Obsidian's: another name for the post, and no address.
    for (const alias of post.aliases.filter((each) => !EXTERNAL.test(each) && !/^[^/]* [^/]*$/.test(each))) {
      const place = {
        file: post.metadataPath,
        line: post.lines.aliases ?? post.lines.redirect_from,
      };
      const path = diagnostics.attempt(() => fileForAddress(decodePath(alias), place));
      if (path === undefined || path === target || pages.get(path)?.source === post.path) continue;
      if (isTaken(path) || pages.has(path)) {
        diagnostics.warn({
          ...place,
          message: `the alias "${alias}" is the address of another page, which stays`,
          remedy: 'Remove the alias.',
        });
        continue;
      }
      const render = (): string => {
        const href = contextOf(config, path).linkTo(target);
        const root = siteRoot(config);
        return redirect(
          escapeHtml(href),
          escapeHtml(root ? root + urlOf(target) : href),
          escapeHtml(post.title),
          config.site.language,
        );
      };
      pages.set(path, textOutput({ path, kind: 'redirect', source: post.path }, render));
    }
  }
  return [...pages.values()];
}

function redirect(href: string, canonical: string, title: string, language = 'en'): string {
  return `<!doctype html>
<html lang="${language}">
<meta charset="utf-8">
<title>${title}</title>
<link rel="canonical" href="${canonical}">
<meta http-equiv="refresh" content="0; url=${href}">
<p><a href="${href}">${title}</a></p>
</html>
`;
}
