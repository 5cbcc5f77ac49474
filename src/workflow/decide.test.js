// Random days of a blog in memory: far more of them than test/long/model.test.js can afford with real git.
// TALC_MODEL_SEED, TALC_MODEL_RUNS and TALC_MODEL_STEPS choose others.
import fc from 'fast-check';
import { Clone, Server } from '../../test/support/memory-git.js';
import { formatProblem, problemsOf } from '../diagnostics/problem.js';
import { saveAll } from './commands/sync.js';
import { decide } from './decide.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import { findDue, publishDueDrafts } from './commands/publish-due.js';
import { Changes } from './changes.js';
import { mergeVersions } from './merge/merge-versions.js';
import { describePosts } from './report/list-posts.js';
import { describeStatus } from './report/status.js';

const { TALC_MODEL_SEED = 1, TALC_MODEL_RUNS = 25, TALC_MODEL_STEPS = 30 } = process.env;
const DRAFT = ['draft', 'scheduled'];
const isOwn = (path) => /^\w+\/pa/.test(path);

class Day {
  log = [];
  typed = [];
  wentLive = new Set();

  constructor(seed) {
    const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 40 * Number(TALC_MODEL_STEPS) });
    this.choose = (limit) => numbers.pop() % limit;
    this.settings = { squash: seed % 3 === 0 };
    this.server = new Server({ 'published/soup.md': '---\ntitle: Soup\npublish_date: 2020-01-01\n---\n' });
    this.laptops = ['A', 'B'].map((name) => Object.assign(new Clone(this.server, this.settings), { name }));
  }

  /** Undefined if the command is refused. The commands that save first do so in two steps, as `runCommand` does. */
  async command(laptop, request, push = false) {
    const ask = (each) => (snapshot) => decide(snapshot, each);
    this.log.push(`${laptop.name} on ${laptop.branch}: ${JSON.stringify(request)}${push ? ' --push' : ''}`);
    try {
      if (request.command === 'sync') await laptop.run((snapshot) => saveAll(snapshot, request));
      else if (request.command === 'save') {
        const saved = await laptop.run(ask(request));
        const [{ slug, branch }] = saved.outcome.posts;
        if (!push) return saved;
        request = { command: 'sync', names: [slug], branch, isPartial: true };
      }
      if (push || request.command === 'sync' || this.choose(4) > 0) laptop.fetch();
      else this.log.push('    offline');
      const changes = await laptop.run(ask(request), push);
      const { messages, failures } = changes.outcome;
      this.log.push(
        ...[...messages, ...[...changes.warnings, ...failures].map(({ message }) => message)].map(
          (line) => `    ${line}`,
        ),
      );
      if (changes.pushes.size > 0 && this.withdrawn?.by !== laptop) this.withdrawn = undefined;
      return changes;
    } catch (error) {
      if (!problemsOf(error)) throw error;
      this.log.push(`    refused: ${problemsOf(error).map(formatProblem)[0].split('\n')[0]}`);
      return undefined;
    }
  }

  withWord(bytes) {
    const word = `word${this.typed.length}x`;
    this.typed.push(word);
    const text = bytes.toString();
    return this.choose(2) ? `${text}\n${word}\n` : text.replace(/\n---\n/, `\n---\n\n${word}\n`);
  }

  /** As a writer who wants to lose nothing: keeps both sides of each conflict, and takes out the markers. */
  settle(laptop) {
    const marked = [...laptop.disk].filter(([, bytes]) => bytes.includes('<<<<<<<'));
    for (const [path, bytes] of marked)
      laptop.disk.set(path, Buffer.from(bytes.toString().replace(/^(<{7}|={7}|>{7}).*\n/gm, '')));
    if (marked.length > 0) this.log.push(`${laptop.name}: settles ${marked.map(([path]) => path)}`);
    return marked.length > 0;
  }

  /** Notes whether a writer who has withdrawn the post knows that origin may still publish it. */
  withdraw(laptop, changes) {
    const isTold =
      this.log.at(-1) === '    offline' ||
      laptop.refs.remote.get('main') !== this.server.branches.get('main');
    const isStale = [...this.server.branches].some(
      ([branch, commit]) => laptop.refs.remote.get(branch) !== commit,
    );
    this.withdrawn = {
      by: laptop,
      isTold:
        isTold ||
        isStale ||
        /origin will (still )?publish/i.test(JSON.stringify([changes.warnings, changes.outcome.messages])),
    };
  }
}

const onPost =
  (states, command, more = {}, after = () => {}) =>
  async (day, laptop) => {
    if (!states.includes(laptop.row?.state) || laptop.row.discarded) return false;
    const name = laptop.row.slug;
    const changes = await day.command(
      laptop,
      { command, name, names: [name], title: `${name}-${laptop.name.toLowerCase()}`, ...more },
      day.choose(2) === 0,
    );
    if (changes) after(day, laptop, changes);
    day.settle(laptop);
    return true;
  };
const withdraws = (day, laptop, changes) => day.withdraw(laptop, changes);
const reinstates = (day) => (day.withdrawn = undefined);

const STEPS = {
  async type(day, laptop) {
    const { row } = laptop;
    if (!row || row.discarded) return false;
    const opened =
      laptop.disk.has(row.path) || row.state === 'published'
        ? undefined
        : await day.command(laptop, { command: 'edit', name: row.slug });
    const path = opened?.outcome.posts[0].path ?? row.path;
    if (!laptop.disk.has(path)) return true;
    laptop.disk.set(path, Buffer.from(day.withWord(laptop.disk.get(path))));
    day.log.push(`${laptop.name} on ${laptop.branch}: types ${day.typed.at(-1)} into ${path}`);
    if (row.state === 'published') await STEPS[day.choose(2) ? 'handEdit' : 'start'](day, laptop);
    return true;
  },
  save: onPost([...DRAFT, 'updating'], 'save'),
  schedule: onPost(['draft'], 'schedule', { when: '2020-01-01' }, reinstates),
  unschedule: onPost(['scheduled'], 'unschedule', {}, withdraws),
  discard: onPost(DRAFT, 'discard', {}, withdraws),
  publish: onPost(DRAFT, 'publish'),
  handEdit: onPost(['published'], 'publish'),
  start: onPost(['published'], 'update-start'),
  finish: onPost(['updating'], 'update-finish'),
  abort: onPost(['updating'], 'update-abort'),
  unpublish: onPost(['published'], 'unpublish'),
  rename: onPost([...DRAFT, 'published'], 'rename'),
  async restore(day, laptop) {
    const name = /discarded\/([^/]+)/.exec(
      [...laptop.refs.kept.keys()].findLast((ref) => ref.includes('discarded')),
    )?.[1];
    if (name && (await day.command(laptop, { command: 'restore', name }))) reinstates(day);
    return name !== undefined;
  },
  async sync(day, laptop) {
    const request = {
      command: 'sync',
      names: laptop.row && !laptop.row.discarded && day.choose(2) ? [laptop.row.slug] : [],
    };
    let changes = await day.command(laptop, request);
    if (day.settle(laptop)) changes = await day.command(laptop, request);
    if (changes?.outcome.failures.length === 0 && day.withdrawn?.by === laptop) day.withdraw(laptop, changes);
    return true;
  },
  gitPush(day, laptop) {
    const { server } = day;
    const [local, remote] = [laptop.refs.local.get('main'), server.branches.get('main')];
    if (local === remote || !server.reach([local]).includes(remote)) return false;
    for (const branches of [server.branches, laptop.refs.remote]) branches.set('main', local);
    if (day.withdrawn?.by !== laptop) reinstates(day);
    return day.log.push(`${laptop.name}: git push`);
  },
  web(day) {
    const { server } = day;
    const folders = { main: '', draft: 'drafts', update: 'updating' };
    const places = [...server.branches].flatMap(([branch, commit]) =>
      [...server.treeOf(commit).keys()]
        .filter((path) => isOwn(path) && path.startsWith(folders[branch.split('/')[0]]))
        .map((path) => [branch, commit, path]),
    );
    if (places.length === 0) return false;
    const [branch, commit, path] = places[day.choose(places.length)];
    server.branches.set(
      branch,
      server.commit([commit], [[path, day.withWord(server.read(commit, path))]], `Update ${path}`),
    );
    return day.log.push(`web: types ${day.typed.at(-1)} into ${path} on ${branch}`);
  },
  async button(day) {
    const { server } = day;
    const [branch, tip] = [...server.branches].find(([name]) => name !== 'main') ?? [];
    let main = server.branches.get('main');
    const own = tip ? server.reach([tip]).filter((id) => !server.reach([main]).includes(id)) : [];
    if (own.length === 0) return false;
    const button = ['merge', 'squash', 'rebase'][day.choose(3)];
    const picks =
      button === 'rebase' ? own.filter((id) => server.commits.get(id).parents.length === 1) : [tip];
    // GitHub refuses to rebase a branch whose merge commits changed anything.
    if (button === 'rebase' && picks.length < own.length) return false;
    // By default a squash quotes the messages of its commits. Here it keeps no more than the renames.
    const renames =
      button === 'squash'
        ? own.flatMap((id) => server.commits.get(id).message.match(/^Talc-(Name|Renames).*/gm) ?? [])
        : [];
    for (const pick of picks) {
      const viewer = new Clone(server, day.settings);
      viewer.refs.kept.set('refs/talc/rebased/main', main);
      const { store } = await viewer.snapshot();
      const ancestor = button === 'rebase' ? server.commits.get(pick).parents[0] : undefined;
      const { version, conflicts } = await mergeVersions(store, main, pick, '', { ancestor });
      if (conflicts.length > 0 || version === main) return false;
      main = server.commit(
        button === 'merge' ? [main, tip] : [main],
        version.changes,
        button === 'rebase' ? server.commits.get(pick).message : ['A pull request', ...renames].join('\n'),
      );
    }
    server.branches.set('main', main);
    (day.pulled ??= []).push(tip);
    if (day.choose(2)) server.branches.delete(branch);
    return day.log.push(`web: ${button} ${branch}${server.branches.has(branch) ? '' : ', and deletes it'}`);
  },
  async cron(day) {
    day.log.push('cron');
    const { outcome } = await new Clone(day.server, day.settings).run((snapshot) => {
      const due = findDue(snapshot, new Diagnostics());
      return due.length > 0 ? publishDueDrafts(snapshot, due) : new Changes(snapshot);
    }, true);
    day.log.push(...outcome.messages.map((line) => `    ${line}`));
    if (day.withdrawn?.isTold === false) expect(outcome.published).toEqual([]);
    return true;
  },
};
const WEIGHTS = {
  type: 5,
  sync: 4,
  schedule: 3,
  cron: 3,
  web: 2,
  publish: 2,
  finish: 3,
  gitPush: 3,
  save: 2,
};
const NAMES = Object.keys(STEPS).flatMap((name) => Array(WEIGHTS[name] ?? 1).fill(name));

async function check(day) {
  const { server, laptops, typed, wentLive } = day;
  const tips = [
    ...server.branches.values(),
    ...(day.pulled ?? []),
    ...laptops.flatMap((laptop) => laptop.tips),
  ];
  const ids = new Set(
    server.reach(tips).flatMap((commit) => [...server.treeOf(commit).values()].map(({ id }) => id)),
  );
  const reachable = [
    ...[...ids].map((id) => server.blobs.get(id)),
    ...laptops.flatMap(({ disk }) => [...disk.values()]),
  ].join();
  expect({ lost: typed.filter((word) => !reachable.includes(word)) }).toEqual({ lost: [] });

  const main = server.branches.get('main');
  const paths = [...server.treeOf(main).keys()].filter((path) => path.startsWith('published/pa'));
  const live = paths.map((path) => server.read(main, path)).join();
  expect({ reverted: paths.length > 0 ? [...wentLive].filter((word) => !live.includes(word)) : [] }).toEqual({
    reverted: [],
  });
  expect(live).not.toContain('<<<<<<<');
  for (const word of typed.filter((each) => live.includes(each))) wentLive.add(word);

  for (const laptop of laptops) {
    const snapshot = await laptop.snapshot();
    await describeStatus(snapshot);
    const rows = (await describePosts(snapshot)).map(({ row }) => row).filter(({ slug }) => slug !== 'soup');
    expect({
      twice:
        rows.length > 1
          ? rows.map(({ state, path, branch }) => `${laptop.name} ${state} ${path} ${branch}`)
          : [],
    }).toEqual({ twice: [] });
    [laptop.row] = rows;
  }
}

test.each(Array.from({ length: Number(TALC_MODEL_RUNS) }, (_, run) => Number(TALC_MODEL_SEED) + run))(
  'with seed %i, no text is lost or reverted, nothing withdrawn goes live untold, and no post is listed twice',
  async (seed) => {
    const day = new Day(seed);
    try {
      await day.command(day.laptops[0], { command: 'new', title: 'pa' }, true);
      await check(day);
      for (let taken = 0; taken < Number(TALC_MODEL_STEPS);) {
        if (!(await STEPS[NAMES[day.choose(NAMES.length)]](day, day.laptops[day.choose(2)]))) continue;
        taken++;
        await check(day);
      }
    } catch (error) {
      throw new Error(`${error.message}\n\nAfter:\n${day.log.join('\n')}`, { cause: error });
    }
  },
);
