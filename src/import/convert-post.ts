import type { Root, RootContent } from 'hast';
import { LIMITS } from '../diagnostics/limits.js';
import { TalcError } from '../diagnostics/problem.js';
import { renderMarkdown } from '../markdown/render-markdown.js';
import type { MarkdownSettings } from '../markdown/settings.js';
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
  markdown: MarkdownSettings;
  hasTypography: boolean;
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

  const body = await writeBody(tree, shared, placement.path, losses);
  const keepsPunctuation = shared.hasTypography && hasPlainPunctuation(tree);
  const text = Buffer.from(
    writeFrontMatter(placement, { cover, keepsPunctuation }, shared) + (body && `\n${body}`),
  );
  if (text.length > LIMITS.textBytes) throw tooLong(LIMITS.textBytes);
  if (placement.isLive && !post.date && !post.isPage) losses.add('its date, which the export does not give');
  if (placement.lostAddress === 'taken')
    losses.add(`its old address, ${post.url}, which is taken or is no file name`);
  return { placement, text, files: links.files, losses: [...losses], isIncomplete: links.isIncomplete };
}

/** Straight quotes, double hyphens or three dots, outside code. */
function hasPlainPunctuation(node: Root | RootContent): boolean {
  if (node.type === 'text') return /["']|--|\.\.\./.test(node.value);
  if (node.type === 'element' && (node.tagName === 'pre' || node.tagName === 'code')) return false;
  return 'children' in node && node.children.some(hasPlainPunctuation);
}

/** The text is rendered once, so that no post comes in that the build would refuse. */
async function writeBody(tree: Root, shared: Shared, file: string, losses: Set<string>): Promise<string> {
  const text = toMarkdown(tree, shared.syntax);
  try {
    await renderMarkdown({ text, settings: shared.markdown, file });
    return text;
  } catch (error) {
    if (!(error instanceof TalcError) || !shared.syntax.formulas) throw error;
    losses.add(`its formulas stay as code: ${error.problems[0]?.message}`);
    return writeBody(tree, { ...shared, syntax: { ...shared.syntax, formulas: false } }, file, losses);
  }
}

function tooLong(limit: number): TalcError {
  return new TalcError({
    message: `it is longer than the limit of ${limit / MIB} MiB`,
    remedy: 'Split it, and export it again.',
  });
}
