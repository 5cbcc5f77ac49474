import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { messageOf, TalcError, type Problem } from '../diagnostics/problem.js';
import { shippedPath } from '../fs/shipped.js';
import type { Answer, Request, Task } from './task.js';

const MAX_WORKERS = 7;
/** A worker holds more jobs than one, so that it is not idle while the main thread is busy. */
const JOBS_PER_WORKER = 3;

interface Job {
  task: Task<never, unknown>;
  input: unknown;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

interface Thread {
  worker: Worker;
  /** In the order in which the worker answers. */
  jobs: Job[];
}

/** Runs tasks on every core: on worker threads, which start when jobs wait, and on the main thread. */
export class WorkerPool {
  readonly #waiting: Job[] = [];
  #threads: Thread[] = [];
  #isRunningHere = false;

  constructor(
    private readonly warn: (problem: Problem) => void,
    private maxWorkers = Math.min(availableParallelism() - 1, MAX_WORKERS),
    private readonly script = shippedPath('worker.js'),
  ) {}

  /** Whether any worker has been started, and not stopped since. */
  get isRunning(): boolean {
    return this.#threads.length > 0;
  }

  run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ task, input, resolve, reject });
      // Wait for the caller's other jobs: one job alone is not worth a thread.
      if (this.#waiting.length === 1) queueMicrotask(() => this.#dispatch());
    });
  }

  /** Gives the job to the running worker that has the fewest, for a caller that keeps this thread busy. */
  runElsewhere<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    const [thread] = this.#threads.toSorted((a, b) => a.jobs.length - b.jobs.length);
    if (!thread) return this.run(task, input);
    return new Promise((resolve, reject) => this.#send(thread, { task, input, resolve, reject }));
  }

  /** Starts the workers ahead of their first jobs. */
  start(): void {
    while (this.#threads.length < this.maxWorkers) this.#start().worker.unref();
  }

  /** Stops the idle workers, which frees their memory. The pool can be used again. */
  stopIdle(): void {
    const idle = this.#threads.filter(({ jobs }) => jobs.length === 0);
    this.#threads = this.#threads.filter((thread) => !idle.includes(thread));
    for (const { worker } of idle) void worker.terminate();
  }

  #dispatch(): void {
    const here = this.#isRunningHere ? undefined : this.#waiting.shift();
    for (let thread = this.#freeThread(); thread; thread = this.#freeThread()) {
      this.#send(thread, this.#waiting.shift() as Job);
    }
    if (here) void this.#runHere(here);
  }

  #send({ worker, jobs }: Thread, job: Job): void {
    jobs.push(job);
    worker.ref();
    worker.postMessage({ task: job.task.name, input: job.input } satisfies Request);
  }

  /** The thread for the next job, if one waits. */
  #freeThread(): Thread | undefined {
    if (this.#waiting.length === 0) return undefined;
    const idle = this.#threads.find(({ jobs }) => jobs.length === 0);
    if (idle) return idle;
    if (this.#threads.length < this.maxWorkers) return this.#start();
    // The last jobs go to whichever thread is free first.
    if (this.#waiting.length <= this.#threads.length * JOBS_PER_WORKER) return undefined;
    return this.#threads.find(({ jobs }) => jobs.length < JOBS_PER_WORKER);
  }

  async #runHere(job: Job): Promise<void> {
    this.#isRunningHere = true;
    try {
      job.resolve(await job.task.run(job.input as never));
    } catch (error) {
      job.reject(error);
    }
    // Let the workers' answers in before the next job blocks this thread.
    setImmediate(() => {
      this.#isRunningHere = false;
      this.#dispatch();
    });
  }

  #start(): Thread {
    const thread: Thread = { worker: new Worker(this.script, { execArgv: [] }), jobs: [] };
    thread.worker
      .on('message', (answer: Answer) => this.#accept(thread, answer))
      .on('error', (error) => this.#lose(thread, messageOf(error)))
      .on('exit', (code) => this.#lose(thread, `it exited with code ${code}`));
    this.#threads.push(thread);
    return thread;
  }

  #accept({ worker, jobs }: Thread, answer: Answer): void {
    const job = jobs.shift();
    // An idle worker must not keep the process alive.
    if (jobs.length === 0) worker.unref();
    if ('output' in answer) job?.resolve(answer.output);
    else job?.reject('problems' in answer ? new TalcError(answer.problems) : answer.error);
    this.#dispatch();
  }

  #lose(thread: Thread, reason: string): void {
    if (!this.#threads.includes(thread)) return;
    this.#threads = this.#threads.filter((each) => each !== thread);
    this.maxWorkers = 0;
    this.warn({
      message: `a worker thread failed: ${reason}`,
      remedy: 'The main thread does its work, more slowly. If this happens again, reinstall Talc.',
    });
    this.#waiting.unshift(...thread.jobs.splice(0));
    this.#dispatch();
  }
}
