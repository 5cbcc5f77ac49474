import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const known = new Map();

function importsOf(file) {
  if (!known.has(file)) {
    const targets = ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => resolve(dirname(file), fileName.replace(/\.js$/, '.ts')));
    known.set(file, targets.filter(existsSync));
  }
  return known.get(file);
}

function pathBack(start, file, seen) {
  for (const target of importsOf(file)) {
    if (target === start) return [target];
    if (seen.has(target)) continue;
    const rest = pathBack(start, target, seen.add(target));
    if (rest) return [target, ...rest];
  }
}

/** An ESLint rule. Unlike the usual plugin's, it counts type-only and lazy imports too. */
export const noImportCycle = {
  create: (context) => ({
    Program(node) {
      const cycle = pathBack(context.filename, context.filename, new Set());
      if (!cycle) return;
      const names = cycle.map((file) => relative(context.cwd, file));
      context.report({ node, message: `Import cycle: ${names.join(' → ')}` });
    },
  }),
};
