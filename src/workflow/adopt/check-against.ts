import type { Site } from '../../build/site.js';
import { parseFile } from '../../content/parse-file.js';
import type { Post } from '../../content/post.js';
import { asList } from '../../content/read-post.js';
import { setMetadata } from '../../content/set-metadata.js';
import type { Problem } from '../../diagnostics/problem.js';
import { compareAddresses, type LostAddress } from './compare-addresses.js';
import type { OldAddress } from './read-old-addresses.js';

export function findLostAddresses({ config, outputs, posts }: Site, old: OldAddress[]): LostAddress[] {
  return compareAddresses(old, { paths: new Set(outputs.keys()), posts, url: config.site.url });
}

/** The edits that give each post its certain old addresses as aliases. */
export function aliasEdits({ config, files }: Site, lost: LostAddress[]): Map<string, Buffer> {
  const byPost = new Map<Post, string[]>();
  for (const { address, certain } of lost)
    if (certain) byPost.set(certain, [...(byPost.get(certain) ?? []), address]);
  return new Map(
    [...byPost].map(([post, addresses]) => {
      // As written, since a dialect adds to a post's metadata. Reading the post has already warned of its encoding.
      const { metadata } = parseFile(files, post, () => {});
      const key = 'redirect_from' in metadata && !('aliases' in metadata) ? 'redirect_from' : 'aliases';
      const aliases = [...new Set([...asList(metadata[key] ?? post.metadata[key]), ...addresses])];
      const bytes = files.read(post.metadataPath) ?? Buffer.alloc(0);
      return [post.metadataPath, setMetadata(bytes, post.metadataPath, { [key]: aliases }, config.encoding)];
    }),
  );
}

export function describeLost({ address, kind, likely, certain }: LostAddress): Problem {
  const message = `the old address ${address} leads nowhere${likely ? `; it is likely ${likely} now` : ''}`;
  if (certain)
    return {
      file: certain.metadataPath,
      message,
      remedy: 'Run this again with --fix, which adds the alias.',
    };
  if (kind === 'feed')
    return {
      message,
      remedy: likely
        ? 'Add it to feedAliases in the config.'
        : 'This site has no feeds yet. They need site.url in the config, and feeds turned on.',
    };
  if (kind === 'file')
    return { message, remedy: 'If anything links to it, put the file among the static files.' };
  if (kind === 'pagination')
    return { message, remedy: 'It was a later page of a list, which few people link to.' };
  return {
    message,
    remedy:
      'Add it to the aliases of the post that it was, or put a file at that path among the static files.',
  };
}
