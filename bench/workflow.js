// npm run bench:workflow: how list grows with the number of draft branches, and how long a publish takes.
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
  SITES.talcTheme(root, 100);
  git(['init', '--quiet', '--initial-branch=main']);
  git(['config', 'user.name', 'Bench']);
  git(['config', 'user.email', 'bench@example.org']);
  git(['add', '--all']);
  git(['commit', '--quiet', '--message', 'Start']);
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const drafts = [...generatePosts(branches, 2)].map(({ title, body }, index) => {
    const head = `commit refs/heads/draft/idea-${index}\ncommitter Bench <bench@example.org> 1700000000 +0000\n${data('Start')}from refs/heads/main\n`;
    return `${head}M 100644 inline drafts/idea-${index}.md\n${data(`---\ntitle: ${title}\nslug: idea-${index}\n---\n\n${body}`)}`;
  });
  // Loose objects, as day-to-day commits leave them.
  git(['-c', 'fastimport.unpackLimit=100000', 'fast-import', '--quiet'], drafts.join(''));
  return root;
}

function list(root, expected) {
  const { seconds, stdout } = measure([process.execPath, CLI, 'list', '--json'], root);
  if (JSON.parse(stdout).length !== expected) throw new Error('list missed posts');
  return seconds;
}

const [few, many, publishing] = [
  repository('few', 5),
  repository('many', 500),
  repository('publishing', RUNS),
];
const samples = Array.from({ length: RUNS }, (_, run) => [
  list(few, 105),
  list(many, 600),
  measure([process.execPath, CLI, 'publish', `idea-${run}`], publishing).seconds,
]);
const [short, long, publish] = [0, 1, 2].map((column) => median(samples.map((row) => row[column])));
console.log(`list, 5 draft branches: ${short.toFixed(2)} s
list, 500 draft branches: ${long.toFixed(2)} s (${(long / short).toFixed(2)}×)
publish, 100 posts: ${publish.toFixed(2)} s`);
