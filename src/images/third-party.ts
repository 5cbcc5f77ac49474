import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { shippedPath } from '../fs/shipped.js';

/** Where a file of a package is: beside the bundle (scripts/shipped-files.js), or in node_modules. */
export function thirdPartyPath(name: string): string {
  const folder = existsSync(shippedPath('third-party')) ? 'third-party' : '../node_modules';
  return shippedPath(`${folder}/${name}`);
}

export function importThirdParty<Module>(name: string): Promise<Module> {
  return import(/* webpackIgnore: true */ pathToFileURL(thirdPartyPath(name)).href) as Promise<Module>;
}
