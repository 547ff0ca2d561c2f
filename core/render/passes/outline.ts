import type { BindGroupLayout } from "../../../backends/device";
import * as L from "../../store/layout";
import type { Frame } from "../frame";
import { FLOATS, UNIFORM } from "../layouts";
import { type Picture, WRITE_DEPTH } from "../picture";
import { IN_VIEW } from "../visibility";
import { widestEdge } from "../widest-edge";

const SEEDS_GROUP: BindGroupLayout = [UNIFORM, FLOATS];
const SEEDS = { formats: ["rgba8unorm"], samples: 1 } as const;

/** A seed keeps its distance in one byte. */
const WIDEST_PIXELS = 254;

/** Draws a rim of constant width around what the outlined parts cover, through whatever hides them. */
export function addOutlinePasses(frame: Frame, picture: Picture): void {
  const { graph } = frame;
  const list = frame.list(
    {
      pass: L.IN_OUTLINE,
      paint: L.MODE_STYLE_ID,
      styleSlot: L.OUTLINE_STYLE,
      target: { ...SEEDS, depth: WRITE_DEPTH },
    },
    { exposure: IN_VIEW },
  );
  if (list.isEmpty) return;

  const widest = widestEdge(frame.store, L.IN_OUTLINE, L.OUTLINE_STYLE);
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
