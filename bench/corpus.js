/** Seeded posts of about 4.7 KB: prose, headings, lists, links, quotes, code, and now and then a table. */

const SYLLABLES = 'ka lo mi ren tu sha vel or an is e to pre con de ing er st un ber ath ly'.split(' ');
const CODE = {
  js: (a, b) =>
    `function ${a}(${b}) {\n  const total = ${b}.length * 2; // ${a}\n  return total < 10 ? "${b}" : null;\n}`,
  python: (a, b) =>
    `def ${a}(${b}):\n    total = len(${b}) * 2  # ${a}\n    return "${b}" if total < 10 else None`,
  bash: (a, b) => `for ${a} in *.${b}; do\n  echo "$${a}" && wc -l "$${a}"\ndone`,
};

function seeded(seed) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

export function* generatePosts(count, seed = 1) {
  const random = seeded(seed);
  const between = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (list) => list[between(0, list.length - 1)];
  const times = (amount, make) => Array.from({ length: amount }, make);
  const vocabulary = times(3000, () => times(between(1, 3), () => pick(SYLLABLES)).join(''));
  const word = () => vocabulary[Math.floor(random() ** 2 * vocabulary.length)];
  const words = (low, high) => times(between(low, high), word).join(' ');
  const capital = (text) => text[0].toUpperCase() + text.slice(1);

  const ornaments = [
    () => `*${words(1, 2)}*`,
    () => `**${words(1, 3)}**`,
    () => `\`${word()}()\``,
    () => `[${words(1, 3)}](https://example.org/${word()}/${word()})`,
    () => `“${words(2, 4)}”`,
  ];
  const sentence = () =>
    `${capital(words(3, 8))}${random() < 0.5 ? ` ${pick(ornaments)()}` : ','} ${words(3, 8)}.`;
  const paragraph = () => times(between(3, 6), sentence).join(' ');
  const extras = [
    () => times(between(3, 5), () => `- ${sentence()}`).join('\n'),
    () => times(between(3, 5), (_, index) => `${index + 1}. ${sentence()}`).join('\n'),
    () => `> ${sentence()} ${sentence()}`,
    ...Object.entries(CODE).map(
      ([name, write]) =>
        () =>
          `\`\`\`${name}\n${write(word(), word())}\n\`\`\``,
    ),
    () =>
      `| ${word()} | ${word()} |\n|---|--:|\n${times(3, () => `| ${words(1, 3)} | ${between(1, 999)} |`).join('\n')}`,
  ];
  const section = () => [`## ${capital(words(2, 4))}`, paragraph(), pick(extras)(), paragraph()].join('\n\n');

  for (let index = 0; index < count; index++) {
    yield {
      slug: `post-${index}`,
      title: `${capital(words(3, 6))} ${index}`,
      date: new Date(Date.UTC(2010, 0, 1) + index * 7_200_000).toISOString().slice(0, 19),
      tags: [...new Set(times(3, () => `topic${between(1, 50)}`))],
      body: `${[paragraph(), ...times(between(4, 5), section)].join('\n\n')}\n`,
    };
  }
}
