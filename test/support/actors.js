// The actors of the model-based test: two laptops, the web editor, the merge buttons, plain git and the cron.
// Each step is `(world, post, laptop, choose)`, and gives a falsy value if it does not apply.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { clone, git } from './git.js';
import { BUTTONS, pressButton } from './github/merge-buttons.js';
import { runAction } from './github/runner.js';
import { read, writeFiles } from './project.js';
import { filesOn, goOffline, list, talc } from './writer.js';

const MARKER = /^(<{7}|={7}|>{7}).*\n/gm;

/** Posts are `pa`, `pb` and so on. A rename only adds to the name. */
export const isOf = (post, name) => new RegExp(`(^|/)${post}(\\b|$)`).test(name);

/** Undefined where git refuses, as it does a push that is behind or a merge with a conflict. */
function unlessRefused(work) {
  try {
    return work() ?? true;
  } catch (error) {
    if (
      !/rejected|CONFLICT|could not apply|not appear to be a git|Could not read from/i.test(
        `${error.stdout}${error.stderr}`,
      )
    )
      throw error;
    return undefined;
  }
}

/** Adds a paragraph with a word of its own: at the end, where writers meet in conflicts, or at the top. */
function typeWord(world, root, path, post, atTop) {
  const word = `${post}word${world.typed.length}x`;
  const text = read(root, path);
  writeFiles(root, { [path]: atTop ? text.replace(/\n---\n/, `\n---\n\n${word}\n`) : `${text}\n${word}\n` });
  world.typed.push(word);
  return word;
}

async function command(world, laptop, line) {
  const result = await talc(laptop.root, line);
  world.log.push(
    `${laptop.name}: talc ${line} -> ${result.code}\n${result.output.trim().replace(/^/gm, '      ')}`,
  );
  return result;
}

/** As a writer who wants to lose nothing: keeps both sides, takes out the markers, and saves. */
async function settleByHand(world, laptop, output) {
  const paths = [...output.matchAll(/^(\S+\.md):\d+: conflict/gm)].map(([, path]) => path);
  const marked = paths.filter(
    (path) => existsSync(join(laptop.root, path)) && read(laptop.root, path).includes('<<<<<<<'),
  );
  for (const path of marked) writeFiles(laptop.root, { [path]: read(laptop.root, path).replace(MARKER, '') });
  if (marked.length > 0) world.log.push(`${laptop.name}: settles ${marked}`);
  return marked.length > 0;
}

/** A command on a post that the laptop lists in one of some states. */
function onPost(states, lineOf, after = () => {}) {
  return async (world, post, laptop, choose) => {
    const row = laptop.rows.find(
      ({ slug, state, discarded }) => isOf(post, slug) && states.includes(state) && !discarded,
    );
    if (!row) return false;
    const push = choose(2) === 0 ? ' --push' : '';
    const result = await command(world, laptop, lineOf(row.slug, push));
    // Its writer may have pushed a schedule that another has withdrawn.
    if (push) forgetOthers(world, laptop);
    if (result.code === 0) await after(world, post, laptop, result, row);
    else await settleByHand(world, laptop, result.output);
    return true;
  };
}

function forgetOthers(world, laptop) {
  for (const [post, { by }] of world.withdrawn) if (by !== laptop) world.withdrawn.delete(post);
}

function withdraw(world, post, laptop, { stderr }) {
  const isTold = /origin will still publish|could not fetch/.test(stderr);
  world.withdrawn.set(post, { by: laptop, isTold });
}

const reinstate = (world, post) => world.withdrawn.delete(post);
const DRAFT = ['draft', 'scheduled'];

async function typeInto(world, post, laptop, choose) {
  const row = laptop.rows.find(({ slug, discarded }) => isOf(post, slug) && !discarded);
  if (!row) return false;
  // A writer whose editor has the file open types on, whatever has happened elsewhere.
  const isOpen = existsSync(join(laptop.root, row.path));
  const opened =
    isOpen || row.state === 'published' ? undefined : await command(world, laptop, `edit ${row.slug}`);
  const path = opened?.data?.posts[0].path ?? row.path;
  if (opened?.code === 1 || !existsSync(join(laptop.root, path))) return opened !== undefined;
  world.log.push(`${laptop.name}: types ${typeWord(world, laptop.root, path, post, choose(2))} into ${path}`);
  if (row.state === 'published')
    await command(world, laptop, `${choose(2) ? 'publish' : 'update start'} ${row.slug}`);
  else if (choose(2)) await STEPS.save(world, post, laptop, choose);
  return true;
}

async function sync(world, post, laptop, choose) {
  const row = laptop.rows.find(({ slug, discarded }) => isOf(post, slug) && !discarded);
  const line = row && choose(2) ? `sync ${row.slug}` : 'sync';
  let result = await command(world, laptop, line);
  if (result.code === 1 && (await settleByHand(world, laptop, result.output)))
    result = await command(world, laptop, line);
  forgetOthers(world, laptop);
  if (result.code !== 0) return true;
  // After a sync that went through, having been told is no excuse. Someone else's later commit is one.
  const still = await list(laptop.root);
  for (const [each, withdrawal] of world.withdrawn)
    withdrawal.isTold = still.some(
      ({ slug, state, discarded }) => isOf(each, slug) && state === 'scheduled' && !discarded,
    );
  return true;
}

function branchesOn(origin, post) {
  return git(origin, 'for-each-ref', '--format=%(refname:short)', 'refs/heads/draft', 'refs/heads/update')
    .split('\n')
    .filter((name) => isOf(post, name));
}

export const STEPS = {
  async new(world, post, laptop, choose) {
    if (world.begun.has(post)) return false;
    if ((await command(world, laptop, `new ${post}${choose(3) ? ' --push' : ''}`)).code === 0)
      world.begun.add(post);
    return true;
  },
  type: typeInto,
  save: onPost([...DRAFT, 'updating'], (slug, push) => `save ${slug}${push}`),
  schedule: onPost(['draft'], (slug, push) => `schedule ${slug} 2020-01-01${push}`, reinstate),
  unschedule: onPost(['scheduled'], (slug, push) => `unschedule ${slug}${push}`, withdraw),
  discard: onPost(DRAFT, (slug, push) => `discard ${slug}${push}`, withdraw),
  publish: onPost(DRAFT, (slug, push) => `publish ${slug}${push}`),
  start: onPost(['published'], (slug, push) => `update start ${slug}${push}`),
  finish: onPost(['updating'], (slug, push) => `update finish ${slug}${push}`),
  abort: onPost(['updating'], (slug, push) => `update abort ${slug}${push}`),
  unpublish: onPost(['published'], (slug, push) => `unpublish ${slug}${push}`),
  // Two clones that each rename a post make two posts, as they would in git.
  rename: (world, post, laptop, choose) =>
    laptop === world.laptops[0] &&
    onPost([...DRAFT, 'published'], (slug, push) => `rename ${slug} ${slug}-r${push}`)(
      world,
      post,
      laptop,
      choose,
    ),
  async restore(world, post, laptop) {
    const [name] = git(laptop.root, 'for-each-ref', '--format=%(refname:lstrip=3)', 'refs/talc/discarded')
      .split('\n')
      .filter((each) => isOf(post, each));
    if (!name) return false;
    if ((await command(world, laptop, `restore ${name.split('/')[0]}`)).code === 0) reinstate(world, post);
    return true;
  },
  sync,
  gitPush(world, _, laptop) {
    const isPushed = unlessRefused(() => git(laptop.root, 'push', 'origin', 'main'));
    if (isPushed !== undefined) forgetOthers(world, laptop);
    return world.log.push(
      `${laptop.name}: git push origin main${isPushed === undefined ? ' (refused)' : ''}`,
    );
  },
  offline(world, _, laptop) {
    laptop.reconnect = laptop.reconnect ? void laptop.reconnect() : goOffline(laptop.root);
    laptop.offlineUntil = world.log.length + 3;
    return world.log.push(`${laptop.name}: ${laptop.reconnect ? 'offline' : 'online'}`);
  },
  web(world, post, _, choose) {
    const { origin } = world.github;
    const places = ['main', ...branchesOn(origin, post)].flatMap((branch) =>
      filesOn(origin, branch, { main: '.', draft: 'drafts', update: 'updating' }[branch.split('/')[0]])
        .filter((path) => isOf(post, path) && !path.includes('/.'))
        .map((path) => [branch, path]),
    );
    if (places.length === 0) return false;
    const [branch, path] = places[choose(places.length)];
    const root = clone(origin);
    git(root, 'switch', branch);
    const word = typeWord(world, root, path, post, choose(2));
    git(root, 'commit', '--all', '--message', `Update ${path}`);
    git(root, 'push');
    return world.log.push(`web: types ${word} into ${path} on ${branch}`);
  },
  button(world, post, _, choose) {
    const { origin } = world.github;
    const [branch] = branchesOn(origin, post);
    if (!branch || git(origin, 'rev-list', '--count', `main..${branch}`) === '0') return false;
    const [button, deleteBranch] = [BUTTONS[choose(3)], choose(2) === 0];
    const tip = git(origin, 'rev-parse', branch);
    if (!unlessRefused(() => pressButton(origin, branch, button, { deleteBranch }))) return false;
    // GitHub keeps the commits of a pull request.
    git(origin, 'update-ref', `refs/pull/${world.log.length}/head`, tip);
    return world.log.push(`web: ${button} ${branch}${deleteBranch ? ', and deletes it' : ''}`);
  },
  async cron(world) {
    const { github } = world;
    if (git(github.origin, 'for-each-ref') === world.refsAtLastCron) return false;
    const { code, stdout, outputs } = await runAction(github, { deploy: 'none' }, { event: 'schedule' });
    world.log.push(`cron -> ${code}\n${stdout.trim().replace(/^/gm, '      ')}`);
    world.refsAtLastCron = git(github.origin, 'for-each-ref');
    world.cron = { code, published: JSON.parse(outputs.published) };
    return true;
  },
};
