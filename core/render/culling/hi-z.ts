import type { BindGroupLayout } from "../../../backends/device";
import { HI_Z_STEP } from "../../store/layout";
import type { Frame, ScreenPass, Size } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { FLOATS, IMAGE, WORDS } from "../layouts";

const FROM_DEPTH: BindGroupLayout = [FLOATS];
const FROM_SAMPLES: BindGroupLayout = [{ ...IMAGE, sampleType: "depth", multisampled: true }];
const FROM_TILES: BindGroupLayout = [WORDS];
const FROM_CRACKS: BindGroupLayout = [WORDS, FLOATS];

/** Reduces a depth to the farthest in each tile, at three sizes of tile, and returns those, finest first. */
export function addHiZPasses(frame: Frame, depth: TextureHandle, size: Size): TextureHandle[] {
  const reduce = (level: number, how: Omit<ScreenPass, "target">): TextureHandle => {
    const [width, height] = [size.width, size.height].map((side) => Math.ceil(side / HI_Z_STEP ** level));
    const tiles = frame.createTexture(`Hi-Z ${level}`, "r32uint", { width, height, samples: 1 });
    frame.addScreenPass("Hi-Z", { colors: [tiles] }, { ...how, target: { formats: ["r32uint"], samples: 1 } });
    return tiles;
  };

  let fine: TextureHandle;
  if (size.samples === 1) {
    fine = reduce(1, { shader: "hi-z-depth", layout: FROM_DEPTH, inputs: [depth] });
  } else if (frame.gpu.device.features.multisampledDepth === "load") {
    fine = reduce(1, { shader: "hi-z-samples", layout: FROM_SAMPLES, inputs: [depth] });
  } else {
    // On a smooth surface, no sample of a tile is farther than all the pixels around it. In a crack one is.
    const inputs = [frame.graph.resolve(depth)];
    const smooth = reduce(1, { shader: "hi-z-depth", constants: { BORDER: 1 }, layout: FROM_DEPTH, inputs });
    const cracks = addCrackPass(frame, depth, size, smooth);
    fine = reduce(1, { shader: "hi-z-tiles", fragment: "openCracks", layout: FROM_CRACKS, inputs: [smooth, cracks] });
  }
  const downsample = { shader: "hi-z-tiles", fragment: "downsample", layout: FROM_TILES };
  const middle = reduce(2, { ...downsample, inputs: [fine] });
  return [fine, middle, reduce(3, { ...downsample, inputs: [middle] })];
}

/** Has the depth test mark the samples that are farther than their tile says. */
function addCrackPass(frame: Frame, depth: TextureHandle, size: Size, tiles: TextureHandle): TextureHandle {
  const format = frame.gpu.device.canvasFormat;
  const marks = frame.createTexture("cracks", format, size);
  const target = { formats: [format], samples: size.samples, depth: { compare: "greater", write: false } } as const;
  frame.addScreenPass(
    "cracks",
    { colors: [marks], depth },
    { shader: "hi-z-tiles", fragment: "markCracks", target, layout: FROM_TILES, inputs: [tiles] },
  );
  return frame.graph.resolve(marks);
}
