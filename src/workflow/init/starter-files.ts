import { readFileSync } from 'node:fs';
import { shippedPath } from '../../fs/shipped.js';

/** Where workflows get Talc from. `talc init --action` overrides it. */
export const ACTION = 'talc-action/talc@v0';

/** The workflow in `examples/`, for this action and for a site in this folder of its repository. */
export function workflowFile(action: string, folder: string): string {
  const text = readFileSync(shippedPath('talc.yml'), 'utf8');
  return text.replace(
    new RegExp(`^( +)(- )?uses: ${ACTION}\\n( +with:\\n)?`, 'gm'),
    (_, indent: string, dash: string = '', hasInputs?: string) => {
      const inner = indent + ' '.repeat(dash.length);
      const place = folder ? `${inner}  working-directory: ${JSON.stringify(folder)}\n` : '';
      return `${indent}${dash}uses: ${action}\n${hasInputs || place ? `${inner}with:\n` : ''}${place}`;
    },
  );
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
3. \`talc publish\` makes it a post, and \`git push\` puts it online.
`;
}
