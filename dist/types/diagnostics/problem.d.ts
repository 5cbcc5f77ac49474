/** Something an author can put right. */
export interface Problem {
    message: string;
    /** Relative to the project, with forward slashes. */
    file?: string;
    line?: number;
    remedy?: string;
}
/** An author's mistake, or several. The shells show it without a stack trace. */
export declare class TalcError extends Error {
    readonly name = "TalcError";
    readonly problems: Problem[];
    constructor(problems: Problem | Problem[], options?: ErrorOptions);
}
/** The original Talc documents a ReferenceError for a missing asset, and programs catch it. */
export declare class MissingAssetError extends ReferenceError {
    readonly problems: Problem[];
    constructor(problems: Problem[]);
}
/** The problems behind an author's error; undefined for any other error. */
export declare function problemsOf(error: unknown): Problem[] | undefined;
export declare function messageOf(error: unknown): string;
export declare function formatProblem({ file, line, message, remedy }: Problem): string;
/** The 1-based line of an offset. */
export declare function lineAt(text: string, offset: number): number;
