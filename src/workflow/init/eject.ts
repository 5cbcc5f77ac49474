import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { TalcError } from '../../diagnostics/problem.js';
import { themeFiles } from '../../theme/theme.js';
import { applyEdits } from '../apply/apply-edits.js';

/** Copies the theme's files into the project, where they take the built-in ones' place. None is overwritten. */
export function eject({ root, theme, file }: Config): { written: string[]; kept: string[] } {
  if (theme === undefined) {
    throw new TalcError({
      file,
      message: 'this site has its own templates, so the theme is not in use',
      remedy: 'Take pages, template and index out of the config first.',
    });
  }
  const all = [...themeFiles()].map(([name, bytes]) => [posix.join(theme, name), bytes] as const);
  const missing = new Map(all.filter(([path]) => !existsSync(join(root, path))));
  applyEdits(root, missing);
  return {
    written: [...missing.keys()],
    kept: all.map(([path]) => path).filter((path) => !missing.has(path)),
  };
}
