import type { BindGroupLayout } from "../../../backends/device";
import { PYRAMID_STEP } from "../../store/layout";
import type { Frame, ScreenPass } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { FLOATS, UNIFORM, WORDS } from "../layouts";
import { DEPTH_SAMPLES_GROUP, singleDepthOf } from "../passes/single-depth";
import type { Picture } from "../picture";

const FROM_DEPTH_GROUP: BindGroupLayout = [UNIFORM, FLOATS];
const FROM_FINER_GROUP: BindGroupLayout = [UNIFORM, WORDS];

/** Adds the passes that reduce the picture's depth to three levels of tiles, and returns those, finest first. */
export function addPyramidPasses(frame: Frame, picture: Picture): TextureHandle[] {
  const { graph, size } = frame;
  const reduce = (
    source: TextureHandle,
    level: number,
    how: Pick<ScreenPass, "shader" | "fragment" | "layout">,
  ): TextureHandle => {
    const [width, height] = [size.width, size.height].map((side) => Math.ceil(side / PYRAMID_STEP ** level));
    const tiles = graph.createTexture({ label: `depth tiles ${level}`, format: "r32uint", width, height });
    const draw = frame.screen({ ...how, target: { formats: ["r32uint"], samples: 1 }, inputs: [source] });
    graph.addPass("depth pyramid", { reads: [source], colors: [tiles] }, draw);
    return tiles;
  };
  const fine =
    size.samples > 1 && frame.gpu.device.features.multisampledDepth === "load"
      ? reduce(picture.depth, 1, { shader: "depth-samples", fragment: "farthest", layout: DEPTH_SAMPLES_GROUP })
      : reduce(singleDepthOf(frame, picture), 1, { shader: "depth-tiles", layout: FROM_DEPTH_GROUP });
  const middle = reduce(fine, 2, { shader: "coarser-tiles", layout: FROM_FINER_GROUP });
  return [fine, middle, reduce(middle, 3, { shader: "coarser-tiles", layout: FROM_FINER_GROUP })];
}
