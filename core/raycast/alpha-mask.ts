import type { AddressMode } from "../../backends/device";
import * as L from "../store/layout";
import type { Store } from "../store/store";
import type { MapBinding, PixelData, TextureData } from "../store/types";

/** A place on a primitive: its vertices, and their weights there. */
export interface Weighted {
  vertices: Uint32Array;
  weights: Float64Array;
}

/** One channel of an image. */
interface Channel {
  width: number;
  height: number;
  values: Uint8ClampedArray;
}

/** A larger image is read at this size. */
const LARGEST_SIDE = 2048;

const channels = new WeakMap<TextureData, { version: number; read: (Channel | null)[] }>();

/** The value of a vertex array, of `size` numbers a vertex, at a place. */
export function interpolate(values: Float32Array, size: number, { vertices, weights }: Weighted): Float64Array {
  return new Float64Array(size).map((_, i) =>
    vertices.reduce((sum, vertex, k) => sum + values[vertex * size + i] * weights[k], 0),
  );
}

/** Whether a row's material has an alpha mask, and that leaves a hole at a place. */
export function isMaskedOut({ objects, materials }: Store, row: number, place: Weighted): boolean {
  const surface = objects.surface(row);
  if (!surface.variant.masked) return false;
  const { colors, uv, uv2 } = objects.shape(row);
  let alpha = materials.read(surface.row, L.COLOR_AND_ALPHA, 3) * (colors ? interpolate(colors, 4, place)[3] : 1);
  for (const [role, map] of surface.variant.maps) {
    if (role !== "base" && role !== "alpha") continue;
    const coordinates = map.secondUv ? (uv2 ?? uv) : uv;
    alpha *= sample(
      map,
      role === "base" ? 3 : (map.channel ?? 0),
      coordinates ? interpolate(coordinates, 2, place) : [0, 0],
    );
  }
  return alpha < materials.read(surface.row, L.SURFACE_SIZES, 0);
}

/** As the texture's sampler would read its largest level. */
function sample(
  { texture, transform: m = [1, 0, 0, 0, 1, 0] }: MapBinding,
  index: number,
  uv: ArrayLike<number>,
): number {
  const channel = channelOf(texture, index);
  if (!channel) return 1;
  const { width, height, values } = channel;
  const { magFilter, addressModeU, addressModeV } = texture.sampler;
  const x = (m[0] * uv[0] + m[1] * uv[1] + m[2]) * width - 0.5;
  const y = (m[3] * uv[0] + m[4] * uv[1] + m[5]) * height - 0.5;
  const texel = (column: number, row: number): number =>
    values[address(row, height, addressModeV) * width + address(column, width, addressModeU)] / 255;
  if (magFilter === "nearest") return texel(Math.round(x), Math.round(y));
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const across = (row: number): number => texel(left, row) * (left + 1 - x) + texel(left + 1, row) * (x - left);
  return across(top) * (top + 1 - y) + across(top + 1) * (y - top);
}

function address(texel: number, size: number, mode: AddressMode = "clamp-to-edge"): number {
  if (mode === "clamp-to-edge") return Math.min(size - 1, Math.max(0, texel));
  const period = mode === "repeat" ? size : size * 2;
  const wrapped = texel - Math.floor(texel / period) * period;
  return wrapped < size ? wrapped : period - 1 - wrapped;
}

function channelOf(texture: TextureData, index: number): Channel | null {
  if (channels.get(texture)?.version !== texture.version) channels.set(texture, { version: texture.version, read: [] });
  const { read } = channels.get(texture)!;
  if (read[index] === undefined) {
    const pixels = pixelsOf(texture.levels[0]?.[0]);
    read[index] = pixels && { width: pixels.width, height: pixels.height, values: extract(pixels.data, index) };
  }
  return read[index];
}

function extract(data: Uint8Array | Uint8ClampedArray | Uint16Array, index: number): Uint8ClampedArray {
  const values = new Uint8ClampedArray(data.length / 4);
  const fromHalf = (bits: number): number => (bits & 0x8000 ? 0 : 2 ** ((bits >> 10) - 25) * (1024 + (bits & 1023)));
  const isHalf = data instanceof Uint16Array;
  for (let i = 0; i < values.length; i++)
    values[i] = isHalf ? fromHalf(data[i * 4 + index]) * 255 : data[i * 4 + index];
  return values;
}

/** Null for an image that has not come, or that the page may not read. Neither is drawn. */
function pixelsOf(image: TextureData["levels"][0][0] | undefined): PixelData | ImageData | null {
  if (!image || "data" in image) return image ?? null;
  const sides =
    "videoWidth" in image
      ? [image.videoWidth, image.videoHeight]
      : "naturalWidth" in image
        ? [image.naturalWidth, image.naturalHeight]
        : [image.width, image.height];
  const [width, height] = sides.map((side) => Math.min(side, LARGEST_SIDE));
  try {
    const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
    context?.drawImage(image, 0, 0, width, height);
    return context?.getImageData(0, 0, width, height) ?? null;
  } catch {
    return null;
  }
}
