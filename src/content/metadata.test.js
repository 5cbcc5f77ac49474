import fc from 'fast-check';
import { encode } from '../fs/encoding.js';
import { noFiles, withOverlay } from '../fs/project-files.js';
import { expandIncludes } from './expand-includes.js';
import { parseDate } from './parse-date.js';
import { parseFile } from './parse-file.js';
import { setMetadata } from './set-metadata.js';
import { TalcError } from '../diagnostics/problem.js';

const SIDECAR = 'article.config.json';
const filesOf = (files) =>
  withOverlay(noFiles, new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])));

function read(content, file = 'a.md') {
  const { metadata, prose } = parseFile(
    filesOf({ 'a.md': 'Body', [file]: content }),
    { path: 'a.md', metadataPath: file },
    () => {},
  );
  return { metadata: { ...metadata }, body: prose.body };
}

test.each([
  ['a: Part 3: Recursion', 'Part 3: Recursion'],
  ['a: Issue #5 fixed', 'Issue #5 fixed'],
  ['a: *Bold* & brave', '*Bold* & brave'],
  ['a: "Say \\"hi\\"" # note', 'Say "hi"'],
  ["a: 'It''s'", "It's"],
  ['a: [1.10, "x, y", 2024-01-01, true]', ['1.10', 'x, y', '2024-01-01', 'true']],
  ['a:\n- 007\n# between\n-  b', ['007', 'b']],
  ['a:\n  - @home\n  - away', ['@home', 'away']],
  ['a:\n  b: 0x1F\n  c: {d: ~}', { b: '0x1F', c: { d: '' } }],
  ['a: |\n  One 1\n  # two\n', 'One 1\n# two\n'],
  ['a: >-\n  One\n  two', 'One two'],
  ['base: &b\n  x: 1\na: *b', { x: '1' }],
  ['a: first\na: last', 'last'],
])('YAML %j', (yaml, value) => {
  expect(read(`---\n${yaml}\n---\nBody`).metadata.a).toEqual(value);
});

test.each([
  [
    '+++\ntitle = "T"\nv = 1.10\nd = 2024-03-09\n[extra]\nx = [1]\n+++\nBody',
    { title: 'T', v: '1.10', d: '2024-03-09', extra: { x: ['1'] } },
    'Body',
  ],
  ['params\ntitle: a: b\nendparams\nBody', { title: 'a: b' }, 'Body'],
  ['\nparams\ntitle: x\nendparams\n', {}, '\nparams\ntitle: x\nendparams\n'],
  [
    '~ title: *a*: b\nText\n```\n~ no: x\n```\n~ late: 1',
    { title: '*a*: b', late: '1' },
    'Text\n```\n~ no: x\n```',
  ],
  ['---\ncontent: a\nfiles: b\nfilename: c\n---\n', {}, ''],
])('the format of %j', (text, metadata, body) => {
  expect(read(text)).toEqual({ metadata, body });
});

test.each([
  [
    "---\n# why\nTitle:  'T'  # c\nb: 1\n---\nA\n\n---\n",
    { title: 'N' },
    "---\n# why\nTitle:  'N'  # c\nb: 1\n---\nA\n\n---\n",
  ],
  ['---\nslug: a # why\n---\n', { slug: 'b' }, '---\nslug: b # why\n---\n'],
  ['---\r\na: 1\r\n---\r\nB\n', { b: 'x: y' }, '---\r\na: 1\r\nb: "x: y"\r\n---\r\nB\n'],
  [
    '---\naliases:\n  - /a\nz: 1\n---\n',
    { aliases: ['/a', '/b'] },
    '---\naliases:\n  - /a\n  - /b\nz: 1\n---\n',
  ],
  [
    '+++\na = 1 # c\n\n[t]\nb = 2\n+++\n',
    { a: 'x', b: 'y' },
    '+++\na = "x" # c\nb = "y"\n\n[t]\nb = 2\n+++\n',
  ],
  ['params\na: 1\nendparams\n', { b: '2', a: undefined }, 'params\nb: 2\nendparams\n'],
  ['~ a: 1', { b: '2' }, '~ a: 1\n~ b: 2'],
  ['Just text\n', { title: 'T' }, '---\ntitle: T\n---\n\nJust text\n'],
])('editing %j', (before, changes, after) => {
  expect(String(setMetadata(Buffer.from(before), 'a.md', changes))).toBe(after);
});

test("editing Publisher's JSON leaves every other line alone", () => {
  const edited = setMetadata(Buffer.from('{\r\n\t"a": 1.10,\r\n\t"gone": [],\r\n\t"z": "x"\r\n}'), SIDECAR, {
    b: 'y',
    gone: undefined,
  });
  expect(String(edited)).toBe('{\r\n\t"a": 1.10,\r\n\t"b": "y",\r\n\t"z": "x"\r\n}');
});

const WRITERS = {
  yaml: (pairs, body) =>
    `---\n${pairs.map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`).join('')}---\n${body}`,
  toml: (pairs, body) =>
    `+++\n${pairs.map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`).join('')}+++\n${body}`,
  params: (pairs, body) =>
    `params\n${pairs.map(([key, value]) => `${key}: ${value}\n`).join('')}endparams\n${body}`,
  tilde: (pairs, body) => `${pairs.map(([key, value]) => `~ ${key}: ${value}\n`).join('')}${body}`,
  json: (pairs) => JSON.stringify(Object.fromEntries(pairs), undefined, 2),
};
const pieces = (list) =>
  fc.array(fc.constantFrom(...list), { maxLength: 25, size: 'max' }).map((parts) => parts.join(''));
const value = pieces([...'aé1 :#"\'[]{},-*&|>\\$~=.']).map((text) => text.trim());
const key = fc.constantFrom('title', 'slug', 'publish_date', 'mood');

test('setting a key changes that key alone, in every format and encoding', () => {
  const document = fc.record({
    form: fc.constantFrom(...Object.keys(WRITERS)),
    pairs: fc.uniqueArray(fc.tuple(key, value), { selector: ([name]) => name, minLength: 1 }),
    body: pieces(['Text', '\n', '\n---\n', 'é', ' ']),
    lineEnd: fc.constantFrom('\n', '\r\n'),
    style: fc.constantFrom(['utf-8', false], ['utf-8', true], ['utf-16le', true], ['utf-16be', true]),
  });
  fc.assert(
    fc.property(
      document,
      key,
      value,
      ({ form, pairs, body, lineEnd, style: [encoding, hasMark] }, name, wanted) => {
        const file = form === 'json' ? SIDECAR : 'a.md';
        const bytes = encode(
          { text: WRITERS[form](pairs, body).replaceAll('\n', lineEnd), encoding, hasMark },
          file,
        );
        const [before, edited] = [read(bytes, file), setMetadata(bytes, file, { [name]: wanted })];
        expect(read(edited, file)).toEqual({ ...before, metadata: { ...before.metadata, [name]: wanted } });
        if (!(name in before.metadata))
          expect(setMetadata(edited, file, { [name]: undefined })).toEqual(bytes);
      },
    ),
    { seed: 7, numRuns: 1500 },
  );
});

test("any input gives a result or an author's error", () => {
  const fragments = [
    ...[
      '---\n',
      '+++\n',
      'params\n',
      'endparams\n',
      '~ a: ',
      'a: ',
      'a = ',
      '\n',
      '\r',
      '  ',
      '- ',
      '\t',
      '&x ',
      '*x',
      '!!a ',
      '<<: ',
      '__proto__: ',
    ],
    ...[
      '<block a>\n',
      '</block a>\n',
      '<include a.md>\n',
      '<include a.md:a>\n',
      '```\n',
      '2024',
      '03',
      'March',
      'T',
      ...'[]{}"\',:|>#/-+\\\0é',
    ],
  ];
  const survives = (work) => {
    try {
      work();
    } catch (error) {
      if (!(error instanceof TalcError)) throw error;
      expect(error.problems[0].remedy).toBeTruthy();
    }
  };
  fc.assert(
    fc.property(
      fc.constantFrom('', '---\n', '+++\n', '{"a":'),
      pieces(fragments),
      fc.constantFrom('', '\n---\n', '\n+++\n', '}'),
      (open, middle, close) => {
        const text = open + middle + close;
        survives(() => read(text));
        survives(() => read(text, SIDECAR));
        survives(() => setMetadata(Buffer.from(text), 'a.md', { a: 'b' }));
        survives(() =>
          expandIncludes(filesOf({ 'a.md': text }), { path: 'a.md', prose: { text, body: text } }, () => {}),
        );
        survives(() => expect(parseDate(middle, 'Asia/Tokyo', { key: 'd' }).instant).not.toBeNaN());
      },
    ),
    { seed: 8, numRuns: 3000 },
  );
});
