import { join } from 'node:path';
import { git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { SITE_URL } from '../support/github/pages.js';
import { runActionOk } from '../support/github/runner.js';
import { pushFiles, served } from '../support/github/scenes.js';
import { post, readTree } from '../support/project.js';
import { DATE, png, themed } from '../support/site.js';

test('a push deploys the built tree byte for byte, hidden files and long names included', async () => {
  const long = `${'雨'.repeat(30)}/${'x'.repeat(90)}.png`;
  const github = await startGitHub(
    themed({
      'published/old.md': post({ title: 'Old', publish_date: DATE }),
      'static/.well-known/security.txt': 'a\r\n',
      'static/.github/x': '',
      [`static/${long}`]: png(1, 1),
    }),
  );
  const before = git(github.origin, 'rev-parse', 'main');
  const commit = pushFiles(github.origin, { 'published/old.md': post({ title: 'New', publish_date: DATE }) });
  const { outputs, workspace, summary, warnings } = await runActionOk(github, {}, { payload: { before } });

  expect(github.live).toEqual(readTree(join(workspace, 'built'), 'base64'));
  expect(Object.keys(github.live)).toEqual(expect.arrayContaining(['.well-known/security.txt', long]));
  expect(github.live).not.toHaveProperty(['.github/x']);
  expect(served(github, 'feed.xml')).toContain(`${SITE_URL}new.html`);
  expect(warnings).toBe('');
  expect(outputs).toMatchObject({
    'page-url': SITE_URL,
    commit,
    changed: 'true',
    pages: String(Object.keys(github.live).filter((path) => path.endsWith('.html')).length),
    published: '[]',
    'built-path': join(workspace, 'built'),
  });
  expect(summary).toMatch(/1 added, \d changed, 1 removed[^]*### Removed\n\n- old\.html[^]*\| Deploy \|/);
});
