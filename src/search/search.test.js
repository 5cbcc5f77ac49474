import fc from 'fast-check';
import { Highlighter } from './highlighter.js';
import { describeTerms, indexText } from './index-text.js';
import { mergeTerms } from './merge-terms.js';
import { rankedIndex } from './ranked-index.js';
import { mergeWithStore } from './reuse-terms.js';
import { scanTerms, tokenizer } from './scan-terms.js';
import { Searcher } from './searcher.js';
import { TermTable } from './term-table.js';

function termsOf(text) {
  const terms = indexText(text);
  return { terms: () => terms, header: describeTerms(terms) };
}

function filesOf(posts) {
  return rankedIndex(
    posts.map(({ title = 'Untitled', text = '', tags = [], description }, number) => ({
      id: String(number),
      details: () => ({ url: `${number}.html` }),
      title,
      description,
      tags,
      ...termsOf(text),
      text: () => text,
    })),
  );
}

function valueOf(files, address) {
  const file = files.find(({ path }) => path === `search/${address.split('?')[0]}`);
  if (!file) throw new Error(`${address} is missing`);
  return JSON.parse(/=(.*);\n$/s.exec(file.bytes().toString())[1]);
}

function open(posts) {
  const files = filesOf(posts);
  const loaded = [];
  const searcher = new Searcher(tokenizer, async (address) => {
    loaded.push(address);
    return valueOf(files, address);
  });
  const find = async (query, width) => (await searcher.search(query, width)).hits.map(({ post }) => post);
  return { searcher, find, loaded };
}

const highlighter = new Highlighter(tokenizer);
const bracketed = (pieces) => pieces.map((piece, index) => (index % 2 ? `[${piece}]` : piece)).join('');
const numbered = (stem, count) => Array.from({ length: count }, (_, number) => stem + number).join(' ');

describe('a query finds and marks a word as it was written', () => {
  test.each([
    ['lodz', 'To [Łódź].'],
    ['ŁÓDŹ', 'To [Lodz].'],
    ['strasse', 'Die [Straße]'],
    ['istanbul', '[İSTANBUL]'],
    ['isik', '[Işık]'],
    ['oeuvre', 'Une [œuvre]'],
    ['da nang', '[Đà] [Nẵng]'],
    ['creme', '[Cre\u0300me]'],
    ['οδοσ', '[Οδός]'],
    ['елка', '[Ёлка]'],
    ["м'ята", '[мʼята]'],
    ['שלום', '[שָׁלוֹם]'],
    ['احمد', '[أَحْمَد]'],
    ['كتاب', 'ال[كتاب]'],
    ['کتاب 12', '[كتاب] [١٢]'],
    ['میخواهم', '[می\u200cخواهم]'],
    ['हिंदी', 'यह [हिंदी] है'],
    ["don't", '[Don’t] go'],
    ['“oreilly”', "[O'Reilly]"],
    ['ete', 'l’[été]'],
    ['file', '[ﬁle]'],
    ['abc', '[ＡＢＣ]'],
    ['hyphen', '[hy\u00adphen]'],
    ['sour', '[Sour]dough'],
    ['bake bread', '[Bake]d [bread]'],
    ['c++', 'In [C++], not C'],
    ['c#', 'In [C#].'],
    ['1.2.3', 'Node v[1.2.3]'],
    ['node js', '[Node].[js]'],
    ['雨が降', '今日は[雨が降]っています。'],
    ['雨', '大[雨]'],
    ['喝茶', '我们在家[喝茶]。'],
    ['rust 语言', '用[Rust][语言]写'],
    ['らーめん', '[ラーメン]屋'],
    ['ガス', '[ｶﾞｽ]'],
    ['ข้าว', 'ฉันกิน[ข้าว]แล้ว'],
    ['서울', '[서울]에서'],
    ['𠮷野', '[𠮷野]家'],
    ['🍵', 'Tea [🍵]'],
    ['constructor', 'A [constructor]'],
  ])('%s in %s', async (query, marked) => {
    const text = marked.replace(/[[\]]/g, '');
    expect(await open([{ text: 'Something else' }, { text }]).find(query)).toEqual([1]);
    expect(bracketed(highlighter.mark(text, query)).replaceAll('][', '')).toBe(marked.replaceAll('][', ''));
  });
});

test.each([
  ['the middle of a word', 'dough', 'sourdough'],
  ['a post with one word of two', 'tea cake', 'tea'],
  ['a longer word for a short finished one', 'on tea', 'onion tea'],
  ['a kana that differs in voicing', 'かす', 'がす'],
  ['characters that are apart', '喝茶', '喝水和茶'],
  ['another version', '1.2.3', '1.3.2'],
  ['C for C++', 'c++', 'C'],
  ['anything for punctuation', '?!', 'What?!'],
])('a query does not find %s', async (_, query, text) => {
  expect(await open([{ text }]).find(query)).toEqual([]);
});

describe('ranking', () => {
  test('puts a title before a tag, a description, frequent use and a mention', async () => {
    const { find } = open([
      { title: 'Green tea at home' },
      { tags: ['tea'] },
      { description: 'On tea.' },
      { text: 'tea tea tea tea' },
      { text: 'tea and other drinks' },
    ]);
    expect(await find('tea')).toEqual([0, 1, 2, 3, 4]);
  });

  test('puts a whole title before the same words in another order', async () => {
    expect(
      await open([{ title: 'Dog bites man' }, { title: 'Man bites dog' }]).find('dog bites man'),
    ).toEqual([0, 1]);
  });

  test('puts the word itself before a longer one', async () => {
    expect(await open([{ text: 'tea' }, { text: 'teapot' }]).find('tea')).toEqual([0, 1]);
  });

  test('counts a rare word for more than a common one', async () => {
    const posts = [
      { text: 'oolong oolong tea' },
      { text: 'oolong tea tea' },
      ...Array(5).fill({ text: 'tea' }),
    ];
    expect(await open(posts).find('oolong tea')).toEqual([0, 1]);
  });

  test('gives a tie to the newer post', async () => {
    expect(await open([{ text: 'tea' }, { text: 'tea' }]).find('tea')).toEqual([1, 0]);
  });

  test('gives a long title alone, and its words to a wider search', async () => {
    const title = 'How I learned to brew green tea';
    const { find } = open([{ title }, { text: title }]);
    expect(await find(title)).toEqual([0]);
    expect(await find(title, 4)).toEqual([0, 1]);
  });
});

describe('an index of many shards', () => {
  const posts = [...'abcdefgh'].map((letter) => ({
    text: `${numbered(`word${letter}`, 2000)} only${letter}`,
  }));

  test('loads the manifest, and a shard each for the word and for titles', async () => {
    const { find, loaded } = open(posts);
    expect(await find('onlyc')).toEqual([2]);
    expect(loaded.length).toBeLessThanOrEqual(3);
  });

  test('says when a short prefix has more to find, and a wider search finds it', async () => {
    const { searcher, find } = open(posts);
    expect((await searcher.search('wo')).isComplete).toBe(false);
    expect(await find('wo', 64)).toHaveLength(8);
  });

  test('loads more of a prefix rather than find nothing', async () => {
    expect(await open(posts).find('onlyh wo')).toEqual([7]);
  });

  test('takes a snippet from the passage that has the match', async () => {
    const { searcher } = open(posts);
    const passage = await searcher.passageOf((await searcher.search('onlyb')).hits[0]);
    expect(bracketed(highlighter.snippet(passage, 'onlyb'))).toMatch(/^…wordb\d+ .* wordb1999 \[onlyb\]$/);
  });

  test('finds every pair of characters of a long text without spaces', async () => {
    const characters = Array.from({ length: 2800 }, (_, number) => String.fromCodePoint(0x4e00 + number));
    const { find } = open([{ text: characters.join('') }]);
    expect(await find(characters.slice(1370, 1430).join(''))).toEqual([0]);
  });

  test('finds each term, whichever planes of Unicode its neighbours are in', async () => {
    const words = Array.from(
      { length: 3000 },
      (_, number) => ['﨎', '𠮷', 'z'][number % 3] + String.fromCodePoint(0x4e00 + number),
    );
    const { find } = open(words.map((text) => ({ text })));
    for (let number = 0; number < words.length; number += 100)
      expect(await find(words[number])).toEqual([number]);
  });
});

test('a search across a deploy starts again with the new index', async () => {
  let files = filesOf([{ text: 'tea' }]);
  const searcher = new Searcher(tokenizer, async (address) => valueOf(files, address));
  await searcher.manifest();
  files = filesOf([{ text: 'cake' }, { text: 'tea' }]);
  expect((await searcher.search('tea')).hits).toMatchObject([{ post: 1 }]);
});

test('a search fails when the index cannot be loaded', async () => {
  const searcher = new Searcher(tokenizer, async (address) => valueOf([], address));
  await expect(searcher.search('tea')).rejects.toThrow('is missing');
});

test('a site with no posts finds nothing', async () => {
  expect(await open([]).find('tea')).toEqual([]);
});

test.each([
  ['the description when it matches', { description: 'On tea.', text: 'More tea.' }, 'tea', 'On [tea].'],
  [
    'the text when it has more of the words',
    { description: 'Tea.', text: 'Green tea.' },
    'green tea',
    '[Green] [tea].',
  ],
  ['the opening when only the title matches', { text: 'Boil water.' }, 'tea', 'Boil water.'],
  ['empty for an empty post', { text: '' }, 'tea', ''],
])('a snippet is %s', (_, passage, query, expected) => {
  expect(bracketed(highlighter.snippet(passage, query))).toBe(expected);
});

test('a changed post changes the fingerprints of the shards and of its own passages alone', () => {
  const before = filesOf([{ text: 'tea' }, { text: 'cake' }]);
  const after = filesOf([{ text: 'tea' }, { text: 'bread' }]);
  const changed = after.filter((file, index) => file.fingerprint() !== before[index].fingerprint());
  expect(changed.map(({ path }) => path)).toEqual([
    'search/terms/index.js',
    'search/terms/0.js',
    'search/posts/1-0.js',
  ]);
});

test('an edit leaves most shards as they are', () => {
  const posts = [...'abcdefgh'].map((letter) => ({ text: numbered(letter, 4000) }));
  const shardsOf = (all) =>
    filesOf(all).flatMap((file) => (/terms\/\d/.test(file.path) ? [String(file.bytes())] : []));
  const before = shardsOf(posts);
  const after = shardsOf(posts.with(2, { text: `${posts[2].text} cake` }));
  expect(before.length).toBeGreaterThan(10);
  expect(after.filter((shard) => !before.includes(shard))).toHaveLength(1);
});

describe('merging with a stored list', () => {
  const indexed = (text) => ({ title: text.slice(0, 3), tags: [], ...termsOf(text) });
  const posts = Array.from({ length: 70 }, (_, n) => indexed(`all w${n % 9} w${n % 40}x w${n % 40}`));

  function storeOf(initial) {
    const records = [];
    const store = { get: () => records.at(-1), set: (record) => records.push(record) };
    mergeWithStore(initial, store);
    return { store, records };
  }

  test('gives the bytes of a whole merge after posts are added, removed, edited or moved', () => {
    const word = fc.constantFrom('a', 'all', 'w', 'w1', 'w1.5', 'w10x', 'zz', '雨');
    const fresh = fc.array(word).map((words) => indexed(words.join(' ')));
    const splice = fc.tuple(
      fc.nat(70),
      fc.nat(40),
      fc.array(fc.oneof(fresh, fc.constantFrom(...posts)), { maxLength: 2 }),
    );
    const property = fc.property(fc.array(splice, { maxLength: 3 }), (splices) => {
      const changed = splices.reduce((all, [at, count, added]) => all.toSpliced(at, count, ...added), posts);
      expect(String(mergeWithStore(changed, storeOf(posts).store))).toBe(String(mergeTerms(changed)));
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test.each([
    [1, 1],
    [20, 2],
  ])('after %d new posts, has stored %d lists', (count, lists) => {
    const { store, records } = storeOf(posts);
    mergeWithStore([...posts, ...Array(count).fill(indexed('new'))], store);
    expect(records).toHaveLength(lists);
  });
});

test('scanning bytes gives the terms that the tokenizer gives', () => {
  const pieces = [...`aZv19 .'’+#-_é\u0301ßΣ雨がก🍵\n`, 'x'.repeat(39), '++'];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((parts) => parts.join(''));
  const property = fc.property(text, (written) => {
    const table = new TermTable(2);
    const scanned = scanTerms(Buffer.from(written), table).map((term) => {
      const bytes = Buffer.alloc(table.lengthOf(term));
      table.write(term, bytes, 0);
      return bytes.toString();
    });
    expect(scanned.sort()).toEqual(tokenizer.textTerms(written).sort());
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
