import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Where a file that ships with Talc is: beside the bundle, or below `src/` when run from source. */
export function shippedPath(name: string): string {
  const here = dirname(fileURLToPath(import.meta.url));
  return join(existsSync(join(here, 'shipped.ts')) ? dirname(here) : here, name);
}
