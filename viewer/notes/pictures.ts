import { el } from "../ui/dom";

/** A snapshot as an image. Its type is fixed, so that no file can pass off a page as one. */
export function pictureOf(snapshot: Uint8Array, alt = ""): HTMLImageElement {
  const src = URL.createObjectURL(new Blob([snapshot as Uint8Array<ArrayBuffer>], { type: "image/png" }));
  const image = el("img", { src, alt, decoding: "async" });
  image.onload = image.onerror = () => URL.revokeObjectURL(src);
  return image;
}
