import type { LineForm, LineMetadata } from './format.js';
import { paramsFormat } from './params.js';
import { tildeFormat } from './tilde.js';
import { tomlFormat } from './toml.js';
import { yamlFormat } from './yaml.js';

/** The metadata inside a text, in whichever form it has; undefined when it has none. */
export function detectFormat(text: string, file: string): (LineMetadata & { form: LineForm }) | undefined {
  for (const form of [yamlFormat, tomlFormat, paramsFormat, tildeFormat]) {
    const metadata = form.read(text, file);
    if (metadata) return { ...metadata, form };
  }
  return undefined;
}
