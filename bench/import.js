// npm run bench:import [-- <posts>]: time and memory to import a WordPress export, and a tenth of it, without downloads.
import { execFileSync } from 'node:child_process';
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import remarkHtml from 'remark-html';
import { wordPress } from '../test/import/exports.js';
import { generatePosts } from './corpus.js';
import { measure, scratchFolder } from './measure.js';
import { CLI } from './sites.js';

const POSTS = Number(process.argv[2] ?? 5000);
const SITE = 'https://old.example';
const DISTINCT_TEXTS = 200;
const scratch = scratchFolder();
const toHtml = remark().use(remarkGfm).use(remarkHtml);
const texts = [...generatePosts(DISTINCT_TEXTS, 3)].map(({ title, body }) => ({
  title,
  html: String(toHtml.processSync(body)),
}));

/** Half are from each editor, one in twenty is a draft, and each has a caption, a link to another and a comment. */
function item(id) {
  const { title, html } = texts[id % DISTINCT_TEXTS];
  const image = `<img src="${SITE}/wp-content/uploads/2020/01/photo-${id}-300x200.jpg" alt="A photo">`;
  const link = `<p><a href="${SITE}/2020/01/post-${Math.ceil(id / 2)}/">Earlier</a></p>`;
  return {
    id,
    title: `${title} ${id}`,
    status: id % 20 === 0 ? 'draft' : 'publish',
    html:
      id % 2 === 0
        ? `[caption]${image} A photo[/caption]\n\n${html.replaceAll('<p>', '').replaceAll('</p>', '\n')}${link}`
        : `<!-- wp:image --><figure>${image}<figcaption>A photo</figcaption></figure><!-- /wp:image -->${html}${link}`,
    extra: `<wp:comment><wp:comment_content>${title}</wp:comment_content></wp:comment>`,
  };
}

function run(posts) {
  const root = join(scratch, `site-${posts}`);
  const file = join(scratch, `export-${posts}.xml`);
  writeFileSync(
    file,
    wordPress(
      SITE,
      Array.from({ length: posts }, (_, index) => item(index + 1)),
    ),
  );
  mkdirSync(root);
  writeFileSync(join(root, 'talc.config.js'), "module.exports = { slugs: 'unicode', shortcodes: true };\n");
  const git = (...args) => execFileSync('git', args, { cwd: root });
  git('init', '--quiet', '--initial-branch=main');
  git('config', 'user.name', 'Bench');
  git('config', 'user.email', 'bench@example.org');
  git('add', '--all');
  git('commit', '--quiet', '--message', 'Start');

  const { seconds, megabytes } = measure(
    [process.execPath, CLI, 'import', file, '--no-download', '--quiet'],
    root,
  );
  const imported = String(git('log', '--all', '--format=', '--name-only')).match(/index\.md/g).length;
  if (imported !== posts) throw new Error(`${imported} of ${posts} posts were imported`);
  const size = (statSync(file).size / 1e6).toFixed(1);
  console.log(`${posts} posts (${size} MB): ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
  return seconds;
}

const few = run(POSTS / 10);
console.log(`Ten times the posts: ${(run(POSTS) / few).toFixed(1)} times as long`);
