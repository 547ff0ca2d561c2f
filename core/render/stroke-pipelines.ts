import type { Shader } from "../../backends/device";
import { EDGE_INK, FILL_INK, PAINT_ROW, VERTEX_INK } from "../store/layout";
import { ROW_PER_INSTANCE, SCENE_GROUP, STROKES_GROUP } from "./layouts";
import type { StrokeDescriber } from "./pipelines";

const INKS = { own: FILL_INK, edges: EDGE_INK, vertices: VERTEX_INK };

/** The pipelines of wgsl/stroke.wgsl. */
export function strokeDescriber(shader: Shader): StrokeDescriber {
  return (common, form, { shape, topology, hasColors }) => ({
    ...common,
    shader,
    vertex: shape ? "instancedVertex" : "pooledVertex",
    fragment: "fragment",
    constants: {
      ...common.constants,
      INK: INKS[form],
      POINTS: topology === "points",
      COLORS: hasColors && form === "own",
      ROUND: form === "vertices" || common.constants.PAINT === PAINT_ROW,
    },
    bindGroups: [SCENE_GROUP, STROKES_GROUP],
    vertexBuffers: shape ? [ROW_PER_INSTANCE] : [],
    cullMode: "none",
  });
}
