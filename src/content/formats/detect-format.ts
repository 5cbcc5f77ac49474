import type { LineFormat, LineMetadata } from './format.js';
import { paramsFormat } from './params.js';
import { tildeFormat } from './tilde.js';
import { tomlFormat } from './toml.js';
import { yamlFormat } from './yaml.js';

/** The metadata inside a text, in whichever format it has; undefined when it has none. */
export function detectFormat(
  text: string,
  file: string,
): (LineMetadata & { format: LineFormat }) | undefined {
  for (const format of [yamlFormat, tomlFormat, paramsFormat, tildeFormat]) {
    const metadata = format.read(text, file);
    if (metadata) return { format, ...metadata };
  }
  return undefined;
}
