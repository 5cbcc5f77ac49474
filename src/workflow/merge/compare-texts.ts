/** How many words one text has that the other lacks, each way. Order does not count. */
function compareWords(a: string, b: string): { total: number; onlyInA: number; onlyInB: number } {
  const wordsOf = (text: string): string[] =>
    text.match(
      /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}]|[^\s\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}]+/gu,
    ) ?? [];
  const words = wordsOf(a);
  const balance = new Map<string, number>();
  for (const word of words) balance.set(word, (balance.get(word) ?? 0) + 1);
  for (const word of wordsOf(b)) balance.set(word, (balance.get(word) ?? 0) - 1);
  const result = { total: words.length, onlyInA: 0, onlyInB: 0 };
  for (const surplus of balance.values()) result[surplus > 0 ? 'onlyInA' : 'onlyInB'] += Math.abs(surplus);
  return result;
}

/** Whether at least half of a text's words are in another. */
export function isMostlyIn(text: string, other: string): boolean {
  const { total, onlyInA } = compareWords(text, other);
  return onlyInA * 2 <= total;
}

/** Whether one of two texts, neither of them blank, may be an edit of the other. */
export function areSimilar(a: string, b: string): boolean {
  return a.trim() !== '' && b.trim() !== '' && (isMostlyIn(a, b) || isMostlyIn(b, a));
}

/**
 * The index of the candidate that a text was most likely made from; -1 when there is none. Doubt goes to the
 * earlier one, since too old an ancestor can only cause a conflict, while too new a one drops text. With
 * `mayBeCut` false, a candidate that is longer than the text comes last for the same reason.
 */
export function findClosest(candidates: string[], text: string, mayBeCut = true): number {
  const scores = candidates.map((candidate, index) => {
    const { onlyInA, onlyInB } = compareWords(candidate, text);
    return { index, cut: mayBeCut ? 0 : Math.max(0, onlyInA - onlyInB), distance: onlyInA + onlyInB };
  });
  return scores.sort((a, b) => a.cut - b.cut || a.distance - b.distance)[0]?.index ?? -1;
}
