/** Reads the pixels of an undecoded image with no browser's help, for the few materials that depend on them. */
import { convertIndexedToRgb, decode, encode, hasPngSignature } from "fast-png";
import jpeg from "jpeg-js";
import type { PixelData } from "../store/types";
import type { UndecodedImage } from "./images";

function decodePng(file: Uint8Array): PixelData {
  const png = decode(file);
  const { width, height, palette, transparency } = png;
  const samples = palette ? convertIndexedToRgb(png) : png.data;
  const [channels, depth] = palette ? [palette[0].length, 8] : [png.channels, png.depth];
  const most = 2 ** depth - 1;
  const rowLength = Math.ceil((width * depth) / 8);
  // Only grey images have several pixels in a byte.
  const packedAt = (x: number, y: number): number =>
    (samples[y * rowLength + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) & 7))) & most;
  const sampleAt = (pixel: number, channel: number): number =>
    depth < 8 ? packedAt(pixel % width, Math.floor(pixel / width)) : samples[pixel * channels + channel];
  const data = new Uint8Array(width * height * 4);
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let i = 0; i < 3; i++) data[pixel * 4 + i] = (sampleAt(pixel, channels < 3 ? 0 : i) * 255) / most;
    const isKeyedOut = !palette && transparency?.every((key, i) => key === sampleAt(pixel, i));
    data[pixel * 4 + 3] = channels % 2 === 0 ? (sampleAt(pixel, channels - 1) * 255) / most : isKeyedOut ? 0 : 255;
  }
  return { width, height, data };
}

/** Null unless it is a sound PNG or JPEG file. */
export function pixelsOf({ file }: UndecodedImage): PixelData | null {
  try {
    return hasPngSignature(file) ? decodePng(file) : jpeg.decode(file, { useTArray: true });
  } catch {
    return null;
  }
}

/** Puts a colour behind an image's clear pixels. */
export function withBackdrop(image: UndecodedImage, rgb: readonly number[]): UndecodedImage {
  const pixels = hasPngSignature(image.file) ? pixelsOf(image) : null;
  if (!pixels?.data.some((value, i) => i % 4 === 3 && value < 255)) return image;
  const { data } = pixels;
  for (let at = 0; at < data.length; at += 4) {
    for (let i = 0; i < 3; i++) data[at + i] = Math.round(rgb[i] + ((data[at + i] - rgb[i]) * data[at + 3]) / 255);
    data[at + 3] = 255;
  }
  return { ...image, file: encode(pixels) };
}
