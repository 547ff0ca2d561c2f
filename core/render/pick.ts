import type { Rectangle } from "../../backends/device";
import { IN_PICK } from "../store/layout";
import { Frame } from "./frame";
import type { Gpu } from "./gpu";
import { addRowIdPass } from "./passes/row-ids";
import type { TexturePool } from "./texture-pool";
import { View } from "./view";

export interface PickQuestion {
  view: View;
  /** In the view's CSS pixels. */
  rectangle: Rectangle;
  /** What billboards face. */
  camera: View;
  accepts: ((row: number) => boolean) | null;
}

/**
 * Draws the row of the nearest pickable part at each pixel, as three bytes, and reads them. Resolves to null when a
 * pipeline had to be compiled first, or the device was lost.
 */
export async function pickRows(gpu: Gpu, pool: TexturePool, question: PickQuestion): Promise<Set<number> | null> {
  const { device } = gpu;
  const { rectangle, camera, accepts } = question;
  const size = { width: rectangle.width, height: rectangle.height, samples: 1 };
  gpu.sync();
  const frame = new Frame(gpu, { view: cropView(question.view, rectangle), camera, size, quality: "true geometry" });
  const texture = pool.take({ label: "rows", format: "rgba8unorm", ...size });
  const rows = frame.graph.importTexture("rows", texture, [0, 0, 0, 0]);
  addRowIdPass(frame, rows, IN_PICK, accepts);

  const compiling = gpu.pipelines.compile();
  if (!compiling) {
    frame.graph.execute(device, pool);
    device.submit();
  }
  pool.endFrame();
  const pixels = await (compiling?.then(() => null) ?? device.readTexture(texture, { x: 0, y: 0, ...size }));
  return pixels && rowsIn(pixels);
}

/** A view of one rectangle of another, given in that one's CSS pixels. */
function cropView({ viewFromWorld, clipFromView, ...whole }: View, { x, y, width, height }: Rectangle): View {
  const cropped = clipFromView.slice();
  for (let at = 0; at < 16; at += 4) {
    cropped[at] = (clipFromView[at] * whole.width + clipFromView[at + 3] * (whole.width - 2 * x - width)) / width;
    cropped[at + 1] =
      (clipFromView[at + 1] * whole.height - clipFromView[at + 3] * (whole.height - 2 * y - height)) / height;
  }
  return new View().set(viewFromWorld, cropped, width, height);
}

function rowsIn(pixels: Uint8Array): Set<number> {
  const rows = new Set<number>();
  for (let at = 0, previous = 0; at < pixels.length; at += 4) {
    const row = pixels[at] | (pixels[at + 1] << 8) | (pixels[at + 2] << 16);
    if (row !== previous && row !== 0) rows.add(row);
    previous = row;
  }
  return rows;
}
