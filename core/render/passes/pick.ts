import type { Rectangle, Texture } from "../../../backends/device";
import { IN_PICK, PAINT_ROW } from "../../store/layout";
import type { Frame } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { WRITE_DEPTH } from "../picture";
import { View } from "../view";
import { addCapPasses } from "./caps";

/** A view of one rectangle of another, given in that one's CSS pixels. */
export function cropView({ viewFromWorld, clipFromView, ...whole }: View, { x, y, width, height }: Rectangle): View {
  const cropped = clipFromView.slice();
  for (let at = 0; at < 16; at += 4) {
    cropped[at] = (clipFromView[at] * whole.width + clipFromView[at + 3] * (whole.width - 2 * x - width)) / width;
    cropped[at + 1] =
      (clipFromView[at + 1] * whole.height - clipFromView[at + 3] * (whole.height - 2 * y - height)) / height;
  }
  return new View().set(viewFromWorld, cropped, width, height);
}

/** Draws the row of the nearest pickable part at each pixel, as three bytes. */
export function addPickPass(frame: Frame, texture: Texture, accepts: ((row: number) => boolean) | null): TextureHandle {
  const rows = frame.graph.importTexture("rows", texture, [0, 0, 0, 0]);
  const attachments = { colors: [rows], depth: frame.createTexture("pick depth", "depth32float") };
  const target = { formats: ["rgba8unorm"], samples: 1, depth: WRITE_DEPTH } as const;
  const list = frame.list(
    { pass: IN_PICK, paint: PAINT_ROW, target },
    { rows: accepts, mostRanges: accepts ? Infinity : undefined },
  );
  frame.graph.addPass("pick", attachments, (pass) => list.record(pass));
  const { flags } = frame.store.objects;
  addCapPasses(frame, attachments, target, (row) => (flags[row] & IN_PICK) !== 0 && (accepts?.(row) ?? true));
  return rows;
}

export function rowsIn(pixels: Uint8Array): Set<number> {
  const rows = new Set<number>();
  for (let at = 0, previous = 0; at < pixels.length; at += 4) {
    const row = pixels[at] | (pixels[at + 1] << 8) | (pixels[at + 2] << 16);
    if (row !== previous && row !== 0) rows.add(row);
    previous = row;
  }
  return rows;
}
