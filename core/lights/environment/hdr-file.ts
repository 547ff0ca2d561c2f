/** Reads Radiance pictures (Ward, "Real Pixels", Graphics Gems II, 1991). */
import type { Radiance } from "./cube";
import type { Steps } from "./steps";

/** An equirectangular picture in linear RGB, top row first. */
export interface Panorama {
  width: number;
  height: number;
  texels: Float32Array;
}

const MAX_HEADER_BYTES = 65536;
const MAX_WIDTH = 32767;
const MAX_HEIGHT = 16384;

/** What a mantissa is multiplied by, for each exponent byte. */
const SCALES = Float64Array.from({ length: 256 }, (_, exponent) => (exponent ? 2 ** (exponent - 136) : 0));

function readHeader(bytes: Uint8Array) {
  const text = new TextDecoder("latin1").decode(bytes.subarray(0, MAX_HEADER_BYTES));
  if (!text.startsWith("#?")) {
    const found = /^\s*</.test(text) ? "a web page" : bytes.length > 0 ? "something else" : "empty";
    throw new Error(`not a Radiance .hdr file, which starts with "#?"; it is ${found}`);
  }
  const size = /\n\r?\n([-+])Y +(\d+) +([-+])X +(\d+)\r?\n/.exec(text);
  if (!size) throw new Error('the header does not end in a size such as "-Y 512 +X 1024"; save the picture again');
  const format = /^FORMAT=\s*(\S{1,40})/m.exec(text.slice(0, size.index))?.[1] ?? "32-bit_rle_rgbe";
  if (format !== "32-bit_rle_rgbe") throw new Error(`the format is ${format}; save it as 32-bit_rle_rgbe`);
  const [height, width] = [Number(size[2]), Number(size[4])];
  if (!(width > 0 && height > 0 && width <= MAX_WIDTH && height <= MAX_HEIGHT)) {
    throw new Error(`the size is ${width} x ${height}; it must be from 1 x 1 to ${MAX_WIDTH} x ${MAX_HEIGHT}`);
  }
  return { width, height, flipY: size[1] === "+", flipX: size[3] === "-", start: size.index + size[0].length };
}

/** Fills `row` with RGBE bytes, and returns where the next row starts. Past the end of `bytes` means truncated. */
function readRow(bytes: Uint8Array, at: number, row: Uint8Array): number {
  const width = row.length / 4;
  if (width < 8 || bytes[at] !== 2 || bytes[at + 1] !== 2 || bytes[at + 2] > 127) return readPlainRow(bytes, at, row);
  if (at + 4 <= bytes.length && bytes[at + 2] * 256 + bytes[at + 3] !== width) {
    throw new Error(`a row is not ${width} pixels long, as the header says; the file is damaged`);
  }
  at += 4;
  for (let channel = 0; channel < 4; channel++) {
    for (let x = 0; x < width;) {
      if (at >= bytes.length) return Infinity;
      const isRun = bytes[at] > 128;
      const end = x + bytes[at++] - (isRun ? 128 : 0);
      if (end === x || end > width) throw new Error("a run of pixels does not fit its row; the file is damaged");
      while (x < end) row[x++ * 4 + channel] = bytes[isRun ? at : at++];
      if (isRun) at++;
    }
  }
  return at;
}

/** Whole pixels, among which 1, 1, 1, n repeats the one before. Each further such pixel is a higher byte of n. */
function readPlainRow(bytes: Uint8Array, at: number, row: Uint8Array): number {
  for (let to = 0, place = 1; to < row.length && at <= bytes.length; at += 4) {
    if (bytes[at] === 1 && bytes[at + 1] === 1 && bytes[at + 2] === 1 && to > 0) {
      const end = to + 4 * bytes[at + 3] * place;
      if (end > row.length) throw new Error("a run of pixels does not fit its row; the file is damaged");
      for (; to < end; to++) row[to] = row[to - 4];
      place *= 256;
    } else {
      for (let i = 0; i < 4; i++) row[to++] = bytes[at + i];
      place = 1;
    }
  }
  return at;
}

/** Averages the picture down to `maxWidth` as it is read, so that memory does not grow with its size. */
export function* readHdr(bytes: Uint8Array, maxWidth: number): Steps<Panorama> {
  const header = readHeader(bytes);
  const width = Math.min(header.width, maxWidth);
  const height = Math.min(header.height, maxWidth / 2);
  const sums = new Float64Array(width * height * 4);
  const row = new Uint8Array(header.width * 4);
  const columns = new Uint32Array(header.width).map((_, x) =>
    Math.floor(((header.flipX ? header.width - 1 - x : x) * width) / header.width),
  );
  for (let y = 0, at = header.start; y < header.height; y++) {
    at = readRow(bytes, at, row);
    if (at > bytes.length) throw new Error(`the file ends in row ${y + 1} of ${header.height}; it is truncated`);
    const line = Math.floor(((header.flipY ? header.height - 1 - y : y) * height) / header.height);
    addRow(sums.subarray(line * width * 4), row, columns);
    yield;
  }
  const texels = new Float32Array(width * height * 3);
  for (let texel = 0; texel < width * height; texel++) {
    for (let i = 0; i < 3; i++) texels[texel * 3 + i] = sums[texel * 4 + i] / sums[texel * 4 + 3];
  }
  return { width, height, texels };
}

/** Each sum is red, green, blue and the number of pixels in it. */
function addRow(sums: Float64Array, row: Uint8Array, columns: Uint32Array): void {
  for (let x = 0; x < columns.length; x++) {
    const scale = SCALES[row[x * 4 + 3]];
    for (let i = 0; i < 3; i++) sums[columns[x] * 4 + i] += row[x * 4 + i] * scale;
    sums[columns[x] * 4 + 3]++;
  }
}

/** Samples it bilinearly, with +Y at its top, +X at its middle and +Z to the right of that. */
export function panoramaRadiance({ width, height, texels }: Panorama): Radiance {
  return (x, y, z, rgb) => {
    const u = (Math.atan2(z, x) / (2 * Math.PI) + 1.5) * width - 0.5;
    const v = Math.max((Math.acos(y) / Math.PI) * height - 0.5, 0);
    for (let corner = 0; corner < 4; corner++) {
      const column = Math.floor(u) + (corner & 1);
      const row = Math.floor(v) + (corner >> 1);
      const weight = (1 - Math.abs(u - column)) * (1 - Math.abs(v - row));
      const at = (Math.min(row, height - 1) * width + (column % width)) * 3;
      for (let i = 0; i < 3; i++) rgb[i] += weight * texels[at + i];
    }
  };
}
