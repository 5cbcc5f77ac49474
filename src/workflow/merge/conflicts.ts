import { lineAt } from '../../diagnostics/problem.js';

export type Side = 'ours' | 'theirs';
export type Labels = Record<Side, string>;

/** The names in Talc's conflict markers are the values of `--prefer` that settle them. */
export const SYNC_LABELS: Labels = { ours: 'local', theirs: 'origin' };
export const UPDATE_LABELS: Labels = { ours: 'update', theirs: 'live' };

/** Both sides between git's markers, with the lines that they share outside. */
export function markConflict({ ours, theirs }: Record<Side, string[]>, labels: Labels): string[] {
  const shorter = Math.min(ours.length, theirs.length);
  let head = 0;
  while (head < shorter && ours[head] === theirs[head]) head++;
  let tail = 0;
  while (head + tail < shorter && ours.at(-1 - tail) === theirs.at(-1 - tail)) tail++;
  // A heading's underline must not be mistaken for the marker between the sides.
  let width = 7;
  while ([...ours, ...theirs].includes('='.repeat(width))) width++;
  return [
    ...ours.slice(0, head),
    `${'<'.repeat(width)} ${labels.ours}`,
    ...ours.slice(head, ours.length - tail),
    '='.repeat(width),
    ...theirs.slice(head, theirs.length - tail),
    `${'>'.repeat(width)} ${labels.theirs}`,
    ...ours.slice(ours.length - tail),
  ];
}

function conflictPattern({ ours, theirs }: Labels): RegExp {
  return new RegExp(`^(<{7,}) ${ours}\\n([^]*?)^>{7,} ${theirs}$\\n?`, 'gm');
}

/** The line of the first conflict that Talc marked, in code too. */
export function findMarkedConflict(text: string, labels: Labels): number | undefined {
  const at = text.includes('<<<<<<<') ? text.search(conflictPattern(labels)) : -1;
  return at === -1 ? undefined : lineAt(text, at);
}

/** Keeps one side of each conflict that Talc marked. */
export function settleConflicts(text: string, labels: Labels, side: Side): string {
  return replaceConflicts(text, labels, (sides) => sides[side]);
}

/** For a text whose own side of each conflict with origin has gone live. */
export function asUpdateConflicts(text: string): string {
  const linesOf = (side: string): string[] => side.split('\n').slice(0, -1);
  return replaceConflicts(text, SYNC_LABELS, ({ ours, theirs }) => {
    const lines = markConflict({ ours: linesOf(theirs), theirs: linesOf(ours) }, UPDATE_LABELS);
    return `${lines.join('\n')}\n`;
  });
}

function replaceConflicts(
  text: string,
  labels: Labels,
  replace: (sides: Record<Side, string>) => string,
): string {
  return text.replace(conflictPattern(labels), (_, opening: string, inside: string) => {
    const [ours = '', theirs = ours] = inside.split(new RegExp(`^={${opening.length}}\\n`, 'm'));
    return replace({ ours, theirs });
  });
}
