import type { ImageSource } from "../../../backends/device";
import { toHalfFloat } from "../../math/half-float";
import type { PixelData, TextureData } from "../../store/types";

type Picture = ImageSource | PixelData;

export function isPixels(image: Picture): image is PixelData {
  return "data" in image;
}

export function sizeOf(image: Picture): [number, number] {
  if ("videoWidth" in image) return [image.videoWidth, image.videoHeight];
  return "naturalWidth" in image ? [image.naturalWidth, image.naturalHeight] : [image.width, image.height];
}

/** The same texture with at most `limit` texels on a side: its own smaller levels, or else a smaller copy. */
export function downscale(levels: TextureData["levels"], limit: number): TextureData["levels"] {
  const longestSide = (faces: Picture[]): number => Math.max(...sizeOf(faces[0]));
  const firstToFit = levels.findIndex((faces) => longestSide(faces) <= limit);
  if (firstToFit >= 0) return levels.slice(firstToFit);
  const faces = levels[levels.length - 1];
  const factor = Math.ceil(longestSide(faces) / limit);
  const [width, height] = sizeOf(faces[0]).map((side) => Math.ceil(side / factor));
  return [
    faces.map((face) =>
      isPixels(face) ? boxFilter(face, width, height) : redraw(face as CanvasImageSource, width, height),
    ),
  ];
}

function redraw(image: CanvasImageSource, width: number, height: number): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  // In software, since the GPU cannot hold the image.
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, width, height);
  return canvas;
}

/** Of a half float that is not negative, as those of light are. */
function fromHalfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  return exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24;
}

function boxFilter(source: PixelData, width: number, height: number): PixelData {
  const isFloat = source.data instanceof Uint16Array;
  const [decode, encode] = isFloat ? [fromHalfFloat, toHalfFloat] : [Number, Math.round];
  const data = new (isFloat ? Uint16Array : Uint8Array)(width * height * 4);
  const edges = (count: number, side: number): number[] =>
    Array.from({ length: count + 1 }, (_, i) => Math.floor((i * side) / count));
  const [columns, rows] = [edges(width, source.width), edges(height, source.height)];
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const count = (columns[x + 1] - columns[x]) * (rows[y + 1] - rows[y]);
      for (let channel = 0; channel < 4; channel++) {
        let sum = 0;
        for (let row = rows[y]; row < rows[y + 1]; row++) {
          for (let column = columns[x]; column < columns[x + 1]; column++) {
            sum += decode(source.data[(row * source.width + column) * 4 + channel]);
          }
        }
        data[at++] = encode(sum / count);
      }
    }
  }
  return { width, height, data };
}
