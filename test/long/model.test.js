// Random days of a blog with every actor. TALC_MODEL_SEED, TALC_MODEL_RUNS and TALC_MODEL_STEPS choose others.
import fc from 'fast-check';
import { isOf, STEPS } from '../support/actors.js';
import { blog } from '../support/blog.js';
import { clone, git } from '../support/git.js';
import { startGitHub } from '../support/github/double.js';
import { readTree } from '../support/project.js';
import { talcOk } from '../support/writer.js';

const { TALC_MODEL_SEED = 1, TALC_MODEL_RUNS = 3, TALC_MODEL_STEPS = 24 } = process.env;
const POSTS = ['pa', 'pb'];
const WEIGHTS = {
  new: 12,
  type: 6,
  schedule: 5,
  sync: 4,
  cron: 4,
  web: 3,
  publish: 3,
  finish: 4,
  button: 2,
  unschedule: 2,
  gitPush: 2,
};
const NAMES = Object.keys(STEPS).flatMap((name) => Array(WEIGHTS[name] ?? 1).fill(name));
const wordsIn = (text) => text.match(/p[a-z]word\d+x/g) ?? [];

async function startWorld(seed) {
  const github = await startGitHub(blog({}, { git: { squash: seed % 3 === 0 } }));
  const laptops = ['A', 'B'].map((name) => ({ name, root: clone(github.origin), rows: [] }));
  return { github, laptops, log: [], typed: [], begun: new Set(), withdrawn: new Map(), wentLive: new Set() };
}

function checkNothingIsLost({ github, laptops, typed }) {
  const history = (root) => git(root, 'log', '--all', '--patch', '-m', '--format=');
  const reachable = [
    history(github.origin),
    ...laptops.map(({ root }) => history(root) + JSON.stringify(readTree(root))),
  ].join();
  expect(typed.filter((word) => !reachable.includes(word))).toEqual([]);
}

function checkNothingIsReverted({ github, wentLive }) {
  const lines = git(
    github.origin,
    'grep',
    '-e',
    'title:',
    '-e',
    'word',
    '-e',
    '<<<<<<<',
    'main',
    '--',
    'published',
  );
  const live = wordsIn(lines);
  const isLive = (word) => lines.includes(`published/${word.slice(0, 2)}`);
  expect([...wentLive].filter((word) => isLive(word) && !live.includes(word))).toEqual([]);
  expect(lines).not.toContain('<<<<<<<');
  for (const word of live) wentLive.add(word);
}

function checkCron(world) {
  const { code, published } = world.cron ?? { code: 0, published: [] };
  world.cron = undefined;
  expect(code).toBe(0);
  const untold = [...world.withdrawn].filter(
    ([post, { isTold }]) => !isTold && published.some((slug) => isOf(post, slug)),
  );
  expect(untold.map(([post]) => post)).toEqual([]);
}

/** Without a fetch, so that a laptop's knowledge of origin is as old as its last command. */
async function checkListedOnce(laptop) {
  laptop.rows = (await talcOk(laptop.root, 'list --no-fetch')).data;
  expect(POSTS.filter((post) => laptop.rows.filter(({ slug }) => isOf(post, slug)).length > 1)).toEqual([]);
}

const seeds = Array.from({ length: Number(TALC_MODEL_RUNS) }, (_, run) => Number(TALC_MODEL_SEED) + run);

test.each(seeds)(
  'with seed %i, no text is lost or reverted, nothing withdrawn goes live untold, and no post is listed twice',
  async (seed) => {
    const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 10_000 });
    const choose = (limit) => numbers.pop() % limit;
    const world = await startWorld(seed);
    try {
      for (let taken = 0; taken < Number(TALC_MODEL_STEPS);) {
        const laptop = world.laptops[choose(2)];
        if (laptop.reconnect && world.log.length > laptop.offlineUntil)
          STEPS.offline(world, undefined, laptop);
        const logged = world.log.length;
        if (!(await STEPS[NAMES[choose(NAMES.length)]](world, POSTS[choose(POSTS.length)], laptop, choose)))
          continue;
        taken++;
        checkCron(world);
        checkNothingIsLost(world);
        checkNothingIsReverted(world);
        if (world.log[logged]?.startsWith(`${laptop.name}:`)) await checkListedOnce(laptop);
      }
    } catch (error) {
      throw new Error(`${error.message}\n\nAfter:\n${world.log.join('\n')}`, { cause: error });
    }
  },
  1_800_000,
);
