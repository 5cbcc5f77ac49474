import { makeProject } from '../../../test/support/project.js';
import { Cache } from '../cache/cache.js';
import { bodyHas } from './encoded-prose.js';
import { PostFiles } from './post-files.js';

const SOURCE = { path: 'a.md', metadataPath: 'a.md', name: 'a' };
const TEXT = '---\ntitle: Tea\n---\nBoil.\r\n{{< kettle >}}\n';

/** Parses the file in a build of its own, and counts the reads. */
async function parse(root, file) {
  const reads = [];
  const files = {
    size: () => file.text.length,
    stamp: () => file.stamp,
    read: (path) => (reads.push(path), Buffer.from(file.text)),
  };
  const cache = Cache.open(root, { buildId: 'one' });
  const { post } = new PostFiles({ files, cache, config: { timeZone: 'UTC' } }).read(SOURCE);
  await cache.close();
  return { ...post, reads };
}

async function parseAgain(file) {
  const root = makeProject();
  await parse(root, { text: TEXT, stamp: 'first' });
  return parse(root, file);
}

describe('a file with the stamp that it had', () => {
  test('gives its metadata and its markers unread', async () => {
    const { metadata, prose, reads } = await parseAgain({ text: TEXT, stamp: 'first' });
    expect(metadata.title).toBe('Tea');
    expect(bodyHas(prose, '{{<')).toBe(true);
    expect(bodyHas(prose, '<include')).toBe(false);
    expect(reads).toEqual([]);
  });

  test('is read when its text is asked for', async () => {
    const { prose } = await parseAgain({ text: TEXT, stamp: 'first' });
    expect(bodyHas(prose, 'Boil')).toBe(true);
    expect(prose.body).toBe('Boil.\n{{< kettle >}}\n');
  });

  test('is refused if it has changed by then', async () => {
    const file = { text: TEXT, stamp: 'first' };
    const { prose } = await parseAgain(file);
    file.text += 'Pour.';
    expect(() => prose.body).toThrow('a.md: was changed during the build');
  });
});

test.each([
  ['another stamp', 'second'],
  ['no stamp', undefined],
])('a file with %s is read again', async (_, stamp) => {
  expect((await parseAgain({ text: TEXT.replace('Tea', 'Tin'), stamp })).metadata.title).toBe('Tin');
});

describe('a preview', () => {
  const files = {
    size: () => 1,
    stamp: () => 'first',
    read: () => Buffer.from('---\ntitle: Tea\npublish_date: 2024-03-09 12:00\n---\n'),
  };

  function readTwice({ timeZone = 'UTC', source = SOURCE, ...ofFiles }) {
    const cache = Cache.inMemory();
    cache.beginBuild();
    const first = new PostFiles({ files, cache, config: { timeZone: 'UTC' } }).read(SOURCE);
    cache.beginBuild();
    const second = new PostFiles({ files: { ...files, ...ofFiles }, cache, config: { timeZone } }).read(
      source,
    );
    return [first.post, second.post];
  }

  test('keeps a post whose file is untouched', () => {
    const [first, second] = readTwice({});
    expect(second).toBe(first);
  });

  test.each([
    ['stamp', { stamp: () => 'second' }],
    ['time zone', { timeZone: 'Asia/Tokyo' }],
    ['encoding', { encoding: 'windows-1251' }],
    ['name', { source: { ...SOURCE, name: 'b' } }],
    ['folder', { source: { ...SOURCE, folder: 'a' } }],
  ])('reads a post again under another %s', (_, change) => {
    const [first, second] = readTwice(change);
    expect(second).not.toBe(first);
  });
});
