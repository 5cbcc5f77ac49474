// Turns folders of Markdown into posts that Talc and Hugo both take, each with the same plain metadata.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FRONT_MATTER = /^\uFEFF?(---|\+\+\+)\r?\n[^]*?\n\1\r?\n/;
/** Text that asks Talc for other files, which are not there. */
const NEEDS_FILES = /%talc:asset:|^\s*<\/?(include|block)\s/m;
const DAY = 24 * 60 * 60 * 1000;

export function readPosts(folders) {
  const paths = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && /\.(md|markdown)$/i.test(entry.name))
      .map((entry) => join(entry.parentPath, entry.name))
      .sort(),
  );
  const bodies = paths
    .map((path) => readFileSync(path, 'utf8').replace(FRONT_MATTER, ''))
    .filter((body) => body.trim() !== '' && !NEEDS_FILES.test(body))
    // Hugo stops at a shortcode that it does not know.
    .map((body) => body.replace(/\{\{(?=[<%])/g, '{ {'));
  if (bodies.length === 0) throw new Error(`There is no Markdown in ${folders.join(', ')}`);
  return bodies.map((body, index) => ({
    slug: `post-${index}`,
    title: `Post number ${index}`,
    date: new Date(Date.UTC(2020, 0, 1) - index * DAY).toISOString().slice(0, 19),
    tags: [`topic${index % 23}`, `series${index % 17}`],
    body,
  }));
}
