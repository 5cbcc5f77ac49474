// The remedies that name a command in a sentence, or with a blank to fill in. Each is run, and does what it says.
import { join } from 'node:path';
import { wordPress } from '../import/exports.js';
import { blog } from '../support/blog.js';
import { clone, commitFiles, git, makeOrigin, makeRepository } from '../support/git.js';
import { cloneFrom, startGitHub } from '../support/github/double.js';
import { REMOTE_ACTION, WORKFLOWS } from '../support/github/scenes.js';
import { makeProject, post, read, writeFiles } from '../support/project.js';
import { named, pasteOk, printedAfter, said } from '../support/remedy.js';
import { DATE, posixTest } from '../support/site.js';
import { filesOn, laptop, run, type, withDueDraft } from '../support/writer.js';

const RUNS = { ...REMOTE_ACTION, runsWorkflows: true };

describe('on a detached HEAD,', () => {
  posixTest.each([
    [/git switch(?= with)/, 'main'],
    [/git switch -c/, 'rescue'],
  ])('%s with the name %s lets the command through', async (pattern, name) => {
    const root = makeRepository(blog({}, { git: { workflow: 'commit' } }));
    git(root, 'switch', '--quiet', '--detach');
    await pasteOk(root, `${named(await said(root, 'talc new Stew'), pattern)} ${name} && talc new Stew`);
    expect(filesOn(root, name, 'drafts')).toContain('drafts/stew.md');
  });
});

posixTest('a shallow clone pushes to a new remote once it has its whole history', async () => {
  const origin = makeOrigin(blog({}, { git: { remote: 'mirror' } }));
  const writer = clone(origin);
  commitFiles(writer, { 'README.md': 'Hi' });
  git(writer, 'push', '--quiet');
  const root = clone(origin, { depth: 1 });
  const mirror = makeProject();
  git(mirror, 'init', '--quiet', '--bare');
  git(root, 'remote', 'add', 'mirror', mirror);
  const remedy = printedAfter(await said(root, 'talc sync'), 'shallow', /unshallow/);
  await pasteOk(root, `${remedy} && talc sync`);
  expect(filesOn(mirror, 'main', 'README.md')).toEqual(['README.md']);
});

describe('list', () => {
  posixTest.each(['talc discard nonesuch', 'talc restore nonesuch'])(
    'shows the posts after %s',
    async (line) => {
      const { root } = laptop();
      expect(await pasteOk(root, named(await said(root, line), /talc list/))).toContain('Soup');
    },
  );
});

posixTest('status shows the update that a restored draft has become', async () => {
  const { origin, root } = await withDueDraft();
  type(root, 'drafts/stew.md', 'Serve.');
  await run(root, 'discard');
  await run(clone(origin), 'publish stew --push');
  const remedy = printedAfter(await said(root, 'talc restore stew'), 'has gone live since');
  expect(await pasteOk(root, remedy)).toContain('talc update finish stew');
});

describe('check', () => {
  posixTest('says why the metadata of a scheduled draft cannot be read', async () => {
    const { root } = await withDueDraft();
    writeFiles(root, {
      'drafts/stew.md': read(root, 'drafts/stew.md').replace('title: Stew', 'title: [\n  a: ]]'),
    });
    const command = named(await said(root, 'talc publish --due'), /talc check --drafts/);
    expect(await said(root, command)).toMatch(/drafts\/stew\.md:\d/);
  });

  posixTest('lists every warning of a long run', async () => {
    const posts = Array.from({ length: 30 }, (_, n) => [
      `published/p${n}.md`,
      post({ title: `P${n}`, publish_date: DATE }, `![](gone-${n}.png)`),
    ]);
    const root = makeProject(blog(Object.fromEntries(posts), { links: true }));
    const output = await said(root, named(await said(root, 'talc build'), /talc check --json/));
    expect(new Set(output.match(/gone-\d+\.png/g)).size).toBe(30);
  });
});

describe("an import's report", () => {
  const exportOf = (status, date) =>
    join(
      makeProject({ 'old.xml': wordPress('https://old.example', [{ id: 1, name: 'tea', status, date }]) }),
      'old.xml',
    );
  const importing = (root, ...post) => pasteOk(root, `talc import '${exportOf(...post)}'`);

  posixTest('lists a draft, and puts it live', async () => {
    const { root } = laptop();
    const report = await importing(root, 'draft');
    expect(await pasteOk(root, named(report, /talc list/))).toContain('tea');
    await pasteOk(root, named(report, /talc publish <post>/).replace('<post>', 'tea'));
    expect(filesOn(root, 'main', 'published').join()).toContain('tea');
  });

  posixTest('pushes a scheduled post', async () => {
    const { origin, root } = laptop();
    const report = await importing(root, 'future', '2099-01-05');
    await pasteOk(root, named(report, /talc save <post> --push/).replace('<post>', 'tea'));
    expect(filesOn(origin, 'draft/tea', 'drafts').join()).toContain('tea');
  });

  posixTest('publishes a draft that has gone live on the old site', async () => {
    const { root } = laptop();
    await importing(root, 'draft');
    await pasteOk(root, printedAfter(await importing(root, 'publish'), 'is live on the old site'));
    expect(filesOn(root, 'main', 'published').join()).toContain('tea');
  });
});

describe('connect', () => {
  posixTest('without a token names the git commands that put the blog on GitHub', async () => {
    const origin = makeProject();
    git(origin, 'init', '--quiet', '--bare', '--initial-branch=main');
    const github = await startGitHub(undefined, { origin });
    const root = makeRepository(blog(WORKFLOWS));
    git(root, 'config', 'credential.helper', `!echo username=writer; echo password=${github.userToken}; :`);
    const env = { ...github.env, GH_TOKEN: undefined };
    const steps = (await said(root, 'talc connect writer/blog --public', env)).match(/(?<=\d\. )git .*/g);
    await pasteOk(root, steps.join(' && '), env);
    expect(filesOn(origin, 'main', 'published')).toContain('published/soup.md');
  });

  posixTest('goes live when it is run again after a failed workflow', async () => {
    const github = await startGitHub(blog(WORKFLOWS), { ...RUNS, statuses: ['deployment_failed'] });
    const root = cloneFrom(github);
    const output = await said(root, 'talc connect', github.env);
    github.statuses = ['succeed'];
    await pasteOk(root, named(output, /talc connect(?= again)/), github.env);
    expect(github.live).toHaveProperty(['soup.html']);
  });
});
