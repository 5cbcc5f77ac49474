import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { blog, everythingCommitted } from '../support/blog.js';
import { makeRepository } from '../support/git.js';
import { readTree } from '../support/project.js';
import { built } from '../support/site.js';
import { run, states } from '../support/writer.js';

// One writer, in each way of keeping posts. The model: for each post its state, the words that are live, and the words that wait.
const STEPS = {
  new: {
    from: [undefined],
    command: (name) => `new ${name}`,
    next: () => ({ state: 'draft', live: [], waiting: [] }),
  },
  save: { from: ['draft', 'scheduled', 'updating'], command: (name) => `save ${name}`, next: (post) => post },
  schedule: {
    from: ['draft'],
    command: (name) => `schedule ${name} 2999-01-01`,
    next: (post) => ({ ...post, state: 'scheduled' }),
  },
  publish: {
    from: ['draft', 'scheduled'],
    command: (name) => `publish ${name}`,
    next: (post) => ({ state: 'published', live: post.waiting, waiting: [] }),
  },
  discard: { from: ['draft', 'scheduled'], command: (name) => `discard ${name}`, next: () => undefined },
  start: {
    from: ['published'],
    command: (name) => `update start ${name}`,
    next: (post) => ({ ...post, state: 'updating' }),
  },
  finish: {
    from: ['updating'],
    command: (name) => `update finish ${name}`,
    next: (post) => ({ state: 'published', live: [...post.live, ...post.waiting], waiting: [] }),
  },
  abort: {
    from: ['updating'],
    command: (name) => `update abort ${name}`,
    next: (post) => ({ ...post, state: 'published', waiting: [] }),
  },
  unpublish: {
    from: ['published'],
    command: (name) => `unpublish ${name}`,
    next: (post) => ({ state: 'draft', live: [], waiting: post.live }),
  },
};

/** `choice` picks among the steps that the post's state allows. Afterwards, the writer may type and not save. */
async function takeStep(root, model, typed, [name, choice, types]) {
  const allowed = Object.values(STEPS).filter(({ from }) => from.includes(model[name]?.state));
  const step = allowed[choice % allowed.length];
  await run(root, step.command(name));
  const post = (model[name] = step.next(model[name]));
  if (!types || !post || post.state === 'published') return;
  await run(root, `edit ${name}`);
  const word = `word${typed.length}x`;
  appendFileSync(join(root, post.state === 'updating' ? 'updating' : 'drafts', `${name}.md`), `\n${word}\n`);
  typed.push(word);
  post.waiting = [...post.waiting, word];
}

test.each([{}, { squash: true }, { workflow: 'commit' }])(
  'with git: %j, no typed word is lost and no draft reaches a build',
  async (settings) => {
    const step = fc.tuple(
      fc.constantFrom('a', 'b'),
      fc.noBias(fc.nat(11)),
      fc.constantFrom(true, true, false),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 14, maxLength: 14 }), async (steps) => {
        const [root, model, typed] = [makeRepository(blog({}, { git: settings })), {}, []];
        for (const each of steps) {
          await takeStep(root, model, typed, each);
          const reachable = JSON.stringify(readTree(root)) + everythingCommitted(root);
          expect(typed.filter((word) => !reachable.includes(word))).toEqual([]);
        }
        const posts = Object.entries(model).filter(([, post]) => post);
        const listed = (await states(root)).map((row) => row.replace(/ \S+$/, ''));
        expect(listed.sort()).toEqual(
          [...posts.map(([name, { state }]) => `${name} ${state}`), 'soup published'].sort(),
        );
        if (settings.workflow !== 'commit') await run(root, 'new Last');
        const site = JSON.stringify((await built({}, { root })).site);
        expect(typed.filter((word) => site.includes(word)).sort()).toEqual(
          posts.flatMap(([, { live }]) => live).sort(),
        );
      }),
      {
        seed: Number(process.env.TALC_MODEL_SEED ?? 3) + Object.keys(settings).join().length,
        numRuns: Number(process.env.TALC_MODEL_RUNS ?? 2),
        endOnFailure: true,
      },
    );
  },
  600_000,
);
