// What the Action finds in the workspace: credentials, and git itself.
import { blog } from '../support/blog.js';
import { wrapGit } from '../support/git-shim.js';
import { git, makeOrigin } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { checkout, runAction, runActionOk } from '../support/github/runner.js';
import { filesOn } from '../support/github/scenes.js';
import { posixTest } from '../support/site.js';

const TO_BRANCH = { deploy: 'branch' };

test('a token for another repository need not open the source', async () => {
  const token = 'github_pat_for-the-site';
  const github = await startGitHub(blog(), { scopedTokens: { [token]: 'writer/site' } });
  const site = makeOrigin({ 'old.html': '' });
  github.repositories['writer/site'] = site;
  const workspace = checkout(github, { layout: 'v6' });
  await runActionOk(
    github,
    { ...TO_BRANCH, token, repository: 'writer/site', branch: 'main' },
    { workspace },
  );
  expect(filesOn(site, 'main')).toEqual(['.nojekyll', '.talc-manifest', 'soup.html']);
  expect(git(github.origin, 'for-each-ref', '--format=%(refname)')).toBe('refs/heads/main');
});

posixTest('a git that would ignore the token is refused by its version', async () => {
  const { env } = wrapGit({ before: 'if [ "$1" = version ]; then echo "git version 2.30.2"; exit; fi' });
  const { errors } = await runAction(await startGitHub(blog()), {}, { env });
  expect(errors).toContain('git 2.30.2 is too old: Talc needs 2.31 or later');
});
