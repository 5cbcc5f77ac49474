import { parentPort } from 'node:worker_threads';
import { problemsOf, type Problem } from '../diagnostics/problem.js';

/** Work that any thread can do. Its input and output are plain data, in which a Buffer arrives as a Uint8Array. */
export interface Task<Input, Output> {
  /** Its key in the worker's table of tasks. */
  name: string;
  run(input: Input): Promise<Output>;
}

export interface Request {
  task: string;
  input: unknown;
}

export type Answer = { output: unknown } | { problems: Problem[] } | { error: unknown };

/** The worker's side of the pool: it answers each request, one at a time and in order. */
export function serveTasks(tasks: Record<string, () => Promise<Task<never, unknown>>>): void {
  async function answer({ task, input }: Request): Promise<void> {
    try {
      const load = tasks[task];
      if (!load) throw new Error(`There is no task named ${task}`);
      const output = await (await load()).run(input as never);
      parentPort?.postMessage({ output } satisfies Answer);
    } catch (error) {
      const problems = problemsOf(error);
      parentPort?.postMessage((problems ? { problems } : { error }) satisfies Answer);
    }
  }

  let queue = Promise.resolve();
  parentPort?.on('message', (request: Request) => {
    queue = queue.then(() => answer(request));
  });
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
