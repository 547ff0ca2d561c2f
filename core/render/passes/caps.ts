import type { BindGroupLayout, Blend } from "../../../backends/device";
import { isFaces } from "../../store/batch";
import { IN_OPAQUE, MODE_COUNT_COLOR, MODE_COUNT_ROW } from "../../store/layout";
import { takesCap } from "../../store/solids";
import type { Frame } from "../frame";
import type { Uses } from "../frame-graph";
import { FLOATS, UNIFORM } from "../layouts";
import type { Target } from "../pipelines";
import { toRelativePlane } from "../view-uniforms";

const CAP_GROUP: BindGroupLayout = [UNIFORM, FLOATS];
const ADD: Blend = { color: ["one", "one"], alpha: ["one", "one"] };

/**
 * Fills the cuts of closed solids, for each clip that has a cap. One pass counts, at each pixel, the faces beyond the
 * plane: back faces up and front faces down. Where the count is positive the plane lies within a solid, and a second
 * pass draws it there.
 *
 * @param picking Draws the numbers of the rows that it accepts, in place of colours.
 */
export function addCapPasses(
  frame: Frame,
  attachments: Uses,
  target: Target,
  picking?: (row: number) => boolean,
): void {
  const { graph, gpu, store, sight, size } = frame;
  const { clips } = gpu;
  if (!gpu.device.features.floatTargets) return;
  const technique = {
    pass: IN_OPAQUE,
    paint: picking ? MODE_COUNT_ROW : MODE_COUNT_COLOR,
    twoSided: true,
    target: { formats: ["rgba16float"], samples: size.samples, blend: ADD },
  } as const;
  const fill = { shader: "cap", target, constants: { ROWS: Boolean(picking) }, layout: CAP_GROUP };

  if (!picking && [...store.clips.values()].some((clip) => clip.cap)) {
    // So that moving a clip into a part, or turning it on, finds its pipelines ready.
    frame.prepare(technique, isFaces);
    frame.screen({ ...fill, inputs: [] });
  }
  clips.clips.forEach(({ cap, capColor }, plane) => {
    if (!cap) return;
    const planes = Array.from(clips.planes.subarray(0, clips.count * 4));
    const own = planes.splice(plane * 4, 4);
    const { objects } = store;
    const list = frame.list(technique, {
      // A solid's faces count even where another clip has cut them away.
      sight: { ...sight, group: frame.bindView(sight.view, own) },
      batches: (batch) => isFaces(batch) && clips.crossesBox(plane, batch.bounds, 0),
      rows: (row) =>
        clips.crossesBox(plane, objects.bounds, row * 6) && takesCap(objects, row) && (picking?.(row) ?? true),
      mostRanges: Infinity,
    });
    if (list.isEmpty) return;
    const samples = frame.createTexture("cap counts", "rgba16float", size.samples);
    graph.addPass("cap count", { colors: [samples] }, list.record);
    const counts = graph.resolve(samples);
    const parameters = (): number[] => [
      ...toRelativePlane(own, 0, sight.view),
      ...(capColor ? [capColor[0], capColor[1], capColor[2], 1] : []),
    ];
    const draw = frame.screen({
      ...fill,
      inputs: [counts],
      parameters,
      sceneGroup: frame.bindView(sight.view, planes),
    });
    graph.addPass("cap", { ...attachments, reads: [counts] }, draw);
  });
}
