// npm run bench:workflow: how status and list grow with the number of draft branches, and how long a publish takes.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { generatePosts } from './corpus.js';
import { measure, median, scratchFolder } from './measure.js';
import { CLI, SITES } from './sites.js';

const RUNS = 9;
const scratch = scratchFolder();

function repository(name, branches) {
  const root = join(scratch, name);
  const git = (args, input) => execFileSync('git', args, { cwd: root, input });
  SITES.talcTheme(root, [...generatePosts(100)]);
  git(['init', '--quiet', '--initial-branch=main']);
  git(['config', 'user.name', 'Bench']);
  git(['config', 'user.email', 'bench@example.org']);
  git(['add', '--all']);
  git(['commit', '--quiet', '--message', 'Start']);
  // As a real blog has it: with the workflows, and the copy of the Action.
  measure([process.execPath, CLI, 'init'], root);
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const drafts = [...generatePosts(branches, 2)].map(({ title, body }, index) => {
    const head = `commit refs/heads/draft/idea-${index}\ncommitter Bench <bench@example.org> 1700000000 +0000\n${data('Start')}from refs/heads/main\n`;
    return `${head}M 100644 inline drafts/idea-${index}.md\n${data(`---\ntitle: ${title}\nslug: idea-${index}\n---\n\n${body}`)}`;
  });
  // Loose objects, as day-to-day commits leave them.
  git(['-c', 'fastimport.unpackLimit=100000', 'fast-import', '--quiet'], drafts.join(''));
  return root;
}

function timeListing(command, root, expected) {
  const { seconds, stdout } = measure([process.execPath, CLI, command, '--json'], root);
  const result = JSON.parse(stdout);
  if ((result.posts ?? result).length !== expected) throw new Error(`${command} missed posts`);
  return seconds;
}

const [few, many, publishing] = [
  repository('few', 5),
  repository('many', 500),
  repository('publishing', RUNS),
];
const samples = Array.from({ length: RUNS }, (_, run) => ({
  status: [timeListing('status', few, 5), timeListing('status', many, 500)],
  list: [timeListing('list', few, 105), timeListing('list', many, 600)],
  publish: measure([process.execPath, CLI, 'publish', `idea-${run}`], publishing).seconds,
}));
for (const command of ['status', 'list']) {
  const [short, long] = [0, 1].map((column) => median(samples.map((sample) => sample[command][column])));
  console.log(`${command}, 5 draft branches: ${short.toFixed(2)} s`);
  console.log(`${command}, 500 draft branches: ${long.toFixed(2)} s (${(long / short).toFixed(2)}×)`);
}
console.log(`publish, 100 posts: ${median(samples.map(({ publish }) => publish)).toFixed(2)} s`);
