// Installs Talc elsewhere, from a packed tarball and from this repository's git URL, and builds the example.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'talc-install-'));
const run = (command, cwd) => execSync(command, { cwd, stdio: ['ignore', 'inherit', 'inherit'] });

try {
  run(`npm pack --silent --pack-destination "${scratch}"`, root);
  const sources = { tarball: join(scratch, readdirSync(scratch)[0]), git: `git+${pathToFileURL(root).href}` };
  for (const [name, source] of Object.entries(sources)) {
    const site = join(scratch, name);
    cpSync(join(root, 'examples/blog'), site, {
      recursive: true,
      filter: (path) => !/(built|\.talc)$/.test(path),
    });
    writeFileSync(join(site, 'package.json'), '{ "private": true }\n');
    run(`npm install --silent "${source}"`, site);
    run('npx --no-install talc build', site);
    if (!existsSync(join(site, 'built/index.html')))
      throw new Error(`Installed from ${name}, Talc built no home page`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
