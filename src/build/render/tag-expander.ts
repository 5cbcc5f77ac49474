import { isMarkdown } from '../../content/find-sources.js';
import { dateFormatter } from '../../content/format-date.js';
import type { Post } from '../../content/post.js';
import type { Problem } from '../../diagnostics/problem.js';
import { loadSyntax, readToolConfig } from '../../dialects/syntax.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import { settingsFor } from '../../markdown/settings.js';
import type { PostContext, RoutedPost, SiteContext } from '../../shortcodes/context.js';
import type { SourceText } from '../../shortcodes/source-text.js';
import { readDataFolder } from '../../template/data-folder.js';
import { bodyHas } from '../post-files/encoded-prose.js';
import type { Project } from '../site.js';

/** Expands the shortcodes of a site's posts, and its dialect's syntax, one post at a time. */
export interface TagExpander {
  /** False for a post that surely has nothing to expand. */
  applies(post: Post): boolean;
  forPost(routed: RoutedPost): { expand(source: SourceText): Promise<SourceText>; filesRead: Set<string> };
}

export async function createTagExpander(project: Project, posts: RoutedPost[]): Promise<TagExpander> {
  const { config, diagnostics } = project;
  let filesRead = new Set<string>();
  const files = recordingReads(project.files, (path) => filesRead.add(path));
  const settings = { ...settingsFor(config, undefined), headingIds: 'none' } as const;
  const site: SiteContext = {
    config,
    files,
    posts,
    toolConfig: await readToolConfig(config.dialect, project.files),
    data: await readDataFolder(files, config.data, (problem) => diagnostics.warn(problem)),
    formatDate: await dateFormatter(config.site.language),
    async renderMarkdown(text, file) {
      const { renderMarkdown } = await import('../../markdown/render-markdown.js');
      return renderMarkdown({ text, settings, file });
    },
  };
  const syntax = await loadSyntax(config.dialect, site);
  const markers = [...syntax.markers, '<include'];

  return {
    applies: (post) => markers.some((marker) => bodyHas(post.prose, marker)),
    forPost(routed) {
      const { path, metadataPath } = routed.post;
      const warn = (problem: Problem): void => diagnostics.warn({ file: path, ...problem });
      const context: PostContext = {
        ...routed,
        site,
        isMarkdown: isMarkdown(path) || metadataPath !== path,
        warn,
        // A site that has just moved in has odd tags that its old tool's plugins understood.
        error: config.dialect ? warn : (problem) => diagnostics.error({ file: path, ...problem }),
      };
      filesRead = new Set();
      return { filesRead, expand: (source) => syntax.expand(source, context) };
    },
  };
}

function recordingReads(files: ProjectFiles, record: (path: string) => void): ProjectFiles {
  return {
    ...files,

    read(path) {
      const bytes = files.read(path);
      if (bytes) record(path);
      return bytes;
    },
  };
}
