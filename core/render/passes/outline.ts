import type { BindGroupLayout } from "../../../backends/device";
import { MODE_STYLE_ID } from "../../store/layout";
import type { Frame } from "../frame";
import { FLOATS, UNIFORM } from "../layouts";
import { type Picture, WRITE_DEPTH } from "../picture";
import { OUTLINE } from "../styles";

const SEEDS_GROUP: BindGroupLayout = [UNIFORM, FLOATS];
const SEEDS = { formats: ["rgba8unorm"], samples: 1 } as const;

/** A seed keeps its distance in one byte. */
const WIDEST_PIXELS = 254;

/** Draws a rim of constant width around what the outlined parts cover, through whatever hides them. */
export function addOutlinePass(frame: Frame, picture: Picture): Picture {
  const { flag, styleSlot } = OUTLINE;
  const technique = {
    label: "outline mask",
    flag,
    mode: MODE_STYLE_ID,
    styleSlot,
    target: { ...SEEDS, depth: WRITE_DEPTH },
  };
  const mask = frame.createTexture("outline mask", "rgba8unorm");
  const attachments = { colors: [mask], depth: frame.createTexture("outline depth", "depth32float") };
  if (!frame.addListPass("outline mask", attachments, [frame.list(technique, { selector: frame.inView })]))
    return picture;

  const widest = Math.min(WIDEST_PIXELS, Math.ceil(frame.gpu.styles.widestEdge(OUTLINE) * frame.pixelRatio));
  const uniforms = frame.uniforms("Outline", { widest });
  const spread = frame.createTexture("outline spread", "rgba8unorm");
  const common = { shader: "outline", layout: SEEDS_GROUP };
  frame.addScreenPass(
    "outline spread",
    { colors: [spread] },
    { ...common, fragment: "spread", target: SEEDS, inputs: [uniforms, mask] },
  );
  frame.addScreenPass("outline", picture.attachments, {
    ...common,
    fragment: "rim",
    target: picture.overlay,
    inputs: [uniforms, spread],
  });
  return picture;
}
