/** Something an author can put right. */
export interface Problem {
  message: string;
  /** Relative to the project, with forward slashes. */
  file?: string;
  line?: number;
  remedy?: string;
}

/** An author's mistake, or several. The shells show it without a stack trace. */
export class TalcError extends Error {
  override readonly name = 'TalcError';
  readonly problems: Problem[];

  constructor(problems: Problem | Problem[], options?: ErrorOptions) {
    const all = [problems].flat();
    super(all.map(formatProblem).join('\n'), options);
    this.problems = all;
  }
}

/** The original Talc documents a ReferenceError for a missing asset, and programs catch it. */
export class MissingAssetError extends ReferenceError {
  constructor(readonly problems: Problem[]) {
    super(problems.map(formatProblem).join('\n'));
  }
}

/** The problems behind an author's error; undefined for any other error. */
export function problemsOf(error: unknown): Problem[] | undefined {
  return error instanceof TalcError || error instanceof MissingAssetError ? error.problems : undefined;
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error && 'message' in error ? String(error.message) : String(error);
}

export function formatProblem({ file, line, message, remedy }: Problem): string {
  const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
  return place + message + (remedy ? `\n  ${remedy.replaceAll('\n', '\n  ')}` : '');
}

/** The 1-based line of an offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at !== -1 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
