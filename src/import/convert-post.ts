import { LIMITS } from '../diagnostics/limits.js';
import { TalcError } from '../diagnostics/problem.js';
import { refuseExcess } from '../markdown/refuse-excess.js';
import type { Syntax } from './convert/conversion.js';
import { readContent } from './convert/read-content.js';
import { toMarkdown } from './convert/to-markdown.js';
import { writeFrontMatter, type FrontMatterSettings } from './front-matter.js';
import { IMPORT_LIMITS, MIB } from './limits.js';
import type { LinkTargets } from './link-targets.js';
import type { MediaStore, StoredFile } from './media/media-store.js';
import type { Placement } from './place-posts.js';
import { PostLinks } from './post-links.js';

/** What all the posts of one import share. */
export interface Shared extends FrontMatterSettings {
  siteUrl: string;
  syntax: Syntax;
  linkedIds: Set<string>;
  targets: LinkTargets;
  media: MediaStore;
}

export interface ConvertedPost {
  placement: Placement;
  text: Buffer;
  /** By their names in the post's folder. */
  files: Map<string, StoredFile>;
  losses: string[];
  /** Whether a later run could bring more of its files. */
  isIncomplete: boolean;
}

/** Throws a TalcError for a post that is past a limit, and so would fail the site's build. */
export async function convertPost(placement: Placement, shared: Shared): Promise<ConvertedPost> {
  const { post } = placement;
  const { syntax, linkedIds, targets, media } = shared;
  if (post.html.length > IMPORT_LIMITS.postBytes) throw tooLong(IMPORT_LIMITS.postBytes);
  const losses = new Set(post.losses);
  const tree = readContent(post, { syntax, linkedIds, losses });
  const links = new PostLinks(post.url ?? shared.siteUrl, targets, media, losses);
  const cover = post.cover && (await links.bring(post.cover.url));
  await links.rewrite(tree);

  const body = toMarkdown(tree, syntax);
  refuseExcess(body);
  const text = Buffer.from(writeFrontMatter(placement, cover, shared) + (body && `\n${body}`));
  if (text.length > LIMITS.textBytes) throw tooLong(LIMITS.textBytes);
  if (placement.isLive && !post.date && !post.isPage) losses.add('its date, which the export does not give');
  if (placement.lostAddress === 'taken')
    losses.add(`its old address, ${post.url}, which is taken or is no file name`);
  return { placement, text, files: links.files, losses: [...losses], isIncomplete: links.isIncomplete };
}

function tooLong(limit: number): TalcError {
  return new TalcError({
    message: `it is longer than the limit of ${limit / MIB} MiB`,
    remedy: 'Split it, and export it again.',
  });
}
