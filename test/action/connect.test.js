import { blog } from '../support/blog.js';
import { commitFiles, git, makeRepository } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { firstReleaseWorkflow, NEW_POST, WORKFLOWS } from '../support/github/scenes.js';
import { writeFiles } from '../support/project.js';
import { talc } from '../support/run.js';

const connect = (github, root, args, env) =>
  talc(root, ['connect', ...args.split(' ').filter(Boolean)], { ...github.env, ...env });
const changesOf = ({ calls }) => calls.filter((call) => /^(POST|PUT)|receive-pack/.test(call));

describe('refuses before any change', () => {
  test.each([
    ['no visibility', 'writer/new', '--public or --private'],
    ['a visibility that the repository lacks', 'writer/blog --private', 'is public, not private'],
    ['a repository with another history', 'writer/blog --public', 'another history'],
    ['a name that is none', 'writer/../blog --public', 'does not name a repository'],
  ])('%s', async (_, args, message) => {
    const github = await startGitHub({ 'README.md': 'Hi' });
    const root = makeRepository(blog(WORKFLOWS));
    expect(await connect(github, root, args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
    expect(changesOf(github)).toEqual([]);
    expect(git(root, 'remote')).toBe('');
  });

  test.each([
    ['a blog with no workflow', blog(), () => {}, 'run talc init'],
    [
      'the placeholder address',
      blog({ '.github/workflows/talc.yml': firstReleaseWorkflow() }),
      () => {},
      'talc init --upgrade',
    ],
    [
      'posts that git does not have',
      WORKFLOWS,
      (root) => writeFiles(root, NEW_POST),
      'Only what is committed',
    ],
    [
      'a remote on another host, which gets no token',
      blog(WORKFLOWS),
      (root, github) => git(root, 'remote', 'add', 'origin', `${github.apiUrl}/writer/blog`),
      'is not on GitHub',
    ],
  ])('%s', async (_, files, prepare, message) => {
    const github = await startGitHub();
    const root = makeRepository();
    commitFiles(root, files);
    prepare(root, github);
    expect((await connect(github, root, '--public')).stderr).toContain(message);
    expect(github.calls).toEqual([]);
  });
});

test('with no token it prints the steps, the push before the source', async () => {
  const github = await startGitHub();
  const { stdout } = await connect(github, makeRepository(blog(WORKFLOWS)), 'me/notes --public', {
    GH_TOKEN: '',
  });
  expect(stdout).toMatch(
    /public repository me\/notes[^]*git remote add[^]*git push -u origin main[^]*set Source[^]*Run workflow/,
  );
  expect(github.calls).toEqual([]);
});
