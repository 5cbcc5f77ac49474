import { join } from 'node:path';
import { dated, OWN_TEMPLATE, plan } from '../../../test/support/plan.js';
import { makeProject } from '../../../test/support/project.js';
import { silentReporter } from '../../diagnostics/reporter.js';
import { WorkerPool } from '../../threads/worker-pool.js';
import { Body } from '../render/body.js';
import { settingsFinder } from '../render/text-settings.js';
import { warmCacheTask } from './warm-cache-task.js';

const PLAIN = 500;
const MANY = Object.fromEntries(
  Array.from({ length: PLAIN }, (_, n) => [`published/p${n}.md`, dated({ title: `P${n}` }, `Number *${n}*`)]),
);
const ODD = {
  'published/french.md': dated({ title: 'French', lang: 'fr' }, '"Oui"'),
  'published/quoted-key.md': dated({ title: 'Quoted key', '"typography"': 'false' }, '"As typed"'),
  'published/including.md': dated({ title: 'Including' }, '<include p1.md>'),
  'published/crlf.md': dated({ title: 'CRLF' }, 'One\n\nTwo').replaceAll('\n', '\r\n'),
  'published/latin.md': Buffer.from(dated({ title: 'Latin' }, 'Un café à côté'), 'latin1'),
  'published/toml.md': '+++\ntitle = "TOML"\ndate = 2024-03-09\n+++\nTea',
  'published/wrong.md': dated({ title: 'Wrong' }, '$\\nonesuch$'),
};
const SETTINGS = { ...OWN_TEMPLATE, markdown: { math: true, typography: true } };

let large;
let small;
const counts = [];

beforeAll(async () => {
  const debug = (line) => counts.push(Number(/of (\d+) texts/.exec(line)[1]));
  const workers = new WorkerPool(silentReporter.warn, 0);
  large = await plan({ ...MANY, ...ODD }, SETTINGS, { workers, reporter: { ...silentReporter, debug } });
  small = await plan({ 'published/p1.md': MANY['published/p1.md'], ...ODD }, SETTINGS);
});

test('a plain post of a large site is rendered once, before the others', () => {
  const [ahead, later] = counts;
  // The posts with CRLF and with a quoted key look plain too, and the latter is rendered twice.
  expect(ahead).toBe(PLAIN + 2);
  expect(later).toBe(5);
});

test.each(['p1', 'french', 'quoted-key', 'including', 'crlf', 'latin', 'toml'])(
  'the page %s is the same in a large site as in a small one',
  async (name) => {
    expect(await large.text(`${name}.html`)).toBe(await small.text(`${name}.html`));
  },
);

test("an author's mistake is reported once, at its line", () => {
  expect(large.errors).toEqual([expect.stringContaining('published/wrong.md:6: this is not valid TeX')]);
});

test('a second plan with the same cache shows its own files', async () => {
  const { cache, workers } = large.site;
  const edited = { ...MANY, 'published/p1.md': dated({ title: 'P1' }, 'Edited') };
  expect(await (await plan(edited, SETTINGS, { cache, workers })).text('p1.html')).toContain('Edited');
});

test('two batches that run at once on one thread keep their bodies apart', async () => {
  const root = makeProject({ 'a.md': dated({}, 'Apple'), 'b.md': dated({}, 'Beech') });
  const guess = settingsFinder(small.site)({ metadata: {} });
  const run = (path) =>
    warmCacheTask.run({ jobs: [{ path, location: join(root, path), guess }], markers: [] });
  const files = (await Promise.all(['a.md', 'b.md'].map(run))).flat();
  expect(files.map(({ body }) => Body.fromRecord(body.record).html)).toEqual([
    '<p>Apple</p>\n',
    '<p>Beech</p>\n',
  ]);
});
