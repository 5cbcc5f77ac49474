import { cpSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { generatePosts } from '../../bench/corpus.js';
import { BUNDLE } from '../support/bundle.js';
import { makeProject, post, read } from '../support/project.js';
import { NODE, start } from '../support/run.js';
import { builtTree, DATE, ownTemplates } from '../support/site.js';

const postFiles = (count) =>
  Object.fromEntries(
    [...generatePosts(count)].map(({ slug, body }) => [
      `published/${slug}.md`,
      post({ title: slug, publish_date: DATE }, body),
    ]),
  );

/** Builds with a copy of the bundle, whose `worker.js` is changed. */
async function buildWithWorker(change, files) {
  const bundle = makeProject();
  cpSync(BUNDLE, bundle, { recursive: true });
  writeFileSync(join(bundle, 'worker.js'), change(read(bundle, 'worker.js')));
  const root = makeProject(ownTemplates(files, { markdown: { math: true } }));
  const result = await start(NODE, [join(bundle, 'cli.js'), 'build'], { cwd: root }).done;
  return { ...result, root };
}

const COUNT_ANSWERS = `import { appendFileSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
const post = parentPort.postMessage.bind(parentPort);
parentPort.postMessage = (answer, ...rest) => {
  for (const result of answer.output)
    appendFileSync(result.record || result.body ? 'rendered.txt' : 'written.txt', '.');
  post(answer, ...rest);
};
`;

// From 500 posts on, the workers read the files too.
(availableParallelism() > 1 ? describe : describe.skip).each([300, 500])('a site of %i posts', (count) => {
  const files = postFiles(count);
  let working;
  let broken;

  beforeAll(async () => {
    working = await buildWithWorker((code) => COUNT_ANSWERS + code, files);
    broken = await buildWithWorker(() => "throw new Error('no tea');", files);
  });

  test('has posts rendered by workers', () => {
    expect(working.stderr).toBe('');
    expect(read(working.root, 'rendered.txt').length).toBeGreaterThan(10);
  });

  test('has files written by workers', () => {
    expect(read(working.root, 'written.txt').length).toBeGreaterThan(10);
  });

  test('is told of a worker that fails', () => {
    expect(broken.stderr).toContain('warning: a worker thread failed: no tea');
  });

  test('has the same pages from workers as from the main thread alone', () => {
    expect(Object.keys(builtTree(working.root))).toHaveLength(count);
    expect(builtTree(working.root)).toEqual(builtTree(broken.root));
  });

  test("has an author's mistake reported at its line, whichever thread meets it", async () => {
    const wrong = Object.fromEntries(
      Object.entries(files).map(([path, text]) => [path, text.replace('---\n\n', '---\n\n$\\nonesuch$\n\n')]),
    );
    const { stderr } = await buildWithWorker((code) => code, wrong);
    expect(stderr.match(/^published\/post-\d+\.md:6: this is not valid TeX/gm)).toHaveLength(count);
  });
});
