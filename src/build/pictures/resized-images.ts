import { posix } from 'node:path';
import { problemsOf, type Problem } from '../../diagnostics/problem.js';
import { planImage, type ImagePlan, type Variant } from '../../images/plan.js';
import type { CacheKind } from '../cache/cache.js';
import type { Build, Output } from '../site.js';
import { PICTURE } from './picture-cache.js';
import { hashOf, ResizeQueue } from './resize-queue.js';

/** A file of the project, and where it is in the site. */
export interface ImageFile {
  source: string;
  path: string;
}

export interface ResizedImage {
  /** Narrowest first. */
  webp: (Output & Variant)[];
  jpeg: Output & Variant;
  isWebp: boolean;
}

interface Planned extends ImagePlan {
  /** Of the original's bytes. */
  hash: string;
}

/** By the file's stamp, so that a rebuild reads no image. */
const PLAN: CacheKind<Planned> = { name: 'image-plan', storage: 'table' };
/** In characters of up to four bytes. A file name may have 255 bytes. */
const LONGEST_STEM = 50;

/** Plans the resized copies of images. Each is an output, which is encoded when it is read. */
export class ResizedImages {
  readonly #plans = new Map<string, Planned>();
  readonly #queue: ResizeQueue;

  constructor(private readonly build: Build) {
    this.#queue = new ResizeQueue(build);
  }

  /** Undefined for an image that is served as it is. Its problems are reported at the place that shows it. */
  of(file: ImageFile, shownAt: () => Pick<Problem, 'file' | 'line'>): ResizedImage | undefined {
    const { diagnostics } = this.build;
    const placed = (problem: Problem): Problem => ({
      ...problem,
      ...shownAt(),
      message: `${file.source} ${problem.message}`,
    });
    try {
      const plan = this.#plans.get(file.source) ?? this.#plan(file.source);
      this.#plans.set(file.source, plan);
      if (plan.warning) diagnostics.warn(placed(plan.warning));
      if (!plan.jpeg) return undefined;
      return {
        webp: plan.webp.map((variant) => this.#output(file, plan, variant)),
        jpeg: this.#output(file, plan, plan.jpeg),
        isWebp: plan.format === 'webp',
      };
    } catch (error) {
      const problems = problemsOf(error);
      if (!problems) throw error;
      for (const problem of problems) diagnostics.error(placed(problem));
      return undefined;
    }
  }

  #plan(source: string): Planned {
    const { cache, config, files } = this.build;
    const stamp = files.stamp?.(source);
    const key = JSON.stringify([source, stamp, config.images.widths]);
    const cached = stamp === undefined ? undefined : cache.get(PLAN, key);
    if (cached) return cached;
    const bytes = files.read(source) ?? Buffer.alloc(0);
    const plan = { ...planImage(source, bytes, config.images.widths), hash: hashOf(bytes) };
    if (stamp !== undefined) cache.set(PLAN, key, plan);
    return plan;
  }

  #output({ source, path }: ImageFile, plan: Planned, variant: Variant): Output & Variant {
    const { cache } = this.build;
    const name = `${variant.width}.${variant.format === 'jpeg' ? 'jpg' : 'webp'}`;
    const key = `${plan.hash}-${name}`;
    const { dir, name: stem } = posix.parse(path);
    cache.keep(PICTURE, key);
    return {
      ...variant,
      // The hash tells photo.jpg from photo.png, and stops a browser from showing a picture that was replaced.
      path: posix.join(dir, `${[...stem].slice(0, LONGEST_STEM).join('')}-${plan.hash.slice(0, 8)}-${name}`),
      source,
      kind: 'asset',
      key: () => key,
      read: async () => cache.get(PICTURE, key) ?? this.#queue.resize({ source, ...plan }, variant, key),
    };
  }
}
