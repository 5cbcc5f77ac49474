import { slug } from 'github-slugger';
import type { Heading, Root } from 'mdast';
import { escapeHtml } from '../../html/escape-html.js';
import { headingAnchor } from '../heading-anchor.js';
import { addAttributes, textOf } from '../nodes.js';
import type { HeadingIdStyle, MarkdownSettings } from '../settings.js';
import { walkBlocks } from '../walk.js';

/** Each id that is in use, with the last number that a repeat of it got. */
type Taken = Map<string, number>;

const ATTRIBUTES = /\{ *((?:[#.][^\s{}#]+)(?: +[#.][^\s{}#]+)*) *\}$/;

/**
 * Links name these ids, so a heading keeps the one that its text gives, whatever else it has: with `{#id}`
 * that id moves to an empty element, and no `{#id}` takes it from another heading.
 */
export function addHeadingIds(tree: Root, settings: MarkdownSettings): void {
  const headings: Heading[] = [];
  walkBlocks(tree, (node) => {
    if (node.type === 'heading') headings.push(node);
  });
  const taken: Taken = new Map();
  const style = settings.headingIds as HeadingIdStyle;
  const generated = headings.map((heading) => givenId(heading) ?? unique(idFor(heading, style), taken));
  const { oldHeadingIds } = settings;
  const oldTaken: Taken = new Map();
  const old = oldHeadingIds && headings.map((heading) => unique(idFor(heading, oldHeadingIds), oldTaken));

  for (const [index, heading] of headings.entries()) {
    const fromText = generated[index] as string;
    const written = settings.attributes ? takeAttributes(heading) : undefined;
    const id = written === undefined || written === fromText ? fromText : unique(written, taken);
    addAttributes(heading, { id });
    if (settings.forTheme) heading.children.push({ type: 'html', value: headingAnchor(id), text: '' });
    if (id !== fromText) addTarget(heading, fromText);
    const oldId = old?.[index];
    if (oldId !== undefined && !taken.has(oldId)) addTarget(heading, unique(oldId, taken));
  }
}

/** The id that a plugin or an attribute list has set. */
function givenId(heading: Heading): string | undefined {
  const id = heading.data?.hProperties?.id;
  return typeof id === 'string' ? id : undefined;
}

function idFor(heading: Heading, style: HeadingIdStyle): string {
  let id = '';
  if (style === 'classic') {
    id = (heading.data?.source ?? textOf(heading)).replaceAll('$', 'd').replace(/\W/g, '');
  } else if (style === 'templar') {
    id = (textOf(heading).match(/[\p{L}\p{M}\p{N}_-]+/gu) ?? []).join('-');
  }
  return id.toLowerCase() || slug(textOf(heading)) || 'section';
}

function unique(name: string, taken: Taken): string {
  let id = name;
  while (taken.has(id)) {
    const repeat = (taken.get(name) ?? 0) + 1;
    taken.set(name, repeat);
    id = `${name}-${repeat}`;
  }
  taken.set(id, 0);
  return id;
}

/** Takes `{#id .class}` off the end of a heading, sets the classes, and gives the id. */
function takeAttributes(heading: Heading): string | undefined {
  const last = heading.children.at(-1);
  if (last?.type !== 'text' || !last.value.endsWith('}')) return undefined;
  const start = last.value.lastIndexOf('{');
  const words = start === -1 ? undefined : ATTRIBUTES.exec(last.value.slice(start))?.[1]?.split(/ +/);
  if (!words) return undefined;
  last.value = last.value.slice(0, start).trimEnd();
  const classes = words.filter((word) => word.startsWith('.')).map((word) => word.slice(1));
  addAttributes(heading, { id: '' }, classes);
  return words.findLast((word) => word.startsWith('#'))?.slice(1);
}

function addTarget(heading: Heading, id: string): void {
  heading.children.push({ type: 'html', value: `<span id="${escapeHtml(id)}"></span>` });
}
