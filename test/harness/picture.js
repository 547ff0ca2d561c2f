import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { PNG } from "pngjs";

/** RGBA bytes with straight alpha, top row first. */
export class Picture {
  constructor(width, height, data) {
    Object.assign(this, { width, height, data });
  }

  /** Reads a PNG, such as the result of `page.screenshot()`. */
  static fromPng(bytes) {
    const { width, height, data } = PNG.sync.read(Buffer.from(bytes));
    return new Picture(width, height, data);
  }

  /** `[r, g, b, a]`, each 0 to 255. */
  pixel(x, y) {
    if (!(x >= 0 && x < this.width && y >= 0 && y < this.height)) {
      throw new RangeError(`(${x}, ${y}) is outside a picture of ${this.width}x${this.height}`);
    }
    const start = (Math.floor(y) * this.width + Math.floor(x)) * 4;
    return [...this.data.subarray(start, start + 4)];
  }

  /** The number of pixels for which `predicate([r, g, b, a], x, y)` holds. */
  count(predicate) {
    let count = 0;
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) if (predicate(this.pixel(x, y), x, y)) count++;
    }
    return count;
  }

  save(path) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, PNG.sync.write(this));
    return this;
  }
}

/** The fraction of pixels in which some channel differs by more than `tolerance`. */
export function difference(a, b, tolerance = 8) {
  if (a.width !== b.width || a.height !== b.height) {
    throw new Error(`Cannot compare a picture of ${a.width}x${a.height} with one of ${b.width}x${b.height}`);
  }
  const differs = (pixel, x, y) => b.pixel(x, y).some((value, i) => Math.abs(value - pixel[i]) > tolerance);
  return a.count(differs) / (a.width * a.height);
}
