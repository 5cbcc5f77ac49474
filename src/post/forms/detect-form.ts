import type { LineForm, LineMetadata } from './form.js';
import { paramsForm } from './params.js';
import { tildeForm } from './tilde.js';
import { tomlForm } from './toml.js';
import { yamlForm } from './yaml.js';

/** The metadata inside a text, in whichever form it has; undefined when it has none. */
export function detectForm(text: string, file: string): (LineMetadata & { form: LineForm }) | undefined {
  for (const form of [yamlForm, tomlForm, paramsForm, tildeForm]) {
    const metadata = form.read(text, file);
    if (metadata) return { ...metadata, form };
  }
  return undefined;
}
