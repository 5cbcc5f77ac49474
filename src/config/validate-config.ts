import { getDotPath, safeParse } from 'valibot';
import type { Diagnostics } from '../diagnostics/diagnostics.js';
import { nearest } from '../diagnostics/nearest.js';
import { lineAt } from '../diagnostics/problem.js';
import type { UserConfig } from './config.js';
import { configSchema } from './schema.js';

export interface ConfigSource {
  file: string;
  text: string;
}

/** Records each wrong type as an error and each unknown key as a warning. */
export function validateConfig(value: unknown, source: ConfigSource, diagnostics: Diagnostics): UserConfig {
  for (const issue of safeParse(configSchema, value).issues ?? []) {
    const key = getDotPath(issue) ?? 'the config';
    const place = { file: source.file, line: lineOfKey(source.text, key) };
    if (issue.type === 'never') {
      const known = issue.message.split(' ');
      const [near] = nearest(key.slice(key.lastIndexOf('.') + 1), known);
      const remedy = near ? `Did you mean "${near}"?` : `The keys here are ${known.join(', ')}.`;
      diagnostics.warn({ ...place, message: `unknown key "${key}"`, remedy });
    } else {
      const found = issue.input === undefined ? '' : `, but is ${describe(issue.input)}`;
      const remedy = 'Correct it; docs/config.md describes every key.';
      diagnostics.error({ ...place, message: `${key} ${issue.message}${found}`, remedy });
    }
  }
  return value as UserConfig;
}

function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** A config is code, so this is a best guess: each part of the key, after the one before it. */
export function lineOfKey(text: string, key: string): number {
  let offset = 0;
  for (const part of key.split('.').filter((name) => /^[a-z_]\w*$/i.test(name))) {
    const pattern = new RegExp(`(?<![\\w./-])${part}["']?\\s*[:(]`, 'g');
    pattern.lastIndex = offset;
    offset = pattern.exec(text)?.index ?? offset;
  }
  return lineAt(text, offset);
}
