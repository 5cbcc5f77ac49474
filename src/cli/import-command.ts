import { InvalidArgumentError, type Command } from 'commander';
import type { ImportFlags } from './commands/import.js';
import { example, type Run } from './define.js';

export function addImportCommand(program: Command, run: Run): void {
  example(
    program.command('import <export...>'),
    'import ~/Downloads/wordpress.xml --dry-run',
    'import ghost.json --url https://blog.example.org',
    'import wordpress.xml --media ~/backup/uploads --no-download',
  )
    .description('bring a blog from WordPress, Ghost, Substack, Medium or a feed')
    .option('--url <address>', "the old site's address, which Ghost and Substack leave out", toAddress)
    .option('--media <folder>', 'take images from this folder or zip first')
    .option('--no-download', 'leave all other images as links')
    .option('--max-size <MiB>', 'the largest media file to take (default: 50)', toSize)
    .option('--allow-private', 'download from this machine and its network too')
    .option('--restore', 'also bring posts that you removed after an earlier import')
    .option('--no-git', 'use the folders alone')
    .option('--no-fetch', 'do not look at the remote first')
    .option('--dry-run', 'print the report, and change nothing')
    .action((paths: string[], flags: ImportFlags) =>
      run(async (session) => (await import('./commands/import.js')).runImport(session, paths, flags)),
    );
}

function toAddress(text: string): string {
  const address = text.includes('://') ? text : `https://${text}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address).href.replace(/\/?$/, '/');
  throw new InvalidArgumentError('Write it as https://blog.example.org');
}

function toSize(text: string): number {
  if (Number(text) > 0 && Number(text) <= 2000) return Number(text);
  throw new InvalidArgumentError('A size is a number above 0, and at most 2000.');
}
