// A picture is `{ width, height, data }`, as an ImageData is.
import { BACKGROUND } from "./stage.js";

/** The side of the squares over which pictures are averaged, to compare them without minding a pixel's shift. */
const BLOCK = 6;

/** Keeps a canvas's picture, which can be read only in the task that drew it. */
export class Photographer {
  #canvas;
  #context;

  constructor(canvas) {
    const { width, height } = canvas;
    const copy = Object.assign(document.createElement("canvas"), { width, height });
    this.#canvas = canvas;
    this.#context = copy.getContext("2d", { willReadFrequently: true });
  }

  take() {
    const { width, height } = this.#context.canvas;
    if (this.#canvas.width !== width || this.#canvas.height !== height) {
      throw new Error(`The canvas is ${this.#canvas.width}x${this.#canvas.height}, not ${width}x${height}`);
    }
    this.#context.clearRect(0, 0, width, height);
    this.#context.drawImage(this.#canvas, 0, 0);
  }

  get picture() {
    return this.#context.getImageData(0, 0, this.#canvas.width, this.#canvas.height);
  }

  get png() {
    return this.#context.canvas.toDataURL();
  }
}

/** The mean of `valueAt(offset into data)` over each block. */
function blockMeans({ width, height }, valueAt) {
  const columns = Math.ceil(width / BLOCK);
  const means = new Float32Array(columns * Math.ceil(height / BLOCK));
  for (let y = 0; y < height; y++) {
    const row = Math.floor(y / BLOCK) * columns;
    for (let x = 0; x < width; x++) means[row + Math.floor(x / BLOCK)] += valueAt((y * width + x) * 4) / BLOCK ** 2;
  }
  return means;
}

function gap(a, i, b, j) {
  return Math.max(Math.abs(a[i] - b[j]), Math.abs(a[i + 1] - b[j + 1]), Math.abs(a[i + 2] - b[j + 2]));
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The share of pixels that differ by over 40 levels in some channel. */
export function shareThatDiffers(a, b) {
  let count = 0;
  for (let at = 0; at < a.data.length; at += 4) if (gap(a.data, at, b.data, at) > 40) count++;
  return count / (a.width * a.height);
}

/**
 * How much of an effect a moving frame has: 1 for as much as the resting picture, and 0 for none. It is null if the
 * effect does not show at rest either. `without` is the resting picture with that effect turned off.
 */
export function effectStrength(moving, resting, without) {
  let [shared, whole] = [0, 0];
  for (const channel of [0, 1, 2]) {
    const changeIn = ({ data }) => blockMeans(without, (at) => data[at + channel] - without.data[at + channel]);
    const inMotion = changeIn(moving);
    changeIn(resting).forEach((atRest, block) => {
      if (Math.abs(atRest) < 2) return;
      shared += inMotion[block] * atRest;
      whole += atRest * atRest;
    });
  }
  return whole > 0 ? shared / whole : null;
}

/** A colour for each of 2^18 parts, from 0 to 255. Neighbours differ widely, so that their blends name neither. */
export function colorOfPart(index) {
  const code = Math.imul(index + 1, 162_013) & 0x3ffff;
  return [code >> 12, (code >> 6) & 63, code & 63].map((level) => level * 4);
}

const codeOf = (data, at) =>
  (((data[at] + 2) >> 2) << 14) | (((data[at + 1] + 2) >> 2) << 7) | ((data[at + 2] + 2) >> 2);

/**
 * Of two pictures of `count` parts in `colorOfPart`: how many are over 4 pixels across at rest, and where those are
 * that have none of their pixels in the moving frame. Only squares of 2x2 pixels count towards a part's size, since a
 * lone pixel may be a blend of other parts.
 */
export function findMissingParts(moving, resting, count) {
  const { width, height, data } = resting;
  const parts = new Map();
  for (let i = 0; i < count; i++) {
    parts.set(codeOf(colorOfPart(i), 0), { left: width, top: height, right: 0, bottom: 0, isKept: false });
  }
  for (let y = 0; y < height - 1; y++) {
    for (let x = 0; x < width - 1; x++) {
      const at = (y * width + x) * 4;
      const code = codeOf(data, at);
      const part = parts.get(code);
      if (!part) continue;
      part.isKept ||= codeOf(moving.data, at) === code;
      if ([1, width, width + 1].some((step) => codeOf(data, at + step * 4) !== code)) continue;
      [part.left, part.top] = [Math.min(part.left, x), Math.min(part.top, y)];
      [part.right, part.bottom] = [Math.max(part.right, x + 2), Math.max(part.bottom, y + 2)];
    }
  }
  const large = [...parts.values()].filter(({ left, top, right, bottom }) => Math.max(right - left, bottom - top) > 4);
  return { shown: large.length, missing: large.filter(({ isKept }) => !isKept).map(({ left, top }) => [left, top]) };
}

const inPercent = (picture, isSo) => Array.from(blockMeans(picture, isSo), (share) => Math.round(share * 100));

/** For each block, the share that is not background. */
export function coverageOf(picture) {
  const background = BACKGROUND.map((value) => value * 255);
  const { data } = picture;
  return inPercent(picture, (at) => gap(data, at, background, 0) > 4);
}

/**
 * What a picture shows, apart from its lighting and colours, which each engine has its own idea of. For each block: its
 * coverage, and the share that lies on a contour.
 */
export function outlineOf(picture) {
  const { width, data } = picture;
  const isContour = (at) => gap(data, at, data, at + 4) > 8 || gap(data, at, data, at + width * 4) > 8;
  return { coverage: coverageOf(picture), contours: inPercent(picture, isContour) };
}

const pairwise = (a, b, combine) => sum(a.map((value, i) => combine(value, b[i])));

/** Of two coverages: the share of what either covers that both do. */
export const overlapOf = (a, b) => pairwise(a, b, Math.min) / pairwise(a, b, Math.max) || 0;

/** Of two outlines: their overlap, and the cosine between their contours. */
export function likeness(a, b) {
  const shared = pairwise(a.contours, b.contours, (p, q) => Math.sqrt(p * q));
  const contours = shared / Math.sqrt(sum(a.contours) * sum(b.contours));
  return { overlap: overlapOf(a.coverage, b.coverage), contours: contours || 0 };
}
