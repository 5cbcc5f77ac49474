import { writePalettePng } from '../formats/png.js';
import type { Colours } from './colours.js';

export type Point = [x: number, y: number];
/** A closed outline, as the corners of a polygon. */
export type Contour = Point[];

/** A picture of one ink on one background. Each pixel holds how much ink covers it, from 0 to 255. */
export class Canvas {
  readonly #ink: Uint8ClampedArray;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.#ink = new Uint8ClampedArray(width * height);
  }

  /** Fills a shape with smooth edges. A contour that runs the other way round is a hole. */
  fill(contours: Contour[], opacity = 1): void {
    const points = contours.flat();
    if (points.length === 0) return;
    const [left, right] = span(points, 0, this.width);
    const [top, bottom] = span(points, 1, this.height);
    if (left >= right || top >= bottom) return;
    const coverage = new Coverage(right - left, bottom - top);
    for (const contour of contours) {
      const moved = contour.map(([x, y]): Point => [x - left, y - top]);
      moved.forEach((point, index) => coverage.addEdge(moved.at(index - 1) as Point, point));
    }
    for (let y = top; y < bottom; y++) {
      const changes = coverage.row(y - top);
      let covered = 0;
      for (let x = left; x < right; x++) {
        covered += changes[x - left] ?? 0;
        const below = this.#ink[y * this.width + x] ?? 0;
        this.#ink[y * this.width + x] = below + (255 - below) * Math.min(Math.abs(covered), 1) * opacity;
      }
    }
  }

  toPng({ background, ink }: Colours): Buffer {
    const palette = new Uint8Array(256 * 3).map((_, at) => {
      const share = Math.floor(at / 3) / 255;
      return Math.round((background[at % 3] ?? 0) * (1 - share) + (ink[at % 3] ?? 0) * share);
    });
    return writePalettePng(this, new Uint8Array(this.#ink.buffer), palette);
  }
}

/** The whole pixels that the points reach along one axis, within the canvas. */
function span(points: Point[], axis: 0 | 1, limit: number): [number, number] {
  const least = points.reduce((value, point) => Math.min(value, point[axis]), Infinity);
  const most = points.reduce((value, point) => Math.max(value, point[axis]), -Infinity);
  return [Math.max(0, Math.floor(least)), Math.min(limit, Math.ceil(most))];
}

/** How the covered area changes from each pixel to the next. A running sum along a row gives the area. */
class Coverage {
  readonly #changes: Float32Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.#changes = new Float32Array((width + 2) * height);
  }

  row(y: number): Float32Array {
    return this.#changes.subarray(y * (this.width + 2), (y + 1) * (this.width + 2));
  }

  addEdge([fromX, fromY]: Point, [toX, toY]: Point): void {
    if (fromY === toY) return;
    const direction = Math.sign(toY - fromY);
    const top = Math.max(0, Math.min(fromY, toY));
    const bottom = Math.min(this.height, Math.max(fromY, toY));
    const xAt = (y: number): number =>
      Math.max(0, Math.min(this.width, fromX + ((y - fromY) * (toX - fromX)) / (toY - fromY)));
    for (let y = Math.floor(top); y < bottom; y++) {
      const upper = Math.max(y, top);
      const lower = Math.min(y + 1, bottom);
      this.#addWithinRow(y, xAt(upper), xAt(lower), (lower - upper) * direction);
    }
  }

  /** Shares the edge's height among the pixels that it crosses. It covers what lies to its right. */
  #addWithinRow(y: number, oneX: number, otherX: number, height: number): void {
    const left = Math.min(oneX, otherX);
    const right = Math.max(oneX, otherX);
    for (let x = Math.floor(left); x <= right; x++) {
      const from = Math.max(x, left);
      const to = Math.min(x + 1, right);
      const share = right === left ? height : (height * (to - from)) / (right - left);
      const uncovered = (from + to) / 2 - x;
      const at = y * (this.width + 2) + x;
      this.#changes[at] = (this.#changes[at] ?? 0) + share * (1 - uncovered);
      this.#changes[at + 1] = (this.#changes[at + 1] ?? 0) + share * uncovered;
    }
  }
}

export function rectangle(x: number, y: number, width: number, height: number): Contour {
  return [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ];
}

export function circle(x: number, y: number, radius: number): Contour {
  const corners = 180;
  return Array.from({ length: corners }, (_, index): Point => {
    const angle = (index / corners) * 2 * Math.PI;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}
