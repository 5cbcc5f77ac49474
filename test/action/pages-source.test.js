import { blog } from '../support/blog.js';
import { startGitHub } from '../support/github/double.js';
import { runAction, runActionOk } from '../support/github/runner.js';

const SERVES_MAIN = { buildType: 'legacy', source: { branch: 'main', path: '/' } };

test('a user site that serves main is not told to write another branch', async () => {
  const { errors } = await runAction(await startGitHub(blog(), SERVES_MAIN));
  expect(errors).toMatch(/serves the branch main[^]*set Source to "GitHub Actions"/);
  expect(errors).not.toContain('deploy: branch');
});

test('a deploy to a branch that Pages does not serve says so', async () => {
  const { warnings } = await runActionOk(await startGitHub(blog(), SERVES_MAIN), { deploy: 'branch' });
  expect(warnings).toMatch(/serves the branch main, not the branch gh-pages[^]*environment/);
});
