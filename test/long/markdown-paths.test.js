import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { renderAndScan } from '../../src/markdown/render-markdown.js';
import { PLAIN_SETTINGS } from '../../src/markdown/settings.js';
import { withRemark } from '../../src/markdown/with-remark.js';

const folder = fileURLToPath(new URL('../../node_modules/', import.meta.url));
const settings = {
  ...PLAIN_SETTINGS,
  headingIds: 'github',
  forTheme: true,
  alerts: true,
  cjk: true,
  attributes: true,
  figures: true,
};
const jobs = readdirSync(folder, { recursive: true })
  .filter((file) => /(?:^|[\\/])readme\.md$/i.test(file))
  .map((file) => ({
    file,
    settings,
    text: readFileSync(join(folder, file), 'utf8').replace(/^\uFEFF|\r/g, ''),
  }));

// remark keeps the indent of a code span's later lines, against the spec.
const withSingleSpaces = (html) => html.replace(/[ \t]+/g, ' ').replaceAll('\n ', '\n');

test("the READMEs of Talc's dependencies take the fast path, to remark's HTML", async () => {
  const differing = [];
  for (const job of jobs) {
    const { html, fellBack } = await renderAndScan(job);
    if (fellBack || withSingleSpaces(html) !== withSingleSpaces((await withRemark(job)).html))
      differing.push(job.file);
  }
  expect(jobs.length).toBeGreaterThan(300);
  expect(differing).toEqual([]);
}, 300_000);
