import type { BindGroupLayout } from "../../../backends/device";
import { PYRAMID_STEP } from "../../store/layout";
import type { Frame, ScreenPass } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { FLOATS, UNIFORM, WORDS } from "../layouts";
import { DEPTH_SAMPLES_GROUP, singleDepthOf } from "../passes/single-depth";
import type { Picture } from "../picture";

const FROM_DEPTH_GROUP: BindGroupLayout = [UNIFORM, FLOATS];
const FROM_FINER_GROUP: BindGroupLayout = [UNIFORM, WORDS];
const CRACKS_GROUP: BindGroupLayout = [UNIFORM, WORDS, FLOATS];

type Reduction = Omit<ScreenPass, "target" | "inputs">;

/**
 * Adds the passes that reduce the picture's depth to three levels of tiles, and returns those, finest first.
 *
 * @param findsCracks Makes up for a device that shows a shader one sample of each pixel, at the cost of two more passes.
 */
export function addPyramidPasses(frame: Frame, picture: Picture, findsCracks = false): TextureHandle[] {
  const { samples } = frame.size;
  let fine: TextureHandle;
  if (samples > 1 && frame.gpu.device.features.multisampledDepth === "load") {
    fine = reduce(frame, [picture.depth], 1, {
      shader: "depth-samples",
      fragment: "farthest",
      layout: DEPTH_SAMPLES_GROUP,
    });
  } else {
    const isChecked = findsCracks && samples > 1;
    // On a smooth surface, no sample of a tile is farther than all the pixels around it.
    const how = { shader: "depth-tiles", layout: FROM_DEPTH_GROUP, parameters: [isChecked ? 1 : 0] };
    fine = reduce(frame, [singleDepthOf(frame, picture)], 1, how);
    if (isChecked) fine = openCracks(frame, picture, fine);
  }
  const middle = reduce(frame, [fine], 2, { shader: "coarser-tiles", layout: FROM_FINER_GROUP });
  return [fine, middle, reduce(frame, [middle], 3, { shader: "coarser-tiles", layout: FROM_FINER_GROUP })];
}

function reduce(frame: Frame, inputs: TextureHandle[], level: number, how: Reduction): TextureHandle {
  const { graph, size } = frame;
  const [width, height] = [size.width, size.height].map((side) => Math.ceil(side / PYRAMID_STEP ** level));
  const tiles = graph.createTexture({ label: `depth tiles ${level}`, format: "r32uint", width, height });
  const draw = frame.screen({ ...how, target: { formats: ["r32uint"], samples: 1 }, inputs });
  graph.addPass("depth pyramid", { reads: inputs, colors: [tiles] }, draw);
  return tiles;
}

/** Has the depth test find the samples that are farther than their tile says, and gives tiles that allow for them. */
function openCracks(frame: Frame, picture: Picture, tiles: TextureHandle): TextureHandle {
  const { formats, samples } = picture.opaque;
  const marks = frame.createTexture("cracks", formats[0], samples);
  const target = { formats, samples, depth: { compare: "greater", write: false } } as const;
  const draw = frame.screen({ shader: "cracks", fragment: "mark", target, layout: FROM_FINER_GROUP, inputs: [tiles] });
  frame.graph.addPass("cracks", { reads: [tiles], colors: [marks], depth: picture.depth }, draw);
  const how = { shader: "cracks", fragment: "openMarked", layout: CRACKS_GROUP };
  return reduce(frame, [tiles, frame.graph.resolve(marks)], 1, how);
}
