import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { blog, branchesOf, run } from '../support/blog.js';
import { clone, git, makeOrigin } from '../support/git.js';
import { wrapGit } from '../support/git-shim.js';
import { killAtEveryCall } from '../support/kill.js';
import { read } from '../support/project.js';
import { talc } from '../support/run.js';
import { posixTest } from '../support/site.js';

async function withUnsavedDraft() {
  const origin = makeOrigin(blog());
  const root = clone(origin);
  await run(root, 'new One --push');
  appendFileSync(join(root, 'drafts/one.md'), 'Precious\n');
  return { origin, root };
}

posixTest(
  'publish --push, killed at each git call',
  async () => {
    await killAtEveryCall(await withUnsavedDraft(), ['publish', '--push'], 'Precious', ({ origin, root }) => {
      expect(branchesOf(origin)).toEqual(['main']);
      expect(branchesOf(root)).toEqual(['main']);
      expect(git(origin, 'log', '--first-parent', '--format=%s', 'main')).toEqual('Publish "One"\nStart');
      expect(read(root, 'published/one.md')).toContain('Precious');
    });
  },
  600_000,
);

posixTest('what is typed between a kill and the next run is left alone', async () => {
  const { root } = await withUnsavedDraft();
  await talc(root, ['publish'], wrapGit({ after: '[ "$1" = update-ref ] && kill -9 $PPID' }).env);
  appendFileSync(join(root, 'drafts/one.md'), 'Afterthought\n');
  expect((await run(root, 'list')).stderr).toContain('drafts/one.md: warning: was edited while Talc worked');
  expect(read(root, 'drafts/one.md')).toContain('Afterthought');
  expect(read(root, 'published/one.md')).toContain('Precious');
});
