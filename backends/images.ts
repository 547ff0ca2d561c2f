import type { TextureAllocation } from "./allocation";
import type { ImageSource } from "./device";
import { messageOf } from "./errors";
import type { Ledger } from "./ledger";

function sizeOf(image: ImageSource): [number, number] {
  if ("videoWidth" in image) return [image.videoWidth, image.videoHeight];
  // A vector image may have no natural size.
  if ("naturalWidth" in image && image.naturalWidth) return [image.naturalWidth, image.naturalHeight];
  return [image.width, image.height];
}

/** Runs an upload, and reports alike what browsers variously throw at, warn of or pass over. */
export function uploadImage<Handle>(
  ledger: Ledger,
  texture: TextureAllocation<Handle>,
  image: ImageSource,
  upload: (handle: Handle) => void,
): void {
  const handle = texture.use();
  if (!handle) return;
  try {
    const [width, height] = sizeOf(image);
    if (!width || !height) throw new Error("it is empty, closed or not yet loaded");
    if (width < texture.width || height < texture.height) {
      throw new Error(`it is ${width} x ${height}, and the texture is ${texture.width} x ${texture.height}`);
    }
    upload(handle);
    ledger.counters.uploadedBytes += texture.width * texture.height * 4;
  } catch (error) {
    ledger.report(`"${texture.label}" cannot take its image: ${messageOf(error)}`);
  }
}
