import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, THIRD_PARTY } from './shipped-files.js';

/** Notices that the compiled code in a package requires, and that the package leaves out. */
const NOTICES = { '@jsquash/jpeg': ['jpeg.txt'], harfbuzzjs: ['harfbuzz.txt'] };

/** The licence of every package that ships: those in webpack's list of modules, and the unbundled ones. */
export function collectLicences(stats) {
  const folders = new Set(Object.keys(THIRD_PARTY).map((name) => join(root, 'node_modules', name)));
  for (const module of stats.compilation.modules) {
    for (const { resource } of module.modules ?? [module]) {
      const folder = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(resource ?? '')?.[0];
      if (folder && existsSync(join(folder, 'package.json'))) folders.add(folder);
    }
  }
  // Many packages share one text, which is printed once below all of their names.
  const packagesByText = new Map();
  for (const folder of folders) {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
    const paths = [
      ...[...files.sort(), ...(THIRD_PARTY[name]?.licences ?? [])].map((file) => join(folder, file)),
      ...(NOTICES[name] ?? []).map((file) => join(root, 'scripts/notices', file)),
    ];
    const texts = paths.map((path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n').trim());
    const text = texts.join('\n\n');
    const heading = `${name} ${version} (${license?.type ?? license ?? 'see its package'})`;
    packagesByText.set(text, (packagesByText.get(text) ?? new Set()).add(heading));
  }
  const notices = [...packagesByText].map(([text, headings]) =>
    `${[...headings].sort().join('\n')}\n\n${text}`.trim(),
  );
  return `${notices.sort().join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
