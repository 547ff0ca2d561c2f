import type { BindGroupLayout } from "../../../backends/device";
import * as L from "../../store/layout";
import type { Frame } from "../frame";
import { FLOATS, UNIFORM } from "../layouts";
import { type Picture, WRITE_DEPTH } from "../picture";
import { IN_VIEW } from "../visibility";

const SEEDS_GROUP: BindGroupLayout = [UNIFORM, FLOATS];
const SEEDS = { formats: ["rgba8unorm"], samples: 1 } as const;

/** A seed keeps its distance in one byte. */
const WIDEST_PIXELS = 254;

/** Draws a rim of constant width around what the outlined parts cover, through whatever hides them. */
export function addOutlinePasses(frame: Frame, picture: Picture): void {
  const { graph } = frame;
  const { objects, materials } = frame.store;
  const list = frame.list(
    { pass: L.IN_OUTLINE, paint: L.PAINT_STYLE, styleSlot: L.OUTLINE_STYLE, target: { ...SEEDS, depth: WRITE_DEPTH } },
    { exposure: IN_VIEW },
  );
  if (list.isEmpty) return;

  let widest = 0;
  for (let row = 1; row < objects.rows.end; row++) {
    if (objects.flags[row] & L.IN_OUTLINE)
      widest = Math.max(widest, materials.read(objects.style(row, L.OUTLINE_STYLE), L.INK_SIZES, 1));
  }

  const mask = frame.createTexture("outline mask", "rgba8unorm");
  const spread = frame.createTexture("outline spread", "rgba8unorm");
  const common = {
    shader: "outline",
    layout: SEEDS_GROUP,
    parameters: [Math.min(WIDEST_PIXELS, Math.ceil(widest * frame.pixelRatio))],
  };
  graph.addPass(
    "outline mask",
    { colors: [mask], depth: frame.createTexture("outline depth", "depth32float") },
    list.record,
  );
  graph.addPass(
    "outline spread",
    { reads: [mask], colors: [spread] },
    frame.screen({ ...common, fragment: "spread", target: SEEDS, inputs: [mask] }),
  );
  graph.addPass(
    "outline",
    { reads: [spread], colors: [picture.color] },
    frame.screen({ ...common, fragment: "rim", target: picture.overlay, inputs: [spread] }),
  );
}
