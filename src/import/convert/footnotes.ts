import type { Element, ElementContent, Root } from 'hast';
import { decodePercents } from '../urls.js';
import {
  attribute,
  element,
  find,
  findAll,
  isBlock,
  isElement,
  onlyChild,
  plainText,
  replaceElements,
  roleOf,
  walk,
  withRole,
} from './tree.js';

interface Place {
  node: Element;
  ancestors: Element[];
  /** Its position in document order. */
  order: number;
}

const MARK = /^[[(]?(\d{1,3}(:\d+)?|[ivx]{1,5}|[a-z]|[*†‡]{1,3})[\])]?$/;
const RETURN = /^[\s↩↑^⤴\p{Variation_Selector}]*$|^(back|return)\b/iu;

const fragmentOf = (node: Element): string =>
  decodePercents(/^#(.+)/.exec(attribute(node, 'href'))?.[1] ?? '');
const idsOf = (node: Element): string[] => [attribute(node, 'id'), attribute(node, 'name')].filter(Boolean);
const saysFootnote = (node: Element): boolean => /foot-?note|\bfn\b/.test(attribute(node, 'className'));

/**
 * Finds footnotes by their form, which every platform and word processor shares: a short link to a later block,
 * raised or linked back to. Each is moved to the end, and numbered by its first reference.
 */
export function markFootnotes(tree: Root): void {
  const targets = new Map<string, Place>();
  const candidates: Place[] = [];
  let order = 0;
  walk(tree, (node, above) => {
    const isCandidate =
      roleOf(node) === 'inline-footnote' || (node.tagName === 'a' && fragmentOf(node) !== '');
    const ids = idsOf(node);
    order++;
    if (!isCandidate && ids.length === 0) return;
    const place = { node, ancestors: [...above], order };
    for (const id of ids) if (!targets.has(id)) targets.set(id, place);
    if (isCandidate) candidates.push(place);
  });

  const notes = new Map<Element, { label: string; ids: Set<string> }>();
  const references = new Map<Element, string>();
  for (const candidate of candidates) {
    const { node, ancestors } = candidate;
    const [parent] = ancestors;
    const outer = parent?.tagName === 'sup' && onlyChild(parent) === node ? parent : node;
    const ids = [...idsOf(node), ...idsOf(outer)];
    const body = roleOf(node) ? node : noteFor(candidate, targets.get(fragmentOf(node)), ids);
    if (!body) continue;
    const note = notes.get(body) ?? { label: String(notes.size + 1), ids: new Set() };
    for (const id of ids) note.ids.add(id);
    notes.set(body, note);
    references.set(outer, note.label);
  }
  if (notes.size === 0) return;

  const definitions = [...notes].map(([body, { label, ids }]) => {
    replaceElements(body, (node) => (!references.has(node) && isWayBack(node, ids) ? [] : undefined));
    return withRole('footnote', element('div', body.children, { dataLabel: label }));
  });
  tree.children.push(...definitions);
  const holders = new Set(
    findAll(tree, (node) => node.children.some((child) => notes.has(child as Element))),
  );
  replaceElements(tree, (node): ElementContent[] | undefined => {
    const label = references.get(node);
    if (label) return [withRole('footnote-reference', element('sup', [label]))];
    return notes.has(node) ? [] : undefined;
  });
  // The rule above the notes goes with them.
  const isEmptied = (node: Element): boolean => plainText(node).trim() === '' && !find(node, 'img');
  replaceElements(tree, (node) => {
    const isList = holders.has(node) || (saysFootnote(node) && isBlock(node));
    return isList && isEmptied(node) ? [] : undefined;
  });
}

function noteFor(reference: Place, target: Place | undefined, referenceIds: string[]): Element | undefined {
  if (!target || target.order < reference.order || !MARK.test(plainText(reference.node).trim()))
    return undefined;
  const around = [target.node, ...target.ancestors];
  const block = around.find(isBlock);
  const body = block?.tagName === 'p' && isElement(target.ancestors[1], 'li') ? target.ancestors[1] : block;
  if (!body || !/^(li|p|div|aside)$/.test(body.tagName) || reference.ancestors.includes(body))
    return undefined;
  const isRaised = reference.ancestors[0]?.tagName === 'sup' || find(reference.node, 'sup') !== undefined;
  const linksBack = find(body, (node) => referenceIds.includes(fragmentOf(node))) !== undefined;
  return isRaised || linksBack || saysFootnote(reference.node) ? body : undefined;
}

function isWayBack(node: Element, referenceIds: Set<string>): boolean {
  if (node.tagName !== 'a' || !fragmentOf(node)) return false;
  const label = plainText(node).trim();
  return MARK.test(label) ? referenceIds.has(fragmentOf(node)) || saysFootnote(node) : RETURN.test(label);
}
