import { readCsv } from './read-csv.js';
import { readUtf8 } from './read-document.js';
import { childrenNamed, field, readXml } from './read-xml.js';

const textsOf = (xml) =>
  childrenNamed(readXml(Buffer.from(xml), 'a.xml'), 'item').map((item) => field(item, 'text'));
const items = (...texts) =>
  `<rss>${texts.map((text) => `<item><text>${text}</text></item>`).join('\n')}</rss>`;

describe('XML as exporters write it', () => {
  test.each([
    ['entities', 'a &lt;b&gt; &#233;', 'a <b> é'],
    ['a bare ampersand', 'a & b', 'a & b'],
    ['CDATA', '<![CDATA[<p>a &amp; b</p>]]>', '<p>a &amp; b</p>'],
    ['CDATA that is split around its end mark', '<![CDATA[a]]]]><![CDATA[>b]]>', 'a]]>b'],
    ['CDATA with a stray end mark', '<![CDATA[a // ]]> <b>c</b>]]>', 'a // ]]> <b>c</b>'],
    ['CDATA in CDATA', '<![CDATA[a <![CDATA[b]]> c]]>', 'a <![CDATA[b]]> c'],
    ['CDATA that is never closed', '<![CDATA[<p>a', '<p>a'],
    ['CDATA that quotes its own end tag', '<![CDATA[a </text> b]]>', 'a </text> b'],
    ['CDATA beside text', '<![CDATA[a]]> &amp; <![CDATA[b]]> c', 'a & b c'],
    ['CDATA in a comment', 'a<!-- <![CDATA[ -->b', 'ab'],
    ['HTML that nobody escaped', '<p class="x">a &lt; b</p>', '<p class="x">a &lt; b</p>'],
    ['Windows line ends', '<![CDATA[a\r\nb]]>', 'a\nb'],
  ])('%s', (_, written, text) => {
    expect(textsOf(items(written, '<![CDATA[next]]>'))).toEqual([text, 'next']);
  });

  test('declared entities are not expanded', () => {
    const doctype = '<!DOCTYPE rss [<!ENTITY a "aa"><!ENTITY b "&a;&a;"><!ENTITY c SYSTEM "secret.txt">]>';
    expect(textsOf(doctype + items('&b;&c;'))).toEqual(['&b;&c;']);
  });

  test('a file that is cut short is refused, with its last line', () => {
    expect(() => textsOf(items('a', '<![CDATA[b]]>').slice(0, -25))).toThrow('a.xml:2: is cut short');
  });

  test("a server's warnings around the document are passed over", () => {
    expect(textsOf(`<br /><b>Warning</b>: x${items('a')}<p>Cached`)).toEqual(['a']);
  });

  test('deep nesting is refused', () => {
    expect(() => textsOf('<a>'.repeat(1000))).toThrow('nested deeper than the limit of 200');
  });
});

describe('encodings', () => {
  const declared = '<?xml version="1.0" encoding="windows-1251"?>';
  test.each([
    ['UTF-16', Buffer.from('\uFEFFé', 'utf16le'), 'é'],
    ['Windows-1252', Buffer.from([0x93, 0xe9]), '“é'],
    ['UTF-8 with a stray byte', Buffer.concat([Buffer.from('é'), Buffer.from([0x93])]), 'é“'],
    ['a declared encoding', Buffer.concat([Buffer.from(declared), Buffer.from([0xdf])]), `${declared}Я`],
  ])('%s', async (_, bytes, text) => {
    expect(String(await readUtf8({ name: 'a.xml', read: async () => bytes }))).toBe(text);
  });
});

test('a CSV cell may hold commas, quotes and line ends', () => {
  expect(readCsv('a,b\r\n"x, ""y""\nz",\n\n1,2')).toEqual([
    { a: 'x, "y"\nz', b: '' },
    { a: '1', b: '2' },
  ]);
});
