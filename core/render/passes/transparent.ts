import type { BindGroupLayout, Blend } from "../../../backends/device";
import type { Batch } from "../../store/batch";
import { IN_BLENDED, IN_GHOST, OUTPUT_WEIGHTED, MODE_SHADED } from "../../store/layout";
import { type DrawList, recordAll } from "../draw-list";
import type { Frame } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { FLOATS, UNIFORM } from "../layouts";
import { type Picture, TEST_DEPTH } from "../picture";
import type { Target } from "../pipelines";
import { GHOST, SEE_THROUGH_FILLS, listFills } from "./styles";

const COMPOSITE_GROUP: BindGroupLayout = [UNIFORM, FLOATS, FLOATS];
const WEIGHTED: Blend = { color: ["one", "one"], alpha: ["zero", "one-minus-src-alpha"] };
const WEIGHTED_ONCE: Blend = { ...WEIGHTED, alpha: ["one", "zero"] };

/**
 * Blends some draws over the picture, with the same result in any order. A device that cannot draw to float targets
 * blends them in the order that they come.
 *
 * @param depth What hides them. With none, they tint the picture once, however many of their surfaces overlap.
 */
export function addBlendedPasses(
  frame: Frame,
  picture: Picture,
  name: string,
  depth: TextureHandle | undefined,
  listInto: (target: Target) => DrawList[],
): void {
  const { graph, size } = frame;
  const isWeighted = frame.gpu.device.features.floatTargets;
  const weighted = {
    formats: ["rgba16float", "r16float"],
    samples: size.samples,
    blend: depth ? WEIGHTED : WEIGHTED_ONCE,
    output: OUTPUT_WEIGHTED,
  } as const;
  const lists = listInto({ ...(isWeighted ? weighted : picture.overlay), depth: depth && TEST_DEPTH }).filter(
    (list) => !list.isEmpty,
  );
  if (lists.length === 0) return;
  if (!isWeighted)
    return graph.addPass(name, { reads: frame.shadowMaps, colors: [picture.color], depth }, recordAll(lists));

  const colors = [
    frame.createTexture("blended colors", "rgba16float", size.samples, [0, 0, 0, depth ? 1 : 0]),
    frame.createTexture("blended weights", "r16float", size.samples),
  ];
  graph.addPass(name, { reads: frame.shadowMaps, colors, depth }, recordAll(lists));
  const inputs = colors.map((color) => graph.resolve(color));
  const draw = frame.screen({
    shader: "composite",
    target: picture.overlay,
    layout: COMPOSITE_GROUP,
    inputs,
    parameters: [depth ? 0 : 1],
  });
  graph.addPass(`${name} composite`, { reads: inputs, colors: [picture.color] }, draw);
}

/** Draws what can be seen through, ghosts too, a layer at a time. */
export function addTransparentPasses(frame: Frame, picture: Picture): void {
  const layers = frame.store.batching.batches
    .filter((batch) => batch.any & (IN_BLENDED | IN_GHOST))
    .map((batch) => batch.traits.layer);
  for (const layer of new Set(layers)) {
    const batches = (batch: Batch): boolean => batch.traits.layer === layer;
    addBlendedPasses(frame, picture, "transparent", picture.depth, (target) => [
      frame.list({ pass: IN_BLENDED, paint: MODE_SHADED, target }, { batches }),
      ...listFills(frame, GHOST, SEE_THROUGH_FILLS, target, batches),
    ]);
  }
}
