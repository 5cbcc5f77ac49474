import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { blog, branchesOf, everythingCommitted, run } from '../support/blog.js';
import { clone, git, makeOrigin } from '../support/git.js';
import { killAtEveryCall } from '../support/kill.js';
import { posixTest } from '../support/site.js';

posixTest.each([
  ['update finish', 'update start soup', 'updating/soup.md', ['main']],
  ['new Two', 'new One', 'drafts/one.md', ['draft/one', 'draft/two', 'main']],
  ['discard', 'new One', 'drafts/one.md', ['main']],
])(
  '%s, killed at each git call',
  async (command, setUp, path, branches) => {
    const origin = makeOrigin(blog());
    const root = clone(origin);
    await run(root, setUp);
    appendFileSync(join(root, path), 'Precious\n');
    await killAtEveryCall({ origin, root }, [...command.split(' '), '--no-fetch'], 'Precious', (copies) => {
      expect(branchesOf(copies.root)).toEqual(branches);
      expect(git(copies.root, 'branch', '--show-current')).toEqual(branches.at(-2) ?? 'main');
      expect(everythingCommitted(copies.root)).toContain('Precious');
    });
  },
  600_000,
);
