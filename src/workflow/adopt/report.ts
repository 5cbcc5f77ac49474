import type { Problem } from '../../diagnostics/problem.js';
import { count } from '../../diagnostics/reporter.js';

export interface AdoptionReport {
  tool: string;
  posts: number;
  pages: number;
  /** Pages, lists, feeds and redirects. */
  addresses: number;
  redirects: number;
  /** Images and all else that is served as it is. */
  files: number;
  /** What needs a hand. */
  findings: Finding[];
}

/** The problems of one kind. */
export interface Finding {
  count: number;
  example: Problem;
}

/** Problems are of a kind when they differ only in the names and numbers that they quote, and have one remedy. */
export function groupFindings(problems: Problem[]): Finding[] {
  const findings = new Map<string, Finding>();
  for (const problem of problems) {
    const kind = `${problem.message.replace(/".*"|\[\[.*\]\]|\S*[\d/]\S*|(?<=typed): .*/g, '')} ${problem.remedy}`;
    const finding = findings.get(kind) ?? { count: 0, example: problem };
    finding.count++;
    findings.set(kind, finding);
  }
  return [...findings.values()];
}

export function describeReport({
  tool,
  posts,
  pages,
  addresses,
  redirects,
  files,
  findings,
}: AdoptionReport): string[] {
  const places = `${addresses} ${addresses === 1 ? 'address' : 'addresses'} (${count(redirects, 'redirect')})`;
  return [
    `Adopted your ${tool} site: ${count(posts, 'post')}, ${count(pages, 'page')}, ${places} and ${count(files, 'file')}.`,
    ...(findings.length > 0 ? ['', 'Needs a hand (how many, and one of them):'] : []),
    ...findings.flatMap(describeFinding),
    '',
    'To see that no address broke: talc check --against <the old sitemap.xml or built folder>',
  ];
}

function describeFinding({ count: times, example: { file, line, message, remedy } }: Finding): string[] {
  const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
  const lines = [
    `${String(times).padStart(5)} × ${place}${message}`,
    ...(remedy ? [`        ${remedy}`] : []),
  ];
  // A file's name or text must not steer the terminal.
  return lines.map((text) => text.replace(/\p{Cc}/gu, ' '));
}
