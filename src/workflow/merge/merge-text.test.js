import { findMarkedConflict, settleConflicts, SYNC_LABELS as labels } from './conflicts.js';
import { mergeBytes, mergeText } from './merge-text.js';

const lines = (text) => text.replaceAll('|', '\n');
const merge = (ancestor, ours, theirs, prefer) =>
  mergeText(lines(ancestor), lines(ours), lines(theirs), { labels, prefer });

test.each([
  ['changes far apart', 'a|b|c', 'A|b|c', 'a|b|C', 'A|b|C'],
  ['changes to neighbouring lines', 'a|b', 'A|b', 'a|B', 'A|B'],
  ['the same change', 'a|b', 'A|b', 'A|b', 'A|b'],
  ['a change to the last line, and an addition after it', 'a|', 'A|', 'a|b|', 'A|b|'],
  ['an addition that one side went on with', 'a|', 'a|b|c|', 'a|b|', 'a|b|c|'],
  ['a removal and a change elsewhere', 'a|b|c', 'b|c', 'a|b|C', 'b|C'],
  [
    'a new key on each side',
    '---|t: 1|---',
    '---|t: 1|a: 1|---',
    '---|t: 1|b: 2|---',
    '---|t: 1|a: 1|b: 2|---',
  ],
  [
    'two dates of publishing',
    '---|publish_at: 1|---',
    '---|publish_date: 2|---',
    '---|publish_date: 1|---',
    '---|publish_date: 1|---',
  ],
])('%s merge', (_, ancestor, ours, theirs, expected) => {
  expect(merge(ancestor, ours, theirs)).toEqual({ text: lines(expected), conflictLine: undefined });
});

test.each([
  ['two changes to one line', 'a|b|', 'a|x|', 'a|y|', 2],
  ['two additions in one place', 'a|', 'a|x|', 'a|y|', 2],
  ['a removal and a change', 'a|b|c|', 'a|c|', 'a|B|c|', 2],
  [
    'a schedule that one side moved and the other took back',
    '---|publish_at: 1|---|',
    '---|---|',
    '---|publish_at: 2|---|',
    2,
  ],
  ['lines like keys, in the text', 'a|', 'a|x: 1|', 'a|y: 2|', 2],
  ["a heading's underline", 'a|b|', 'a|x|=======|', 'a|y|', 2],
])('%s conflict, and either side can be had from the markers', (_, ancestor, ours, theirs, line) => {
  const { text, conflictLine } = merge(ancestor, ours, theirs);
  expect(conflictLine).toBe(line);
  expect(findMarkedConflict(text, labels)).toBe(line);
  expect(settleConflicts(text, labels, 'ours')).toBe(lines(ours));
  expect(settleConflicts(text, labels, 'theirs')).toBe(lines(theirs));
});

test('a preferred side wins only where both changed', () => {
  expect(merge('a|b|c', 'x|b|c', 'y|b|C', 'ours').text).toBe(lines('x|b|C'));
});

test('a merged file keeps its byte order mark and line ends', () => {
  const sides = {
    ancestor: Buffer.from('a\nb\n'),
    ours: Buffer.from('\uFEFFA\r\nb\r\n'),
    theirs: Buffer.from('a\nB\n'),
  };
  expect(mergeBytes('x.md', sides, { labels }).bytes.toString()).toBe('\uFEFFA\r\nB\r\n');
});
