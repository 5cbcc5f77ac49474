import type { Diagnostics } from '../../diagnostics/diagnostics.js';
import { findPlaceholders } from '../../html/placeholders.js';
import { findLine, proseLines } from '../links/find-line.js';
import { findLinks } from '../links/find-links.js';
import type { Article } from '../site.js';

/** What builds, but is probably not what its author meant. */
export function checkProse({ post, body }: Article, diagnostics: Diagnostics): void {
  const file = post.path;
  for (const { tag, url, markup, isMain } of findLinks(String(body.html))) {
    // In HTML an empty alt says "decoration"; in Markdown it is only what is left when nothing was written.
    const isDescribed =
      /\salt\s*=\s*("\s*[^"\s]|'\s*[^'\s]|[^\s"'])/i.test(markup) ||
      (/\salt\b/i.test(markup) && post.prose.body.includes(markup));
    if (tag !== 'img' || !isMain || isDescribed) continue;
    const name = [...findPlaceholders(url)][0]?.target ?? url;
    diagnostics.warn({
      file,
      line: findLine(post, name),
      message: `the image "${name.slice(0, 100)}" has no alt text`,
      remedy: 'Describe it between the square brackets.',
    });
  }

  if (!/^ {0,3}#+[^\s#]|\{[%{]/m.test(post.prose.body)) return;
  const firstLine = post.prose.text.endsWith(post.prose.body)
    ? post.prose.text.slice(0, -post.prose.body.length).split('\n').length
    : 1;
  for (const [index, text] of proseLines(post)
    .slice(firstLine - 1)
    .entries()) {
    const line = firstLine + index;
    const heading = /^ {0,3}(#{1,6})([^\s#].{0,40})/.exec(text);
    if (heading) {
      const message = `"${heading[0].trim()}" is not a heading here, though the original Talc took it for one`;
      diagnostics.warn({
        file,
        line,
        message,
        remedy: `Write "${heading[1]} ${heading[2]}" for a heading, or \\# for the sign.`,
      });
    }
    for (const [tag] of text.matchAll(/\{%.{0,200}?%\}|(?<!\$)\{\{.{0,200}?\}\}/g)) {
      const kind = /^\{\{[<%]/.test(tag) ? 'shortcode' : 'Liquid tag';
      diagnostics.warn({
        file,
        line,
        message: `the ${kind} ${tag} stays as text`,
        remedy: 'Replace it with Markdown or HTML.',
      });
    }
  }
}
