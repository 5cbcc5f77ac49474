import { readFileSync } from 'node:fs';
import { shippedPath } from './shipped.js';

export interface Release {
  version: string;
  /** A hash of the bundle: it changes with any change to Talc or to a library in it. */
  buildId: string;
}

export function release(): Release {
  return JSON.parse(readFileSync(shippedPath('package.json'), 'utf8')) as Release;
}
