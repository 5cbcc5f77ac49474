import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { TalcError } from '../diagnostics/problem.js';

const STRING = /'([^'\n]*)'|"([^"\n]*)"/g;

/** The arguments of each call to a method, one level of brackets deep. */
function callsTo(method: string, python: string): string[] {
  return [...python.matchAll(new RegExp(`${method}\\(((?:[^()]|\\([^()]*\\))*)\\)`, 'g'))].map(
    ([, inner = '']) => inner,
  );
}

function stringsIn(python: string): string[] {
  return [...python.matchAll(STRING)].map(([, single, double]) => single ?? double ?? '');
}

/** Talc cannot run a Templar config, but it can read enough of one to show the same in JavaScript. */
export function explainPythonConfig(path: string): TalcError {
  const python = existsSync(path) ? readFileSync(path, 'utf8').slice(0, 100_000) : '';
  const directories = callsTo('add_template_dirs', python).flatMap((inner) =>
    [...inner.matchAll(/join\([^()]*\)|'[^'\n]*'|"[^"\n]*"/g)].map(([argument]) =>
      stringsIn(argument).join('/'),
    ),
  );
  const pairs = [
    ...callsTo('add_variable', python),
    ...callsTo('add_variables', python).flatMap((inner) => inner.split(/,(?=\s*['"]\w+['"]\s*:)/)),
  ];
  const variables = Object.fromEntries(
    pairs.map(stringsIn).flatMap(([name, value]) => (name && value ? [[name, value]] : [])),
  );
  const remedy = `Write the same as talc.config.js:
module.exports = {
  pages: { directory: ${JSON.stringify(directories.length > 0 ? directories : ['templates'])} }, // add_template_dirs
  variables: ${JSON.stringify(variables)}, // add_variable
  rules: [], // each as { stage: 'pre' | 'compile' | 'post', source, destination, apply(text, variables) }
};
Markdown needs no rule. docs/migrating.md has the rest.`;
  return new TalcError({
    file: basename(path),
    message: "is Templar's Python config, which Talc cannot run",
    remedy,
  });
}
