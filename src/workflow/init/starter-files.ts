import { joinInside } from '../../fs/paths.js';

/** A `.gitignore` that covers the built folder: the existing one if it does, that with one more line, or a new one. */
export function ignoreFile(built: string, existing?: Buffer): Buffer {
  const rule = joinInside(built) ? `/${built}/\n` : '';
  if (!existing) return Buffer.from(`${rule}node_modules/\n.DS_Store\n`);
  const text = existing.toString();
  if (!rule || text.split('\n').some((line) => line.trim().replace(/^\/|\/$/g, '') === built))
    return existing;
  return Buffer.concat([existing, Buffer.from(/(^|\n)$/.test(text) ? rule : `\n${rule}`)]);
}

function quoted(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;
}

/** Posts that exist already keep the original Talc's addresses. */
export function configFile(title: string, timeZone: string, hasPosts: boolean): string {
  return `module.exports = {
  site: {
    title: ${quoted(title)},
    // description: 'One line about your blog',
    // author: 'Your name',
    // language: 'en',
    // accent: '#a4401d',
  },
  // The dates in your posts are read in this zone.
  timeZone: ${quoted(timeZone)},
  // How a title becomes an address. Changing it moves every post that has no slug.
  slugs: '${hasPosts ? 'classic' : 'unicode'}',
  // Curly quotes and real dashes.
  markdown: { typography: true },
  // Figures, videos and the like in a post, and your own from shortcodes/.
  shortcodes: true,
  // Photos are served in several sizes, and without the place where they were taken.
  images: true,
  // A picture with the title, for links to a post that has no cover.
  socialCards: true,
  // Merging a draft's pull request on GitHub publishes it.
  git: { publishOnMerge: true },
};
`;
}

export function firstPost(date: string): string {
  return `---
title: Welcome
slug: welcome
publish_date: ${date}
tags: [meta]
---

This is your first post. It lives in \`published/welcome.md\`: rewrite it, or delete it once you have another.

## Writing the next one

1. \`talc new "A title"\` starts a draft on a branch of its own.
2. \`talc serve\` shows it in your browser as you type.
3. \`talc publish\` makes it a post.
4. \`talc connect --public\` puts the blog online. From then on, \`talc publish --push\` is all it takes.
`;
}
