/** The pictures that textures are made from: checking them, fetching them and waiting for them. */
import type { ImageSource } from "../../backends/device";
import { InvalidValue, type Kind, expected, oneOf } from "../component/kinds";
import type { PixelData } from "../store/types";

export type Picture = ImageSource | PixelData;

/** How an image's colours are stored. "sRGB" and "gamma" are both decoded to linear light. */
export type Encoding = "linear" | "sRGB" | "gamma";

export const encodingName: Kind<Encoding> = oneOf("linear", "sRGB", "gamma");

export const picture: Kind<Picture> = (value) => {
  const { width, height, data } = value as Partial<PixelData>;
  const isImage = /Image|Canvas|Video/.test(Object.prototype.toString.call(value));
  if (isImage) return value as Picture;
  if (!(data instanceof Uint8Array || data instanceof Uint16Array)) {
    expected("an image, a canvas, a video or { width, height, data } with a Uint8Array or Uint16Array", value);
  }
  const isSized = [width, height].every((side) => Number.isInteger(side) && (side as number) > 0);
  if (isSized && data.length === (width as number) * (height as number) * 4) return value as Picture;
  throw new InvalidValue(`has ${data.length} numbers, not 4 for each of ${width} x ${height} pixels`);
};

/** One picture, or a chain of mip levels that each halve the one before. */
export const pictureOrLevels: Kind<Picture | Picture[]> = (value, component) => {
  if (!Array.isArray(value)) return picture(value, component);
  const levels = value.map((level) => picture(level ?? {}, component));
  if (levels.length === 0) expected("one mip level or more", value);
  const { width, height } = levels[0];
  levels.forEach((level, i) => {
    const fits = level.width === Math.max(1, width >> i) && level.height === Math.max(1, height >> i);
    if (i > 0 && !(fits && Math.max(width, height) >> i)) {
      throw new InvalidValue(`has a level ${i} of ${level.width} x ${level.height}, which is not half the one before`);
    }
  });
  return levels;
};

export function isVideo(image: unknown): image is HTMLVideoElement {
  return typeof HTMLVideoElement === "function" && image instanceof HTMLVideoElement;
}

/** Starts to fetch an image. Gives null where there is no DOM to decode it, and so nothing to draw it on. */
export function requestImage(url: string): HTMLImageElement | null {
  return typeof Image === "function" ? Object.assign(new Image(), { crossOrigin: "anonymous", src: url }) : null;
}

/** A promise for an image element that is not ready to be drawn, or null for anything that is. */
export function whenDecoded(image: Picture): Promise<void> | null {
  if (!("naturalWidth" in image) || (image.complete && image.naturalWidth > 0)) return null;
  return new Promise((resolve, reject) => {
    const fail = (): void => {
      const name = image.src.length > 200 ? `${image.src.slice(0, 40)}...` : image.src;
      reject(new Error(`cannot load "${name}": it is missing, not an image, or on another origin without CORS`));
    };
    if (image.complete) return fail();
    image.addEventListener("load", () => resolve(), { once: true });
    image.addEventListener("error", fail, { once: true });
  });
}

/** Calls back whenever a video has a new frame to show, until the signal is aborted. */
export function watchFrames(video: HTMLVideoElement, signal: AbortSignal, onFrame: () => void): void {
  const show = (): void => {
    if (!signal.aborted && video.readyState >= video.HAVE_CURRENT_DATA) onFrame();
  };
  const follow = (): void => {
    show();
    if (!signal.aborted) video.requestVideoFrameCallback(follow);
  };
  // A video that is paused, or outside the page, may present no frame.
  for (const event of ["loadeddata", "seeked"]) video.addEventListener(event, show, { signal });
  follow();
}
