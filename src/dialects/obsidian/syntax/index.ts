import { posix } from 'node:path';
import { LIMITS } from '../../../diagnostics/limits.js';
import { TalcError } from '../../../diagnostics/problem.js';
import type { PostContext, RoutedPost, SiteContext } from '../../../shortcodes/context.js';
import { expandShortcodes } from '../../../shortcodes/expand-shortcodes.js';
import { findPosts, publishedPath } from '../../../shortcodes/find-post.js';
import { maskCode } from '../../../shortcodes/mask-code.js';
import { ShortcodeLibrary } from '../../../shortcodes/shortcode-library.js';
import { SourceText, type Replacement } from '../../../shortcodes/source-text.js';
import { layOutBlocks, surroundingsOf } from '../../../shortcodes/surroundings.js';
import type { Syntax } from '../../../shortcodes/syntax.js';
import { findComments } from './comments.js';
import { findPart, replaceBlockIds } from './note-parts.js';

const WIKILINK = /(?<!\\)(!?)\[\[([^[\]\n]+)\]\]/g;
const HIGHLIGHT = /(?<![=\w\\])==(?=[^\s=])([^\n=]*[^\s=])==(?![=\w])/g;
const BLOCK_FRAGMENT = /(?<=\]\([^\s()]{0,500}#)(?:\^|%5E)/gi;
const RELATIVE_DESTINATION = /(?<=\]\(<?)(?![a-z][a-z\d+.-]*:|[/#<])[^\s()]/gi;
const FOOTNOTE_LABEL = /(?<=\[\^)[^\s[\]]+(?=\])/g;

export function createSyntax(site: SiteContext): Syntax {
  const library = new ShortcodeLibrary(site);
  return {
    markers: ['%%', '[[', '^', '==', '#%5', '{{'],
    expand: (source, context) =>
      expandShortcodes(new NoteExpansion(context).run(source), context, { library }),
  };
}

/** The expansion of one note, with the notes that it embeds. */
class NoteExpansion {
  #embeds = 0;
  #embeddedCharacters = 0;

  constructor(private readonly context: PostContext) {}

  run(source: SourceText): SourceText {
    const { context } = this;
    const comments = findComments(source.text);
    const unclosed = comments.find(({ isClosed }) => !isClosed);
    if (unclosed) {
      context.warn({
        line: source.lineAt(unclosed.start),
        message: 'this %% comment is never closed, so the rest of the note is left out',
        remedy: 'Close it with %%.',
      });
    }
    return this.#expand(replaceBlockIds(source.replace(comments), true), context, [`${context.post.path}#`]);
  }

  /** `chain` lists the notes and parts of notes that are being embedded, outermost first. */
  #expand(source: SourceText, note: RoutedPost, chain: string[]): SourceText {
    const marked = replaceInProse(
      replaceInProse(source, BLOCK_FRAGMENT, () => ''),
      HIGHLIGHT,
      (typed) => `<mark>${typed.slice(2, -2)}</mark>`,
    );
    const links = [...maskCode(marked.text).matchAll(WIKILINK)].flatMap(
      ({ 0: whole, 1: bang, index }): Replacement[] => {
        const span = { start: index, end: index + whole.length };
        const link = this.#readLink(marked.text.slice(span.start + (bang ? 3 : 2), span.end - 2), note);
        const embedded = bang ? this.#embed(link, chain, marked.lineAt(index)) : undefined;
        if (embedded === undefined) return bang && !link.target ? [] : [{ ...span, text: writeLink(link) }];
        const { text } = layOutBlocks(SourceText.from(embedded), surroundingsOf(marked.text, span));
        return [{ ...span, text, lineNumbers: text.split('\n').map(() => marked.lineAt(index)) }];
      },
    );
    return marked.replace(links);
  }

  #readLink(written: string, from: RoutedPost): Link {
    const [destination = '', ...label] = written.split(/\\?\|/);
    const [path = '', ...fragments] = destination.split('#').map((part) => part.trim());
    const matches = path === '' ? [from] : findPosts(this.context.site, from, path);
    // Of several notes with one name, Obsidian takes the one nearest the top.
    const [target] = matches.toSorted(
      (a, b) => a.post.path.split('/').length - b.post.path.split('/').length,
    );
    return { path, target, fragment: fragments.at(-1), label: label.join(' ') || undefined };
  }

  /** Undefined where there is nothing to embed, and a link has to do. */
  #embed({ target, fragment = '' }: Link, chain: string[], line: number): string | undefined {
    const { context } = this;
    if (!target || target.isDraft) return undefined;
    const key = `${target.post.path}#${fragment}`;
    if (chain.includes(key)) return undefined;

    const { body } = target.post.prose;
    const whole = SourceText.from(body).replace(findComments(body)).text;
    const part = fragment === '' ? whole : findPart(whole, fragment);
    if (part === undefined) {
      context.warn({
        line,
        message: `${target.post.path} has no "${fragment}" to embed`,
        remedy: 'Name one of its headings or block ids.',
      });
      return undefined;
    }
    const number = ++this.#embeds;
    this.#embeddedCharacters += part.length;
    if (
      number > LIMITS.includes ||
      chain.length > LIMITS.nesting ||
      this.#embeddedCharacters > LIMITS.textBytes
    ) {
      const message = 'its embedded notes are past the limit on their number, depth or size';
      throw new TalcError({
        file: context.post.path,
        line,
        message,
        remedy: 'Link to some of them instead.',
      });
    }

    const copy = this.#relocate(SourceText.from(withFootnotes(part.trim(), whole)), target, number);
    const { text } = this.#expand(replaceBlockIds(copy, false), target, [...chain, key]);
    return `<div class="note-embed">\n\n${text}\n\n</div>`;
  }

  /** Makes a note's relative links count from the embedding note, and keeps its footnotes apart from that note's. */
  #relocate(source: SourceText, note: RoutedPost, number: number): SourceText {
    const folderOf = (routed: RoutedPost): string =>
      posix.dirname(`/${publishedPath(this.context.site, routed)}`);
    const way = encodeURI(posix.relative(folderOf(this.context), folderOf(note)));
    const relinked = way
      ? replaceInProse(source, RELATIVE_DESTINATION, (first) => `${way}/${first}`)
      : source;
    return replaceInProse(relinked, FOOTNOTE_LABEL, (label) => `embed${number}-${label}`);
  }
}

interface Link {
  path: string;
  /** Unset for a file, and for a note that is not in the site. */
  target?: RoutedPost;
  fragment?: string;
  label?: string;
}

/** A wikilink that Talc resolves to the same note, with the label that Obsidian shows. */
function writeLink({ path, target, fragment, label }: Link): string {
  const noteName = posix.basename(path).replace(/\.md$/, '');
  const isBlock = fragment?.startsWith('^') && noteName !== '';
  const shown = label ?? [noteName, isBlock ? '' : fragment].filter(Boolean).join(' › ');
  const destination = (target?.post.name ?? path) + (fragment ? `#${fragment.replace(/^\^/, '')}` : '');
  if (!target && !label && shown === destination) return `[[${destination}]]`;
  // The backslash keeps the bar from ending a table cell.
  return `[[${destination.replace(/[_*]/g, '\\$&')}\\|${shown}]]`;
}

/** A part of a note, with the definitions of the footnotes that it uses. */
function withFootnotes(part: string, whole: string): string {
  const definitions = [...whole.matchAll(/^(\[\^[^\s[\]]+\]):.*(?:\n[ \t]+\S.*)*/gm)];
  const missing = definitions.filter(
    ([definition, label = '']) => part.includes(label) && !part.includes(definition),
  );
  return [part, ...missing.map(([definition]) => definition)].join('\n\n');
}

function replaceInProse(source: SourceText, pattern: RegExp, replace: (typed: string) => string): SourceText {
  if (source.text.search(pattern) === -1) return source;
  return source.replace(
    [...maskCode(source.text).matchAll(pattern)].map(({ 0: match, index: start }) => {
      const end = start + match.length;
      return { start, end, text: replace(source.text.slice(start, end)) };
    }),
  );
}
