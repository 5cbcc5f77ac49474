import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { TalcError } from '../diagnostics/problem.js';
import { addPosts } from '../workflow/add-posts.js';
import type { Context } from '../workflow/context.js';
import { excludeFromGit } from './exclude-from-git.js';
import { ImportCache } from './import-cache.js';
import { IMPORT_LIMITS } from './limits.js';
import { isPublicAddress } from './media/address-guard.js';
import type { MediaSettings } from './media/media-store.js';
import { planImport, type PlannedImport } from './plan-import.js';
import { readExport } from './readers/read-export.js';
import { makeReport, type ImportReport } from './report.js';
import { openExport } from './source/open-export.js';

export interface ImportRequest {
  /** The export's files, folders or zips. */
  paths: string[];
  /** A folder or zip with the blog's uploads. */
  media?: string;
  /** The old site's address. */
  url?: string;
  download: boolean;
  allowPrivate?: boolean;
  maxBytes?: number;
  /** Also bring the posts that were removed after an earlier import. */
  restore?: boolean;
}

/** Reads an export, and adds what the project does not have yet. */
export async function importBlog(context: Context, request: ImportRequest): Promise<ImportReport> {
  const { config, reporter, dryRun } = context;
  reporter.progress('Reading the export');
  const source = await openExport(request.paths);
  const uploads = await openExport(request.media === undefined ? [] : [mediaFolder(request.media)]);
  try {
    const name = request.paths.map((path) => basename(path)).join(', ');
    const blog = await readExport(source.files, name, { old: request.url, new: config.site.url });
    const excluded = dryRun ? [] : await excludeFromGit(context, request.paths);
    const cache = new ImportCache(config.root);
    const mediaSettings: MediaSettings = {
      folder: dryRun ? undefined : cache.makeMediaFolder(),
      localFiles: [...source.files, ...uploads.files],
      uploads: new Set(blog.uploads?.map(({ url }) => url)),
      download: request.download,
      maxBytes: request.maxBytes ?? IMPORT_LIMITS.mediaBytes,
      isAllowed: request.allowPrivate ? () => true : isPublicAddress,
    };

    let planned!: PlannedImport;
    const { commit } = await addPosts(context, async (view) => {
      planned = await planImport(context, view, blog, { cache, mediaSettings, restore: request.restore });
      reporter.progress('Committing');
      return planned.addition;
    });
    if (!dryRun) cache.save();
    if (!dryRun && config.git.workflow !== 'branch') await excludeDrafts(context, planned);
    return makeReport(context, blog, planned, { commit, excluded });
  } finally {
    source.close();
    uploads.close();
  }
}

/** Where drafts have no branches they lie in the working tree, one commit away from being pushed. */
async function excludeDrafts(context: Context, { added }: PlannedImport): Promise<void> {
  const drafts = added.filter(({ placement }) => !placement.isLive);
  await excludeFromGit(
    context,
    drafts.map(({ placement }) => dirname(join(context.config.root, placement.path))),
  );
}

function mediaFolder(path: string): string {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile() || /\.zip$/i.test(path)) return path;
  throw new TalcError({
    file: path,
    message: 'is neither a folder nor a zip',
    remedy: 'Unpack it, and give the folder.',
  });
}
