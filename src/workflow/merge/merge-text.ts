import { diffArrays } from 'diff';
import { decode, encode } from '../../fs/encoding.js';
import { withLineFeeds } from '../../fs/read-text.js';
import { canonicalKey } from '../../content/keys.js';
import { markConflict, type Labels, type Side } from './conflicts.js';

export interface MergeOptions {
  labels: Labels;
  /** Whose lines win where both changed the same ones. Without it, those lines get conflict markers. */
  prefer?: Side;
}

export interface MergedText {
  text: string;
  /** The line of the first conflict, whether it was marked or settled. */
  conflictLine?: number;
}

/** Lines that replace those of the ancestor from `start` up to `end`. */
interface Hunk {
  side: Side;
  start: number;
  end: number;
  lines: string[];
}

/** Talc writes these itself, so two different stamps are no choice for the writer to make. */
const STAMPS = ['create_date', 'publish_date', 'update_date', 'date', 'lastmod', 'last_modified_at'];
const FIELD = /^([\w-]+)\s*[:=]\s*\S/;

/** A three-way merge by lines, and in front matter by keys. Texts have LF line ends. */
export function mergeText(
  ancestor: string,
  ours: string,
  theirs: string,
  { labels, prefer }: MergeOptions,
): MergedText {
  const original = ancestor.split('\n');
  const hunks = [...hunksOf(original, ours, 'ours'), ...hunksOf(original, theirs, 'theirs')];
  const frontMatterEnd = /^(---|\+\+\+)$/.test(original[0] ?? '')
    ? original.indexOf(original[0] ?? '', 1)
    : -1;
  let merged: string[] = [];
  let conflictLine: number | undefined;
  let at = 0;
  for (const group of groupOverlapping(hunks)) {
    const start = group[0]?.start ?? 0;
    const end = Math.max(...group.map((hunk) => hunk.end));
    const sideOf = (side: Side): string[] =>
      applyHunks(
        original,
        start,
        end,
        group.filter((hunk) => hunk.side === side),
      );
    const region = { ancestor: original.slice(start, end), ours: sideOf('ours'), theirs: sideOf('theirs') };
    merged = merged.concat(original.slice(at, start));
    const settled = mergeRegion(region) ?? (end <= frontMatterEnd ? mergeFields(region) : undefined);
    if (!settled) conflictLine ??= merged.length + 1;
    merged = merged.concat(settled ?? (prefer ? region[prefer] : markConflict(region, labels)));
    at = end;
  }
  return { text: merged.concat(original.slice(at)).join('\n'), conflictLine };
}

/** As `mergeText`, in the encoding and line ends of `ours`. */
export function mergeBytes(
  file: string,
  sides: { ancestor: Buffer | undefined; ours: Buffer; theirs: Buffer },
  options: MergeOptions,
): { bytes: Buffer; conflictLine?: number } {
  const [ancestor, ours, theirs] = [
    textOfBytes(sides.ancestor, file),
    textOfBytes(sides.ours, file),
    textOfBytes(sides.theirs, file),
  ];
  const { text, conflictLine } = mergeText(ancestor, ours, theirs, options);
  // When the other side changed nothing, not even mixed line ends are evened out.
  if (text === ours) return { bytes: sides.ours, conflictLine };
  return { bytes: text === theirs ? sides.theirs : encodeLike(sides.ours, text, file), conflictLine };
}

/** A file's text with LF line ends; empty for no file. */
export function textOfBytes(bytes: Buffer | undefined, file: string): string {
  return bytes ? withLineFeeds(decode(bytes, file).text) : '';
}

/** A text in the encoding and line ends of another file. */
export function encodeLike(model: Buffer, text: string, file: string): Buffer {
  const style = decode(model, file);
  return encode({ ...style, text: text.replaceAll('\n', /\r\n?|\n/.exec(style.text)?.[0] ?? '\n') }, file);
}

function hunksOf(original: string[], text: string, side: Side): Hunk[] {
  const hunks: Hunk[] = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(original, text.split('\n'))) {
    if (added || removed) {
      const last = hunks.at(-1);
      const hunk = last?.end === at ? last : { side, start: at, end: at, lines: [] };
      if (hunk !== last) hunks.push(hunk);
      if (added) hunk.lines = hunk.lines.concat(value);
      else hunk.end += value.length;
    }
    if (!added) at += value.length;
  }
  return hunks;
}

function groupOverlapping(hunks: Hunk[]): Hunk[][] {
  const groups: Hunk[][] = [];
  for (const hunk of hunks.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const group = groups.at(-1);
    if (group?.some((earlier) => overlaps(earlier, hunk))) group.push(hunk);
    else groups.push([hunk]);
  }
  return groups;
}

/** A line of Markdown is often a paragraph, so unlike in git, changes to neighbouring lines do not conflict. */
function overlaps(earlier: Hunk, later: Hunk): boolean {
  if (later.start !== earlier.end) return later.start < earlier.end;
  const areInsertions = earlier.start === later.end;
  return areInsertions || later.lines.some((line) => line.trim() !== '' && earlier.lines.includes(line));
}

function applyHunks(original: string[], start: number, end: number, hunks: Hunk[]): string[] {
  const parts = hunks.flatMap((hunk, index) => [
    original.slice(hunks[index - 1]?.end ?? start, hunk.start),
    hunk.lines,
  ]);
  return [...parts, original.slice(hunks.at(-1)?.end ?? start, end)].flat();
}

type Region = Record<'ancestor' | Side, string[]>;

function mergeRegion({ ancestor, ours, theirs }: Region): string[] | undefined {
  const beginsWith = (lines: string[], head: string[]): boolean =>
    head.every((line, at) => lines[at] === line);
  const equals = (a: string[], b: string[]): boolean => a.length === b.length && beginsWith(a, b);
  if (equals(ancestor, ours)) return theirs;
  if (equals(ancestor, theirs) || equals(ours, theirs)) return ours;
  // Both added the same lines, and one went on writing.
  if (ancestor.length > 0) return undefined;
  if (beginsWith(ours, theirs)) return ours;
  return beginsWith(theirs, ours) ? theirs : undefined;
}

/** Undefined unless each line is a whole field, and no key has two new values. */
function mergeFields(region: Region): string[] | undefined {
  if (!Object.values(region).every((lines) => lines.every((line) => FIELD.test(line)))) return undefined;
  const byKey = (lines: string[]): Map<string, string> =>
    new Map(lines.map((line) => [canonicalKey(FIELD.exec(line)?.[1] ?? ''), line]));
  const [ancestor, ours, theirs] = [byKey(region.ancestor), byKey(region.ours), byKey(region.theirs)];
  const lines: (string | undefined)[] = [];
  for (const key of new Set([...ours.keys(), ...theirs.keys()])) {
    const [was, our, their] = [ancestor.get(key), ours.get(key), theirs.get(key)];
    if (their === was || their === our) lines.push(our);
    else if (our === was || STAMPS.includes(key)) lines.push(their);
    else return undefined;
  }
  return lines.filter((line) => line !== undefined);
}
