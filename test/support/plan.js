// Runs the stages of a build on the source, in this process, for table tests.
import { checkSite } from '../../src/build/check/check-site.js';
import { planSite } from '../../src/build/plan-site.js';
import { applyDefaults } from '../../src/config/apply-defaults.js';
import { diskFiles } from '../../src/fs/project-files.js';
import { makeProject, post } from './project.js';

/** The config of a site with one post template, `post.html`, which shows the post's HTML unless it is given. */
export const OWN_TEMPLATE = { pages: { templates: [{ template: 'post.html' }] } };

export function dated(metadata, body) {
  return post({ title: 'A', publish_date: '2024-03-09 10:00:00', ...metadata }, body);
}

const describeProblem = ({ file, line, message }) => `${file}${line ? `:${line}` : ''}: ${message}`;

export async function plan(files, settings = {}, options = {}) {
  const root = makeProject({ 'post.html': '<!-- talc:content -->', ...files });
  const config = applyDefaults({ slugs: 'unicode', ...settings }, root);
  const site = await planSite(config, diskFiles(root), options);
  return {
    root,
    config,
    site,
    paths: [...site.outputs.keys()].sort(),
    errors: site.diagnostics.errors.map(describeProblem),
    warnings: [...site.diagnostics.warnings, ...site.collisions, ...site.brokenLinks].map(describeProblem),
    text: async (path) => String(await site.outputs.get(path).read()),
  };
}

export async function check(files, settings, now) {
  const { errors, warnings } = await checkSite((await plan(files, settings)).site, now);
  return { errors: errors.map(describeProblem), warnings: warnings.map(describeProblem) };
}
