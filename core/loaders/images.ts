/** Decoding the image files that a model refers to. */
import type { Picture } from "../materials/images";
import type { PixelData } from "../store/types";
import type { LoadContext } from "./load-context";

/** What stands for an image in a scene that is never drawn: one pixel, and the file's own bytes. */
export interface UndecodedImage extends PixelData {
  file: Uint8Array;
}

const KTX2_MAGIC = 0xab4b5458;

function jpegSize(view: DataView): number[] {
  for (let at = 2; ; at += 2 + view.getUint16(at + 2)) {
    while (view.getUint8(at) !== 0xff || view.getUint8(at + 1) === 0xff) at++;
    const marker = view.getUint8(at + 1);
    const startsFrame = marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (startsFrame) return [view.getUint16(at + 7), view.getUint16(at + 5)];
  }
}

function webpSize(view: DataView): number[] {
  const word = (at: number): number => view.getUint32(at, true);
  const kind = String.fromCharCode(view.getUint8(15));
  if (kind === "X") return [(word(24) & 0xffffff) + 1, (word(26) >>> 8) + 1];
  if (kind === "L") return [(word(21) & 0x3fff) + 1, ((word(21) >> 14) & 0x3fff) + 1];
  return [word(26) & 0x3fff, (word(26) >> 16) & 0x3fff];
}

/** The width and height in the header of a PNG, JPEG, WebP or KTX2 file. Empty for any other. */
function announcedSize(view: DataView): number[] {
  try {
    const magic = view.getUint32(0);
    if (magic === 0x89504e47) return [view.getUint32(16), view.getUint32(20)];
    if (magic === KTX2_MAGIC) return [view.getUint32(20, true), view.getUint32(24, true)];
    if (magic >>> 16 === 0xffd8) return jpegSize(view);
    return magic === 0x52494646 ? webpSize(view) : [];
  } catch {
    // It ends within its header, as the decoder will find.
    return [];
  }
}

/**
 * Decodes an image into its mip levels, or into one. A size past the limits is refused before decoding. A damaged image
 * warns and gives null; so, silently, does any but KTX2 where there is no browser to decode it.
 *
 * @param name The subject of a message, such as `texture "wall.png"`.
 */
export async function decodeImage(context: LoadContext, bytes: Uint8Array, name: string): Promise<Picture[] | null> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const admit = (width: number, height: number): void => {
    context.limit("textureSize", Math.max(width, height), name);
    context.reserve(width * height * 4, name);
  };
  const [width = 0, height = 0] = announcedSize(view);
  admit(width, height);
  const undecoded: UndecodedImage = { width: 1, height: 1, data: new Uint8Array(4), file: bytes };
  if (context.reporter.scene._isHeadless) return [undecoded];
  let levels: Picture[];
  try {
    if (width && view.getUint32(0) === KTX2_MAGIC) {
      levels = await (await context.wait(import("./decoders/ktx2"))).transcodeKtx2(context, bytes);
    } else if (typeof createImageBitmap === "function") {
      const blob = new Blob([bytes as BlobPart]);
      levels = [
        await context.wait(createImageBitmap(blob, { premultiplyAlpha: "none", colorSpaceConversion: "none" })),
      ];
    } else {
      return null;
    }
  } catch (error) {
    context.signal.throwIfAborted();
    context.warn(`${name} cannot be decoded, and is left out (${(error as Error).message})`);
    return null;
  }
  if (!width) admit(levels[0].width, levels[0].height);
  return levels;
}
