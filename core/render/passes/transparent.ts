import { type Batch, isFaces } from "../../store/batch";
import { DEPTH_LAYERS, IN_BLENDED, MODE_DEPTH, MODE_SHADED } from "../../store/layout";
import type { DrawList } from "../draw-list";
import type { Frame, ListOptions } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { type Picture, WRITE_DEPTH } from "../picture";
import { selectBackToFront } from "../ranges";
import type { Selector } from "../selection";
import { addBackdropPass } from "./backdrop";

/** Up to this many parts are sorted by their middles, which takes a draw call for each. */
const MOST_SORTED_PARTS = 128;

const PEEL = {
  label: "depth peel",
  flag: IN_BLENDED,
  mode: MODE_DEPTH,
  target: { formats: [], samples: 1, depth: WRITE_DEPTH },
};

/** Blends what can be seen through, one of the meshes' layers after another. */
export function addTransparentPass(frame: Frame, picture: Picture): Picture {
  const blended = frame.sight.visibility.batches.filter((batch) => batch.any & IN_BLENDED);
  for (const layer of new Set(blended.map(({ traits }) => traits.layer))) {
    const batches = new Set(blended.filter(({ traits }) => traits.layer === layer));
    frame.addListPass("transparent", picture.attachments, listBackToFront(frame, picture, batches));
  }
  return picture;
}

/** At rest the nearest three surfaces at each pixel are in their true order. The rest, and a draft's, go by part. */
function listBackToFront(frame: Frame, picture: Picture, batches: ReadonlySet<Batch>): DrawList[] {
  const technique = { label: "transparent", flag: IN_BLENDED, mode: MODE_SHADED, target: picture.blended };
  const byPart: Selector = (selection) => {
    const draws = selectBackToFront(frame.gpu, selection, MOST_SORTED_PARTS);
    if (draws) return { draws, reads: [] };
    const nearFirst = frame.unoccluded(selection);
    return { ...nearFirst, draws: nearFirst.draws.toReversed() };
  };
  const refracts = [...batches].some((batch) => batch.traits.variant.transmission && isFaces(batch));
  const lit = refracts ? frame.lighting.withBackdrop(addBackdropPass(frame, picture)) : frame.lighting;
  // A custom shader has no room for the two depths.
  const canPeel = !frame.isDraft && [...batches].every(({ traits }) => !traits.variant.custom);
  if (!canPeel)
    return [frame.list(technique, { batches: (batch) => batches.has(batch), lighting: lit, selector: byPart })];

  const faces = { batches: (batch: Batch) => batches.has(batch) && isFaces(batch) };
  const second = addPeelPass(frame, faces, addPeelPass(frame, faces, null));
  const lighting = lit.withDepthLayers(second, addPeelPass(frame, faces, second));
  const layers = Array.from({ length: DEPTH_LAYERS }, (_, depthLayer) => {
    const selector = depthLayer === DEPTH_LAYERS - 1 ? byPart : frame.unoccluded;
    return frame.list(
      { ...technique, isLayered: true },
      { ...faces, sight: sightOfLayer(frame, depthLayer), lighting, selector },
    );
  });
  return [...layers.reverse(), frame.list(technique, { batches: (batch) => batches.has(batch) && !isFaces(batch) })];
}

/** Draws the depth of the nearest surface behind some others. */
function addPeelPass(frame: Frame, faces: ListOptions, nearer: TextureHandle | null): TextureHandle {
  const depth = frame.createTexture("peeled depth", "depth32float");
  // What lies behind both of a shader's depths is in its last layer.
  const behind = nearer && {
    sight: sightOfLayer(frame, DEPTH_LAYERS - 1),
    lighting: frame.lighting.withDepthLayers(nearer, nearer),
  };
  const list = frame.list({ ...PEEL, isLayered: nearer !== null }, { ...faces, ...behind });
  frame.graph.addPass("depth peel", { depth, reads: [...new Set(list.reads)] }, (pass) => list.record(pass));
  return depth;
}

function sightOfLayer(frame: Frame, depthLayer: number): Frame["sight"] {
  return { ...frame.sight, group: frame.bindView(frame.view, { depthLayer }) };
}
