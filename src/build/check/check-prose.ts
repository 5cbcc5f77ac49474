import { findConflictMarker } from '../../content/conflict-markers.js';
import { COMMENT } from '../../content/formats/yaml.js';
import { PROSE_KEYS } from '../../content/keys.js';
import { textOf } from '../../content/post.js';
import { wallText } from '../../content/time-zone.js';
import { findPlaceholders } from '../../html/placeholders.js';
import { lineOfLink, proseLines } from '../links/find-line.js';
import { bodyHas } from '../post-files/encoded-prose.js';
import type { Project, RenderedPost } from '../site.js';

/** A day, since a date with no zone may be meant in any. */
const CLOCK_TOLERANCE = 24 * 60 * 60 * 1000;

/** Double braces count only around a variable of a site or page, or a filter: TeX and prose have them too. */
const TEMPLATE_TAG =
  /\{%-?\s*[a-z].{0,200}?%\}|\{\{[<%].{0,200}?\}\}|(?<!\$)\{\{-?\s*(?:(?:site|page|post)\.|[^{}|]{1,100}\|\s*[a-z_]{3})[^{}]{0,200}\}\}/g;

type Context = Pick<Project, 'config' | 'diagnostics'>;

/** What builds, but is probably not what its author meant. */
export function checkProse(context: Context, rendered: RenderedPost, now: number): void {
  checkConflict(context, rendered);
  checkDate(context, rendered, now);
  checkComments(context, rendered);
  checkAltTexts(context, rendered);
  checkLines(context, rendered);
}

function checkConflict({ diagnostics }: Context, { post }: RenderedPost): void {
  const line = bodyHas(post.prose, '<<<<<<<') ? findConflictMarker(post.prose.text) : undefined;
  if (line === undefined) return;
  diagnostics.error({
    file: post.path,
    line,
    message: 'holds the markers of a git conflict',
    remedy: 'Keep the text that you want, and delete the lines with <<<<<<<, ======= and >>>>>>>.',
  });
}

function checkDate({ diagnostics }: Context, { post, state, dates }: RenderedPost, now: number): void {
  const date = dates.publish_date;
  if (state !== 'published' || !date || date.instant <= now + CLOCK_TOLERANCE) return;
  diagnostics.warn({
    file: post.metadataPath,
    line: post.lines.publish_date ?? post.lines.date ?? 1,
    message: `is dated ${wallText(date).slice(0, 10)}, in the future, and is live already`,
    remedy: 'To hold it back, take it down with talc unpublish, and then set its time with talc schedule.',
  });
}

function checkComments({ diagnostics }: Context, { post }: RenderedPost): void {
  for (const key of post.format === 'yaml' ? PROSE_KEYS : []) {
    const comment = COMMENT.exec(textOf(post, key) ?? '')?.[0].trim();
    const line = post.lines[key];
    if (comment === undefined || line === undefined) continue;
    // In quotes or in a block it is text to every reader of YAML.
    if (/^[^:]*:\s*(["'|>]|$)/.test(post.prose.text.split('\n', line).at(-1) ?? '')) continue;
    diagnostics.warn({
      file: post.metadataPath,
      line,
      message: `"${comment}" is part of the ${key} here, though other tools take it for a comment`,
      remedy: `Put the ${key} in quotes, or move the comment to a line of its own.`,
    });
  }
}

function checkAltTexts({ diagnostics }: Context, rendered: RenderedPost): void {
  const { post, body } = rendered;
  for (const { attributes, start, end, line } of body.summary.images) {
    const { src, alt } = attributes;
    if (!src || alt?.trim()) continue;
    // In HTML an empty alt says "decoration"; in Markdown it is only what is left when nothing was written.
    if (alt !== undefined && bodyHas(post.prose, body.html.slice(start, end))) continue;
    const name = [...findPlaceholders(src)][0]?.target ?? src;
    diagnostics.warn({
      file: post.path,
      line: lineOfLink(rendered, name, line),
      message: `the image "${name.slice(0, 100)}" has no alt text`,
      remedy: 'Describe it between the square brackets.',
    });
  }
}

/** Syntax of other tools that stays as text here. A dialect reports its own. */
function checkLines({ config, diagnostics }: Context, { post }: RenderedPost): void {
  const { text, body } = post.prose;
  if (config.dialect || !/^ {0,3}#+\p{L}|\{[%{]/mu.test(body)) return;
  const linesAbove = text.endsWith(body) ? text.slice(0, -body.length).split('\n').length - 1 : 0;
  for (const [index, written] of proseLines(post).entries()) {
    if (index < linesAbove) continue;
    const place = { file: post.path, line: index + 1 };
    const [, signs = '', words] = /^ {0,3}(#{1,6})(\p{L}.{0,40})/u.exec(written) ?? [];
    // One sign is a hashtag, unless the site comes from the original Talc.
    if (words && (signs.length > 1 || config.slugs === 'classic')) {
      diagnostics.warn({
        ...place,
        message: `"${signs}${words.trim()}" is not a heading here, though the original Talc took it for one`,
        remedy: `Write "${signs} ${words}" for a heading, or \\# for the sign.`,
      });
    }
    for (const [tag] of written.matchAll(TEMPLATE_TAG)) {
      const isShortcode = /^\{\{[<%]/.test(tag);
      if (isShortcode && config.shortcodes !== undefined) continue;
      diagnostics.warn({
        ...place,
        message: `the ${isShortcode ? 'shortcode' : 'Liquid tag'} ${tag} stays as text`,
        remedy: isShortcode ? 'Set shortcodes: true in the config.' : 'Replace it with Markdown or HTML.',
      });
    }
  }
}
