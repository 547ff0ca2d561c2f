import type { PixelData } from "../../store/types";
import type { Steps } from "./steps";

/** Linear RGB on the faces +X, -X, +Y, -Y, +Z and -Z, each with its top row first. */
export interface Cube {
  size: number;
  texels: Float32Array;
}

/** Adds, to `rgb`, the light that comes from a unit direction. */
export type Radiance = (x: number, y: number, z: number, rgb: Float64Array) => void;

/** For each face: its axis, and the directions in which its columns and its rows advance. */
const FACES = [
  [1, 0, 0, 0, 0, -1, 0, -1, 0],
  [-1, 0, 0, 0, 0, 1, 0, -1, 0],
  [0, 1, 0, 1, 0, 0, 0, 0, 1],
  [0, -1, 0, 1, 0, 0, 0, 0, -1],
  [0, 0, 1, 1, 0, 0, 0, -1, 0],
  [0, 0, -1, -1, 0, 0, 0, -1, 0],
];

/** Makes a cube from the light at the middle of each texel. */
export function* paintCube(size: number, radiance: Radiance): Steps<Cube> {
  const cube = { size, texels: new Float32Array(6 * size * size * 3) };
  for (let row = 0; row < 6 * size; row++) {
    paintRow(cube, row, radiance);
    yield;
  }
  return cube;
}

function paintRow({ size, texels }: Cube, row: number, radiance: Radiance): void {
  const [ax, ay, az, sx, sy, sz, tx, ty, tz] = FACES[Math.floor(row / size)];
  const t = (2 * (row % size) + 1) / size - 1;
  const rgb = new Float64Array(3);
  for (let column = 0; column < size; column++) {
    const s = (2 * column + 1) / size - 1;
    const unit = 1 / Math.sqrt(1 + s * s + t * t);
    rgb[0] = rgb[1] = rgb[2] = 0;
    radiance((ax + s * sx + t * tx) * unit, (ay + s * sy + t * ty) * unit, (az + s * sz + t * tz) * unit, rgb);
    for (let i = 0; i < 3; i++) texels[(row * size + column) * 3 + i] = rgb[i];
  }
}

export function halveCube({ size, texels }: Cube): Cube {
  const half = size / 2;
  const halved = new Float32Array(texels.length / 4);
  for (let row = 0, to = 0; row < 6 * half; row++) {
    for (let column = 0; column < half; column++) {
      const top = (row * size + column) * 6;
      const bottom = top + size * 3;
      for (let i = 0; i < 3; i++) {
        halved[to++] = (texels[top + i] + texels[top + 3 + i] + texels[bottom + i] + texels[bottom + 3 + i]) / 4;
      }
    }
  }
  return { size: half, texels: halved };
}

/** Adds a bilinear sample, times a weight. It does not blend across the cube's edges. */
export function addSample(cube: Cube, x: number, y: number, z: number, weight: number, rgb: Float64Array): void {
  const ax = Math.abs(x);
  const ay = Math.abs(y);
  const az = Math.abs(z);
  if (ax >= ay && ax >= az) addFaceSample(cube, x > 0 ? 0 : 1, -z / x, -y / ax, weight, rgb);
  else if (ay >= az) addFaceSample(cube, y > 0 ? 2 : 3, x / ay, z / y, weight, rgb);
  else addFaceSample(cube, z > 0 ? 4 : 5, x / z, -y / az, weight, rgb);
}

function addFaceSample(cube: Cube, face: number, s: number, t: number, weight: number, rgb: Float64Array): void {
  const { size, texels } = cube;
  const last = size - 1.001;
  const u = Math.min(Math.max(((s + 1) * size - 1) / 2, 0), last);
  const v = Math.min(Math.max(((t + 1) * size - 1) / 2, 0), last);
  const right = u - (u | 0);
  const lower = (v - (v | 0)) * weight;
  const upper = weight - lower;
  const top = ((face * size + (v | 0)) * size + (u | 0)) * 3;
  const bottom = top + size * 3;
  for (let i = 0; i < 3; i++) {
    rgb[i] +=
      (texels[top + i] * (1 - right) + texels[top + 3 + i] * right) * upper +
      (texels[bottom + i] * (1 - right) + texels[bottom + 3 + i] * right) * lower;
  }
}

const HALF_ONE = 0x3c00;
const HALF_MAX = 0x7bff;

/** One face as RGBA 16-bit floats. What is too faint for a normal one becomes 0, and what is too bright, the largest. */
export function toHalfFloats({ size, texels }: Cube, face: number): PixelData {
  const count = size * size;
  const bits = new Int32Array(texels.buffer, face * count * 12, count * 3);
  const data = new Uint16Array(count * 4).fill(HALF_ONE);
  for (let texel = 0; texel < count; texel++) {
    for (let i = 0; i < 3; i++) {
      // Rounds the mantissa to 10 bits, and moves the exponent's bias from 127 to 15.
      const half = ((bits[texel * 3 + i] + 0x1000) >> 13) - (112 << 10);
      data[texel * 4 + i] = half < 1 << 10 ? 0 : Math.min(half, HALF_MAX);
    }
  }
  return { width: size, height: size, data };
}
