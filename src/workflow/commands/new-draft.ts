import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { splitList } from '../../content/formats/yaml.js';
import { setMetadata } from '../../content/set-metadata.js';
import { cleanSlug, stemOf } from '../../content/slugs.js';
import { TalcError } from '../../diagnostics/problem.js';
import { commitMessage } from '../commit-message.js';
import { stampOf, type Context } from '../context.js';
import type { Desk } from '../desk/desk.js';
import { importMarkdown } from '../import-markdown.js';
import { emptyPlan, planned, type Planned } from '../plan.js';

export interface NewRequest {
  title?: string;
  /** Comma-separated. */
  tags?: string;
  /** The absolute path of a Markdown file to start from. */
  from?: string;
  /** A draft of this very title is no error, as when a job is run again. */
  mayBeDone?: boolean;
}

export async function newDraft(context: Context, desk: Desk, request: NewRequest): Promise<Planned> {
  const { config } = context;
  const imported =
    request.from === undefined ? undefined : await importMarkdown(request.from, context.reporter);
  const title = (request.title ?? imported?.title ?? '').replace(/[\s\p{Cc}]+/gu, ' ').trim();
  if (title === '')
    throw new TalcError({
      message: 'a new post needs a title',
      remedy: 'For example: talc new "Hello, world"',
    });
  const slug =
    cleanSlug(imported?.slug ?? '') ||
    cleanSlug(title) ||
    `post-${createHash('sha1').update(title).digest('hex').slice(0, 6)}`;

  const taken = desk.entries.find((entry) =>
    [entry.slug, stemOf(entry.post)].some((name) => name.toLowerCase() === slug),
  );
  if (request.mayBeDone && taken?.post.title === title)
    return planned(emptyPlan(), [`"${title}" is started already`]);
  const assets = imported?.assets ?? new Map<string, Buffer>();
  // Files that come along get a folder, so that no two posts' image.png ever meet.
  const path = posix.join(config.drafts, assets.size > 0 ? `${slug}/index.md` : `${slug}.md`);
  const clash =
    taken?.post.path ??
    [path, ...[...assets.keys()].map((name) => posix.join(config.drafts, slug, name))].find(
      (each) => desk.files.size(each) !== undefined,
    );
  if (clash) {
    const verb = taken?.state === 'published' ? 'update start' : 'edit';
    throw new TalcError({
      file: clash,
      message: `a post named "${slug}" exists already`,
      remedy: `Choose another title, or run: talc ${verb} ${slug}`,
    });
  }

  const tags = splitList(request.tags ?? '');
  const changes = {
    ...(title !== imported?.ownTitle && { title }),
    ...(imported?.slug === undefined && { slug }),
    ...(!imported?.hasCreateDate && { create_date: stampOf(context) }),
    ...(tags.length > 0 && { tags }),
  };
  const edits = new Map([[path, setMetadata(imported?.bytes ?? Buffer.alloc(0), path, changes)]]);
  for (const [name, bytes] of assets) edits.set(posix.join(config.drafts, slug, name), bytes);
  const plan = await desk.begin(`draft/${slug}`, edits, commitMessage('Start', [title]));
  const branch = plan.checkouts.find(({ to }) => to === `draft/${slug}`)?.to;
  return planned(plan, [`Started ${path}${branch ? ` on ${branch}` : ''}`], [{ slug, title, path, branch }]);
}
