import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** `TALC_BENCH_CLI` names another bundle to measure, such as an earlier release's. */
export const CLI = process.env.TALC_BENCH_CLI ?? fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const PEERS = fileURLToPath(new URL('../.cache/peers', import.meta.url));

export function write(root, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

const page = (title, body) =>
  `<!doctype html><html><head><meta charset="utf-8"><title>${title}</title></head><body>${body}</body></html>\n`;

function writePosts(root, folder, posts, header) {
  for (const post of posts) {
    write(root, {
      [`${folder}/${post.slug}.md`]: `---\ntitle: ${post.title}\nslug: ${post.slug}\n${header(post)}\n---\n\n${post.body}`,
    });
  }
}

const talcHeader = ({ date, tags }) => `publish_date: ${date.replace('T', ' ')}\ntags: ${tags.join(', ')}`;
const usualHeader = ({ date, tags }) => `date: ${date}Z\ntags: [${tags.join(', ')}]`;

const TALC_LAYOUT = {
  'talc.config.js':
    "module.exports = { pages: { templates: [{ template: 'post.html', type: 'post' }, { template: 'list.html', type: 'listing' }] } };\n",
  'package.json': '{}\n',
  'post.html': page(
    '<!-- talc:title -->',
    '<h1><!-- talc:title --></h1><time><!-- talc:publish_date --></time><!-- talc:content -->',
  ),
  'list.html': page(
    'Posts',
    '<!-- talc:for:files --><a href="<!-- talc:filename -->"><!-- talc:title --></a><!-- talc:endfor -->',
  ),
};
const HUGO_POST = '<h1>{{ .Title }}</h1><time>{{ .Date.Format "2006-01-02 15:04:05" }}</time>{{ .Content }}';
const hugoList = (pages) =>
  page('Posts', `{{ range ${pages} }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}`);
const HUGO_BASE =
  'baseURL = "https://example.org/"\nuglyURLs = true\nmarkup.goldmark.renderer.unsafe = true\n';

function peer(name) {
  const folder = join(PEERS, 'node_modules', name);
  if (!existsSync(folder)) {
    write(PEERS, { 'package.json': '{}\n' });
    execSync(`npm install --silent ${name}@3`, { cwd: PEERS, stdio: 'inherit' });
  }
  return folder;
}

/** Each writes a site of the posts, and says how to build it and what a cold start has to delete. */
export const SITES = {
  talc(root, posts) {
    write(root, TALC_LAYOUT);
    writePosts(root, 'published', posts, talcHeader);
    return { command: [process.execPath, CLI, 'build'], output: 'built', scraps: ['.talc'] };
  },
  talcTheme(root, posts) {
    write(root, {
      'talc.config.js':
        "module.exports = { site: { title: 'Bench', url: 'https://example.org' }, slugs: 'unicode' };\n",
    });
    writePosts(root, 'published', posts, talcHeader);
    return { command: [process.execPath, CLI, 'build'], output: 'built', scraps: ['.talc'] };
  },
  hugo(root, posts) {
    write(root, {
      'config.toml': `${HUGO_BASE}disableKinds = ["taxonomy", "term", "RSS", "sitemap"]\nmarkup.highlight.codeFences = false\n`,
      'layouts/_default/single.html': page('{{ .Title }}', HUGO_POST),
      'layouts/index.html': hugoList('.Site.RegularPages'),
    });
    writePosts(root, 'content', posts, usualHeader);
    return { command: ['hugo', '--quiet'], output: 'public', scraps: ['resources'] };
  },
  hugoFull(root, posts) {
    write(root, {
      'config.toml': `${HUGO_BASE}rssLimit = 50\n[taxonomies]\ntag = "tags"\n`,
      'layouts/_default/single.html': page('{{ .Title }}', HUGO_POST),
      'layouts/_default/list.html': hugoList('.Paginator.Pages'),
    });
    writePosts(root, 'content', posts, usualHeader);
    return { command: ['hugo', '--quiet'], output: 'public', scraps: ['resources'] };
  },
  eleventy(root, posts) {
    write(root, {
      'eleventy.config.cjs': 'module.exports = () => ({ markdownTemplateEngine: false });\n',
      'posts/posts.json': '{ "layout": "post.njk" }\n',
      '_includes/post.njk': page(
        '{{ title }}',
        '<h1>{{ title }}</h1><time>{{ page.date }}</time>{{ content | safe }}',
      ),
      'index.njk': page(
        'Posts',
        '{% for post in collections.all %}<a href="{{ post.url }}">{{ post.data.title }}</a>{% endfor %}',
      ),
    });
    writePosts(root, 'posts', posts, usualHeader);
    return {
      command: [process.execPath, join(peer('@11ty/eleventy'), 'cmd.cjs'), '--quiet'],
      output: '_site',
      scraps: [],
    };
  },
  original(root, posts) {
    write(root, TALC_LAYOUT);
    writePosts(root, 'published', posts, talcHeader);
    const entry = fileURLToPath(new URL('../node_modules/talc-original/lib/index.js', import.meta.url));
    return { command: [process.execPath, entry, 'build'], output: 'built', scraps: [] };
  },
};

export function hugoVersion() {
  try {
    return execFileSync('hugo', ['version'], { encoding: 'utf8' }).split(' ')[1];
  } catch {
    throw new Error('The benchmark needs Hugo on the PATH. On Debian: apt-get install hugo time');
  }
}
