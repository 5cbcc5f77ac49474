import * as v from 'valibot';
import type { Config } from '../config/config.js';
import { TalcError } from '../diagnostics/problem.js';

export const flagSetting = v.optional(v.boolean(), false);
export const listSetting = v.optional(v.array(v.string()), []);

/** The config's `dialectSettings`, checked and with the tool's defaults. */
export function parseSettings<T extends v.GenericSchema>(schema: T, config: Config): v.InferOutput<T> {
  const result = v.safeParse(schema, config.dialectSettings);
  if (result.success) return result.output;
  throw new TalcError(
    result.issues.map((issue) => {
      const key = `dialectSettings.${v.getDotPath(issue)}`;
      return {
        file: config.file,
        message:
          issue.expected === 'never'
            ? `${key} is not a setting of the ${config.dialect} dialect`
            : `${key} must be ${issue.expected}, but is ${issue.received}`,
        remedy: 'Correct it; docs/config.md describes every key.',
      };
    }),
  );
}
