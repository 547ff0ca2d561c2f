/** Reads pictures back from a scene's canvas. */
import { oneOf, positive } from "../component/kinds";
import { check } from "../component/property";
import type { Vector } from "../math/types";
import type { Canvas } from "./canvas";

export interface SnapshotParams {
  /** In pixels. Each defaults to that of the canvas's drawing buffer. */
  width?: number;
  height?: number;
  /** "jpeg" by default. Only "png" keeps transparency: the others put white behind it. */
  format?: "jpeg" | "png" | "bmp";
}

/** Renders at a size, and copies the picture to a 2D canvas. Reports an error and gives null if it cannot. */
function capture(canvas: Canvas, size: SnapshotParams, opaqueOnly = false): CanvasRenderingContext2D | null {
  const { canvas: element, scene } = canvas;
  if (!element || !scene._device) {
    canvas.error(
      `there is no picture to read: ${element ? "wait for scene.ready" : "the scene has no canvas element"}`,
    );
    return null;
  }
  canvas._measure();
  const [width, height] = (["width", "height"] as const).map((side) =>
    Math.ceil(check(canvas, `a snapshot's ${side}`, positive, size[side] ?? element[side]) ?? 0),
  );
  if (!width || !height) return null;
  if (Math.max(width, height) > canvas._maxSize) {
    canvas.error(`a snapshot of ${width} by ${height} is too large: this device allows ${canvas._maxSize} a side`);
    return null;
  }

  const copy = Object.assign(document.createElement("canvas"), { width, height });
  const context = copy.getContext("2d", { willReadFrequently: true });
  // A canvas can be read only in the task that rendered it.
  const draw = (): void => {
    scene._renderExact({ opaqueOnly });
    context?.drawImage(element, 0, 0);
  };
  const resized = width !== element.width || height !== element.height;
  if (resized) canvas._withBufferSize(element, width, height, draw);
  else draw();
  if (resized || opaqueOnly) scene.render(true);
  return context;
}

/** An uncompressed 24-bit Windows bitmap, which no browser writes by itself. */
function toBmpDataUrl({ width, height, data }: ImageData): string {
  const headerSize = 54;
  const rowSize = Math.ceil((width * 3) / 4) * 4;
  const bytes = new Uint8Array(headerSize + rowSize * height);
  const header = new DataView(bytes.buffer);
  header.setUint16(0, 0x424d); // "BM"
  const onePlaneOf24Bits = 1 + (24 << 16);
  const fields = [bytes.length, 0, headerSize, 40, width, height, onePlaneOf24Bits, 0, rowSize * height];
  fields.forEach((value, i) => header.setUint32(2 + i * 4, value, true));
  for (let y = 0; y < height; y++) {
    // Rows run from the bottom up, and a pixel is blue, green, red.
    let to = headerSize + (height - 1 - y) * rowSize;
    for (let from = y * width * 4; from < (y + 1) * width * 4; from += 4) {
      for (let channel = 2; channel >= 0; channel--) bytes[to++] = data[from + channel];
    }
  }
  let binary = "";
  for (let i = 0; i < bytes.length; i += 8192) binary += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return `data:image/bmp;base64,${btoa(binary)}`;
}

export function takeSnapshot(canvas: Canvas, params: SnapshotParams): string | null {
  const format = check(canvas, "a snapshot's format", oneOf("jpeg", "png", "bmp"), params.format ?? "jpeg");
  const context = format && capture(canvas, params);
  if (!context) return null;
  const { width, height } = context.canvas;
  if (format !== "png") {
    context.globalCompositeOperation = "destination-over";
    context.fillStyle = "white";
    context.fillRect(0, 0, width, height);
  }
  if (format === "bmp") return toBmpDataUrl(context.getImageData(0, 0, width, height));
  return context.canvas.toDataURL(`image/${format}`);
}

export function readPixels(
  canvas: Canvas,
  pixels: Vector,
  colors: Record<number, number>,
  count: number,
  opaqueOnly: boolean,
): void {
  const context = capture(canvas, {}, opaqueOnly);
  if (!context) return;
  const { width, height } = context.canvas;
  const { data } = context.getImageData(0, 0, width, height);
  for (let i = 0; i < count; i++) {
    const x = Math.floor(((pixels[i * 2] + 0.5) * width) / canvas._width);
    const y = Math.floor(((pixels[i * 2 + 1] + 0.5) * height) / canvas._height);
    const inside = x >= 0 && x < width && y >= 0 && y < height;
    for (let channel = 0; channel < 4; channel++) {
      colors[i * 4 + channel] = inside ? data[(y * width + x) * 4 + channel] : 0;
    }
  }
}
