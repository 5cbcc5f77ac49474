import type { Config } from '../../config/config.js';
import type { Post } from '../../content/post.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import { escapeHtml } from '../../html/escape-html.js';
import { EXTERNAL } from '../../html/external-url.js';
import { contextOf, decodePath, fileForAddress, siteRoot, urlOf } from '../address.js';
import { textOutput } from '../outputs.js';
import type { Output, Project, Route } from '../site.js';
import { oldRedirects, type Redirect } from './old-redirects.js';

/** A page at each alias of a post that sends the reader on, and at each other address that a dialect knows. */
export function redirectPages(
  project: Project,
  routes: Route[],
  isTaken: (path: string) => boolean,
): Output[] {
  const { config, diagnostics } = project;
  const pages = new Map<string, Output>();
  for (const route of routes) {
    const { post, path: target } = route;
    for (const [alias, path] of findAliases(route, diagnostics)) {
      if (path === target || pages.get(path)?.source === post.path) continue;
      if (isTaken(path) || pages.has(path)) {
        diagnostics.warn({
          ...placeOfAliases(post),
          message: `the alias "${alias}" is the address of another page, which stays`,
          remedy: 'Remove the alias.',
        });
        continue;
      }
      pages.set(path, redirectPage(config, { path, target, title: post.title, source: post.path }));
    }
  }
  const old = oldRedirects(project, routes, (path) => isTaken(path) || pages.has(path));
  return [...pages.values(), ...old.map((redirect) => redirectPage(config, redirect))];
}

/** The files that ask to redirect to a post. `redirectPages` reports the aliases that name none. */
export function aliasPaths(route: Route): string[] {
  return findAliases(route, new Diagnostics()).map(([, path]) => path);
}

export function redirectPage(config: Config, { path, target, title, source }: Redirect): Output {
  return textOutput({ path, kind: 'redirect', source }, () => {
    const { href, canonical } = linksTo(config, path, target);
    // The script keeps the fragment, which a refresh drops. The refresh serves those who run no scripts.
    return `<!doctype html>
<html lang="${config.site.language ?? 'en'}">
<meta charset="utf-8">
<title>${escapeHtml(title)}</title>
<link rel="canonical" href="${escapeHtml(canonical)}">
<meta http-equiv="refresh" content="0; url=${escapeHtml(href)}">
<p><a href="${escapeHtml(href)}">${escapeHtml(title)}</a></p>
<script>location.replace(document.links[0].href + (document.links[0].hash ? '' : location.hash))</script>
</html>
`;
  });
}

function linksTo(config: Config, from: string, target: string): { href: string; canonical: string } {
  if (/^(https?:)?\/\//i.test(target)) return { href: target, canonical: target };
  // A file's name may hold a #, so only one after the extension begins a fragment.
  const [, file = target, fragment = ''] = /^(.*?\.html?)(#.*)$/.exec(target) ?? [];
  const href = contextOf(config, from).linkTo(file);
  const root = siteRoot(config);
  return { href: href + fragment, canonical: root ? root + urlOf(file) : href };
}

function findAliases({ post, aliases }: Route, diagnostics: Diagnostics): [alias: string, path: string][] {
  if (aliases) return aliases.map((path) => [path, path]);
  const found: [string, string][] = [];
  for (const alias of post.aliases) {
    // An alias with a space and no slash is Obsidian's: another name for the post, and no address.
    if (EXTERNAL.test(alias) || /^[^/]* [^/]*$/.test(alias)) continue;
    const path = diagnostics.attempt(() => fileForAddress(decodePath(alias), placeOfAliases(post)));
    if (path !== undefined) found.push([alias, path]);
  }
  return found;
}

function placeOfAliases({ metadataPath, lines }: Post): { file: string; line?: number } {
  return { file: metadataPath, line: lines.aliases ?? lines.redirect_from };
}
