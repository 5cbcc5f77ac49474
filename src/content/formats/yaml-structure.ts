import { LIMITS } from '../../diagnostics/limits.js';
import { toMetadataValue, tooMuchMetadata, type MetadataValue } from './format.js';
import loadFrontMatter from './load-front-matter.cjs';

// front-matter has no option to leave scalars as text, so each one that YAML would turn into a number, date,
// boolean or null gets a private-use character in front, which is taken off again afterwards.
const GUARD = '\uF8FE';
const TYPED_SCALAR = /(?<=[\s[{,])(?=[-+]?\.?\d|[-+]?\.(?:inf|nan)|true|false|null|~)/gi;

const NULL = new RegExp(`^${GUARD}(?:null|Null|NULL|~)$`);

type FrontMatter = (text: string) => { attributes: { value?: unknown } };

/** Parses what follows a key's colon. `anchors` are the earlier values that it may refer to. */
export function parseStructure(source: string, anchors: string[], file: string, line: number): MetadataValue {
  const document = [...anchors.map((anchor, index) => `anchor${index}: ${anchor}`), `value: ${source}`].join(
    '\n',
  );
  if ((document.match(/[\s[{,]\*\w+(?=[ \t]*(?:$|[,\]}#]))/gm)?.length ?? 0) > LIMITS.yamlAliases) {
    throw tooMuchMetadata(file, line);
  }
  const guarded = document.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length)).replace(TYPED_SCALAR, GUARD);
  try {
    const { value } = (loadFrontMatter() as FrontMatter)(`---\n${guarded}\n---\n`).attributes;
    return toMetadataValue(value, file, line, (text) => (NULL.test(text) ? '' : text.replaceAll(GUARD, '')));
  } catch (error) {
    throw error instanceof RangeError ? tooMuchMetadata(file, line) : error;
  }
}
