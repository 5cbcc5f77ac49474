import type { Problem } from './problem.js';
import { count } from './reporter.js';

const SHOWN = 10;

/** For a person to read: of a long run of one kind of problem, the first few and then how many more there are. */
export function groupProblems(problems: Problem[]): Problem[] {
  const kinds = new Map<string, Problem[]>();
  for (const problem of problems) {
    const same = kinds.get(kindOf(problem)) ?? [];
    same.push(problem);
    kinds.set(kindOf(problem), same);
  }
  const longRuns = [...kinds.values()].filter(({ length }) => length > 2 * SHOWN);
  const grouped = new Set(longRuns.flat());
  return [
    ...problems.filter((problem) => !grouped.has(problem)),
    ...longRuns.flatMap((run) => [...run.slice(0, SHOWN), summarise(run.slice(SHOWN))]),
  ];
}

/** A message less the names and numbers in it. */
function kindOf({ message }: Problem): string {
  return message.replace(/".*"|\[\[.*\]\]|\{.*\}|\S*[\d./]\S*/g, '');
}

function summarise(rest: Problem[]): Problem {
  const files = new Set(rest.map(({ file }) => file));
  const folders = new Map<string, number>();
  for (const { message } of rest) {
    const folder = /^"((?:https?:\/\/[^/]+)?\/[^/"]+\/).*" leads to nothing/.exec(message)?.[1];
    if (folder) folders.set(folder, (folders.get(folder) ?? 0) + 1);
  }
  const globs = [...folders]
    .sort(([, a], [, b]) => b - a)
    .slice(0, 3)
    .map(([folder]) => `'${folder}**'`);
  const ignore = `\nIf something else serves those addresses, set check: { ignore: [${globs.join(', ')}] } in the config.`;
  return {
    message: `${rest.length} more of this kind, in ${count(files.size, 'file')}`,
    remedy: `talc check --json lists them all.${globs.length > 0 ? ignore : ''}`,
  };
}
