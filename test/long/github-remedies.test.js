// The remedies of setting up, connecting, reviewing and deploying, each run as it is printed.
import { join } from 'node:path';
import { blog } from '../support/blog.js';
import { clone, commitFiles, git, makeOrigin, makeRepository } from '../support/git.js';
import { cloneFrom, startGitHub } from '../support/github/double.js';
import { makeTestMerge } from '../support/github/merge-buttons.js';
import { mergePull, openPull } from '../support/github/pulls.js';
import { failure } from '../support/github/replies.js';
import { protect } from '../support/github/rules.js';
import { checkout, runAction } from '../support/github/runner.js';
import {
  firstReleaseWorkflow,
  IDENTITY,
  NEW_POST,
  pushFiles,
  REMOTE_ACTION,
  WORKFLOWS,
} from '../support/github/scenes.js';
import { makeProject, post, read } from '../support/project.js';
import { named, pasteOk, printedAfter, said } from '../support/remedy.js';
import { posixTest } from '../support/site.js';
import { filesOn, talcOk, type } from '../support/writer.js';

const MAIN = '.github/workflows/talc.yml';
const COPY = './.github/actions/talc';
const RUNS = { ...REMOTE_ACTION, runsWorkflows: true };

/** Runs a line, and then the remedy that it prints after a message. */
async function follow(root, line, message, { pattern, env } = {}) {
  return pasteOk(root, printedAfter(await said(root, line, env), message, pattern), env);
}

describe('init', () => {
  posixTest.each(['talc build', 'talc init --upgrade', 'talc deploy --to branch', 'talc connect'])(
    'starts the blog that %s misses',
    async (line) => {
      const root = makeProject();
      await follow(root, line, '', { pattern: /^talc init$/, env: IDENTITY });
      expect(await pasteOk(root, 'talc build')).toContain('Built');
    },
  );

  posixTest('goes through once git is told who the writer is', async () => {
    const root = makeProject();
    const env = {
      GIT_CONFIG_GLOBAL: join(makeProject({ config: '[user]\nuseConfigOnly = true\n' }), 'config'),
    };
    const output = await said(root, 'talc init', env);
    await pasteOk(root, `${output.match(/git config .*/g).join('\n')}\ntalc init`, env);
    expect(git(root, 'log', '--format=%an')).toBe('Your Name');
  });

  posixTest('upgrades from the branch of a draft, whose edits are saved', async () => {
    const root = makeRepository(blog({ [MAIN]: firstReleaseWorkflow() }));
    await talcOk(root, 'new Stew');
    type(root, 'drafts/stew.md', 'Onions');
    await follow(root, 'talc init --upgrade', 'an upgrade belongs on main');
    expect(read(root, MAIN)).toContain(COPY);
    expect(git(root, 'show', 'draft/stew:drafts/stew.md')).toContain('Onions');
  });

  posixTest('copies the Action in place of a remote one', async () => {
    const root = makeRepository(blog({ [MAIN]: firstReleaseWorkflow('me/engine@main') }));
    await follow(root, 'talc init --upgrade', 'to be this version');
    expect(read(root, MAIN)).toContain(COPY);
  });

  posixTest.each([
    ['a placeholder', firstReleaseWorkflow(), 'a placeholder'],
    ['a missing copy', firstReleaseWorkflow(COPY), 'missing or damaged'],
  ])('replaces %s that status finds', async (_, workflow, message) => {
    const root = makeRepository(blog({ [MAIN]: workflow }));
    const output = await said(root, 'talc status');
    expect(output).toContain(message);
    await pasteOk(root, named(output, /talc init --upgrade/));
    expect(await said(root, 'talc status')).toContain('Nothing needs doing');
  });

  posixTest('adds the workflow that a schedule needs', async () => {
    const origin = makeOrigin(blog({ [MAIN]: WORKFLOWS[MAIN] }));
    const root = clone(origin);
    await talcOk(root, 'new Stew');
    await follow(root, 'talc schedule tomorrow --push', 'no workflow has a schedule');
    expect(git(origin, 'show', 'main:.github/workflows/talc-schedule.yml')).toContain('cron:');
    await talcOk(root, 'edit stew');
    expect(await said(root, 'talc schedule in 2 days --push')).not.toContain('no workflow');
  });

  posixTest("sets up the base branch, not a draft's", async () => {
    const root = makeRepository(blog());
    await talcOk(root, 'new Stew');
    await follow(root, 'talc init', 'the setup belongs on main');
    expect(git(root, 'show', `main:${MAIN}`)).toContain(COPY);
  });
});

describe('connect', () => {
  posixTest('goes live with the visibility that it asks for', async () => {
    const github = await startGitHub(undefined, RUNS);
    await follow(makeRepository(blog(WORKFLOWS)), 'talc connect notes', 'who may read', { env: github.env });
    expect(github.live).toHaveProperty(['soup.html']);
  });

  posixTest.each([
    ['is off', { buildType: null }],
    ['serves a branch', { buildType: 'legacy' }],
    ['is not deployed', {}],
  ])('goes live when status says that Pages %s', async (message, settings) => {
    const github = await startGitHub(blog(WORKFLOWS), { ...RUNS, ...settings });
    await follow(cloneFrom(github), 'talc status', message, { env: github.env });
    expect(github.live).toHaveProperty(['soup.html']);
  });

  posixTest('goes live once a remote on another host is renamed', async () => {
    const github = await startGitHub(undefined, RUNS);
    const root = clone(makeOrigin(blog(WORKFLOWS)));
    await follow(root, 'talc connect notes --public', 'is not on GitHub', { env: github.env });
    await pasteOk(root, 'talc connect notes --public', github.env);
    expect(github.live).toHaveProperty(['soup.html']);
  });

  posixTest('goes live once another history is pulled in', async () => {
    const github = await startGitHub({ 'README.md': 'Hi' }, RUNS);
    const root = makeRepository(blog(WORKFLOWS));
    git(root, 'config', 'credential.helper', `!echo username=writer; echo password=${github.userToken}; :`);
    await follow(root, 'talc connect writer/blog --public', 'another history', { env: github.env });
    await pasteOk(root, 'talc connect writer/blog --public', github.env);
    expect(github.live).toHaveProperty(['soup.html']);
  });

  posixTest('goes live once the branch has the name of the default one', async () => {
    const github = await startGitHub(blog(WORKFLOWS), RUNS);
    const root = cloneFrom(github);
    git(root, 'branch', '--move', 'trunk');
    git(root, 'remote', 'remove', 'origin');
    await follow(root, 'talc connect writer/blog --public', 'the default branch', { env: github.env });
    await pasteOk(root, 'talc connect writer/blog --public', github.env);
    expect(github.live).toHaveProperty(['soup.html']);
  });

  posixTest('goes live after a sync, when both sides have commits', async () => {
    const github = await startGitHub(blog(WORKFLOWS), RUNS);
    const root = cloneFrom(github);
    pushFiles(github.origin, { 'README.md': 'Hi' });
    commitFiles(root, NEW_POST);
    const output = await said(root, 'talc connect', github.env);
    await pasteOk(root, named(output, /talc sync, then talc connect/).replace(', then', ' &&'), github.env);
    expect(github.live).toHaveProperty(['new.html']);
  });
});

describe('a pull request', () => {
  async function team(settings) {
    const github = await startGitHub(blog({}, settings));
    const root = cloneFrom(github);
    return { github, root, run: (command) => talcOk(root, command, github.env), env: github.env };
  }

  const liveText = ({ origin }) => git(origin, 'grep', '-h', '', 'main', '--', 'published');

  posixTest.each([
    ['update finish', ['update start soup'], /Salt/],
    ["rename soup -- '-5 degrees'", [], /title: .?-5 degrees/],
    ['publish --due', ['new Stew', 'schedule 2020-01-01'], /title: Stew/],
  ])('is opened for %s on a protected branch', async (command, before, text) => {
    const { github, root, run, env } = await team();
    for (const each of before) await run(each);
    if (command === 'update finish') type(root, 'updating/soup.md', 'Salt');
    protect(github.origin);
    await follow(root, `talc ${command.replace(/^\w+/, '$& --push')}`, 'is protected', { env });
    mergePull(github, github.pulls.at(-1), 'squash');
    expect(liveText(github)).toMatch(text);
  });

  posixTest('is opened for an unpublish on a protected branch', async () => {
    const { github, root, env } = await team();
    protect(github.origin);
    await follow(root, 'talc unpublish soup --push', 'is protected', { env });
    mergePull(github, github.pulls.at(-1), 'squash');
    expect(filesOn(github.origin, 'main', 'published')).toEqual([]);
  });

  posixTest('puts a scheduled draft live once its schedule is taken back', async () => {
    const { github, root, run, env } = await team();
    await run('new Stew');
    await run('schedule 2999-01-01');
    await follow(root, 'talc publish --pr', 'the merge only approves', { env });
    await run('publish --pr');
    mergePull(github, github.pulls.at(-1), 'squash');
    expect(liveText(github)).toContain('title: Stew');
  });

  posixTest.each([[[]], [['schedule 2999-01-01']]])(
    "from a draft's branch puts it live after its check's remedy, given %j",
    async (commands) => {
      const { github, root, run, env } = await team();
      for (const command of ['new Stew', ...commands, 'sync stew']) await run(command);
      protect(github.origin);
      const pull = openPull(github, { head: 'draft/stew' });
      const ref = 'refs/pull/1/merge';
      makeTestMerge(github.origin, 'draft/stew');
      const { warnings } = await runAction(
        github,
        {},
        {
          event: 'pull_request',
          workspace: checkout(github, { ref }),
          payload: { pull_request: { number: 1, head: { ref: 'draft/stew' }, base: { ref: 'main' } } },
          env: { GITHUB_REF: ref },
        },
      );
      await pasteOk(root, printedAfter(warnings, 'To make this pull request'), env);
      mergePull(github, pull, 'squash');
      expect(liveText(github)).toContain('title: Stew');
    },
  );

  posixTest('that was squashed is published by hand when GitHub cannot say where it came from', async () => {
    const { github, root, run, env } = await team({ git: { publishOnMerge: true } });
    await run('new Stew --push');
    const before = git(github.origin, 'rev-parse', 'main');
    mergePull(github, openPull(github, { head: 'draft/stew' }), 'squash', { deleteBranch: true });
    github.faults['GET /commits/{commit_sha}/pulls'] = [failure(403, 'Forbidden')];
    const { warnings } = await runAction(github, { deploy: 'none' }, { payload: { before } });
    await pasteOk(root, printedAfter(warnings, 'If it was merged'), env);
    expect(liveText(github)).toContain('title: Stew');
  });
});

describe('deploy', () => {
  posixTest('as a commit goes through on the base branch', async () => {
    const origin = makeOrigin(blog({}, { built: 'docs' }));
    const root = clone(origin);
    git(root, 'switch', '--create', 'other');
    await follow(root, 'talc deploy --to commit', 'checked out');
    await pasteOk(root, 'talc deploy --to commit');
    expect(filesOn(origin, 'main', 'docs')).toContain('docs/soup.html');
  });

  posixTest('goes through after a pull, when origin is ahead', async () => {
    const origin = makeOrigin(blog());
    const root = clone(origin);
    pushFiles(origin, NEW_POST);
    await pasteOk(root, named(await said(root, 'talc deploy --to branch'), /git pull/));
    await pasteOk(root, 'talc deploy --to branch');
    expect(filesOn(origin, 'gh-pages', '.')).toContain('new.html');
  });
});

posixTest('a post that is dated in the future is held back as check says', async () => {
  const root = makeRepository(
    blog({ 'published/tea.md': post({ title: 'Tea', publish_date: '2999-01-01' }) }),
  );
  const output = await said(root, 'talc check');
  await pasteOk(
    root,
    `${named(output, /talc unpublish/)} tea && ${named(output, /talc schedule/)} tea 2999-01-01`,
  );
  expect(await said(root, 'talc list')).toMatch(/scheduled.*tea|tea.*scheduled/);
});
