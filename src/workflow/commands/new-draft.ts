import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { splitList } from '../../content/formats/yaml.js';
import { setMetadata } from '../../content/set-metadata.js';
import { cleanSlug, stemOf } from '../../content/slugs.js';
import { TalcError } from '../../diagnostics/problem.js';
import { Changes } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { stampAt } from '../context.js';
import { shellWord } from '../posts/find-post.js';
import type { Imported } from '../posts/import-markdown.js';
import type { PostRef, RepoSnapshot } from '../snapshot/snapshot.js';
import { onBranch, startBranch } from './start-branch.js';

export interface NewRequest {
  title?: string;
  /** Comma-separated. */
  tags?: string;
  /** The absolute path of a Markdown file to start from. */
  from?: string;
  /** A draft of this very title is no error, as when a job is run again. */
  mayBeDone?: boolean;
}

/** `imported` is what was read from the request's `from`. */
export async function newDraft(
  snapshot: RepoSnapshot,
  request: NewRequest,
  imported?: Imported,
): Promise<Changes> {
  const { config, conventions, workingTree } = snapshot;
  const changes = new Changes(snapshot);
  const title = cleanTitle(request.title ?? imported?.title, 'talc new "Hello, world"');
  const slug = cleanSlug(imported?.slug ?? '') || slugFor(title);
  const taken = postNamed(snapshot.posts, slug);
  if (request.mayBeDone && taken?.post.title === title) return changes.say(`"${title}" is started already`);
  if (taken) throw nameTaken(taken, slug);

  const assets = imported?.assets ?? new Map<string, Buffer>();
  // Files that come along get a folder, so that no two posts' image.png ever meet.
  const hasFolder = assets.size > 0;
  const name = conventions?.draftName(slug, hasFolder) ?? (hasFolder ? `${slug}/index.md` : `${slug}.md`);
  const path = posix.join(config.drafts, name);
  const tags = splitList(request.tags ?? '');
  const metadata = {
    ...(title !== imported?.ownTitle && { title }),
    ...(imported?.slug === undefined && { slug }),
    ...(!imported?.hasCreateDate && { create_date: stampAt(snapshot, snapshot.now) }),
    ...(tags.length > 0 && { tags }),
  };
  const edits = new Map([[path, setMetadata(imported?.bytes ?? Buffer.alloc(0), path, metadata)]]);
  for (const [asset, bytes] of assets) edits.set(posix.join(posix.dirname(path), asset), bytes);
  const file = [...edits.keys()].find((each) => workingTree.files.size(each) !== undefined);
  if (file)
    throw new TalcError({
      file,
      message: `a post named "${slug}" exists already`,
      remedy: 'Choose another title, or move that file away.',
    });

  const branch = await startBranch(snapshot, changes, {
    name: `draft/${slug}`,
    edits,
    message: commitMessage('Start', [title]),
  });
  return changes.say(`Started ${path}${onBranch(branch)}`, { slug, title, path, branch });
}

export function cleanTitle(typed: string | undefined, example: string): string {
  const title = (typed ?? '').replace(/[\s\p{Cc}]+/gu, ' ').trim();
  if (title === '')
    throw new TalcError({ message: 'a new post needs a title', remedy: `For example: ${example}` });
  return title;
}

export function slugFor(title: string): string {
  return cleanSlug(title) || `post-${createHash('sha1').update(title).digest('hex').slice(0, 6)}`;
}

export function postNamed(posts: PostRef[], slug: string): PostRef | undefined {
  return posts.find((ref) => [ref.slug, stemOf(ref.post)].some((name) => name.toLowerCase() === slug));
}

export function nameTaken({ post, state }: PostRef, slug: string): TalcError {
  return new TalcError({
    file: post.path,
    message: `a post named "${slug}" exists already`,
    remedy: `Choose another title, or run: talc ${state === 'published' ? 'update start' : 'edit'} ${shellWord(slug)}`,
  });
}
