import type { Shader } from "../../backends/device";
import { EDGE_COLOR, FILL_COLOR, MODE_ROW_ID, VERTEX_COLOR } from "../store/layout";
import { ROW_PER_INSTANCE, SCENE_GROUP, STROKES_GROUP } from "./layouts";
import type { StrokeDescriber } from "./pipelines";

const INKS = { own: FILL_COLOR, edges: EDGE_COLOR, vertices: VERTEX_COLOR };

/** The pipelines of wgsl/stroke.wgsl. */
export function strokeDescriber(shader: Shader): StrokeDescriber {
  return (common, form, { shape, topology, hasColors }) => ({
    ...common,
    shader,
    vertex: shape ? "instancedVertex" : "pooledVertex",
    fragment: "fragment",
    constants: {
      ...common.constants,
      STYLE_COLOR: INKS[form],
      POINTS: topology === "points",
      COLORS: hasColors && form === "own",
      ROUND: form === "vertices" || common.constants.MODE === MODE_ROW_ID,
    },
    bindGroups: [SCENE_GROUP, STROKES_GROUP],
    vertexBuffers: shape ? [ROW_PER_INSTANCE] : [],
    cullMode: "none",
  });
}
