import type { BindGroupLayout, Pipeline, RenderPass } from "../../../backends/device";
import { dotVec3 } from "../../math/vector";
import type { Batch } from "../../store/batch";
import { isSolid } from "../../store/closed";
import { IN_OPAQUE, IS_CLIPPABLE, MODE_CAP, MODE_DEPTH, MODE_SHADED } from "../../store/layout";
import type { ClipData } from "../../store/types";
import type { Frame } from "../frame";
import { SCENE_GROUP, UNIFORM } from "../layouts";
import { CAP_VERTICES } from "../mirror/cap-meshes";
import { type Picture, TEST_DEPTH, WRITE_DEPTH } from "../picture";
import type { Target } from "../programs";
import { clipTolerance } from "../view-uniforms";

const CAP_GROUP: BindGroupLayout = [UNIFORM];

/** In pixels of its slope. It keeps a cap above a face that lies in its plane, however the rasteriser rounds both. */
const SLOPE_BIAS = 0.125;

/** Fills the cuts of solids, for each clip that has a cap. */
export function addCapPass(frame: Frame, picture: Picture): Picture {
  const draw = drawCaps(frame, MODE_SHADED, picture.opaque);
  if (draw) frame.graph.addPass("caps", picture.attachments, draw);
  addMovedCapPass(frame, picture);
  return picture;
}

/** A solid that a custom shader moves has no polygons. Its back faces show only through a cut, and stand in for them. */
function addMovedCapPass(frame: Frame, picture: Picture): void {
  const { objects } = frame.store;
  const clip = frame.gpu.clips.clips.find(({ cap }) => cap);
  const isMoved = ({ traits }: Batch): boolean =>
    traits.topology === "triangles" && traits.variant.custom?.movesVertices === true;
  if (!clip || !frame.sight.visibility.batches.some(isMoved)) return;
  const sight = { ...frame.sight, group: frame.bindView(frame.view, { capColor: colorOf(clip) }) };
  const rows = (row: number): boolean =>
    (objects.flags[row] & IS_CLIPPABLE) !== 0 && objects.shape(row).derive(isSolid);
  const technique = { label: "caps", flag: IN_OPAQUE, mode: MODE_CAP, target: picture.opaque };
  frame.addListPass("caps", picture.attachments, [
    frame.list(technique, { sight, batches: isMoved, rows, isStrict: true }),
  ]);
}

/** With an alpha of 0 for each part's own. */
function colorOf({ capColor }: ClipData): number[] {
  return capColor ? [capColor[0], capColor[1], capColor[2], 1] : [0, 0, 0, 0];
}

/**
 * Gives a function that records the caps, or null if none shows.
 *
 * @param flag Only the caps of rows that have it, and that `accepts` takes, are drawn.
 */
export function drawCaps(
  frame: Frame,
  mode: number,
  target: Target,
  flag = IN_OPAQUE,
  accepts: ((row: number) => boolean) | null = null,
): ((pass: RenderPass) => void) | null {
  const { gpu, store, view } = frame;
  if (![...store.clips.values()].some((clip) => clip.cap)) return null;
  // Asked for even if nothing is cut, so that moving a clip into a part, or turning it on, finds them ready.
  // Caps that overlap lie in one plane, so their colours go by the order of drawing, and their depth follows.
  const colors = mode === MODE_DEPTH ? null : pipelineOf(frame, mode, flag, { ...target, depth: TEST_DEPTH });
  const depths = pipelineOf(frame, MODE_DEPTH, flag, { ...target, depth: WRITE_DEPTH, writesColor: false });

  const draws = gpu.clips.clips.flatMap((clip, index) => {
    const others = Array.from(gpu.clips.active);
    const plane = others.splice(index * 4, 4);
    const facesEye = view.isPerspective ? gpu.clips.distance(index, view.eye) > 0 : dotVec3(plane, view.depthPlane) < 0;
    const mesh = clip.cap && facesEye ? gpu.caps.get(index, plane) : null;
    if (!mesh) return [];
    const origin = mesh.caps.origin.map((x, axis) => x - view.eye[axis] + plane[axis] * clipTolerance(view) * 2);
    const group = gpu.bindings.group(CAP_GROUP, [frame.uniforms("Cap", { origin, color: colorOf(clip) })]);
    return { mesh, groups: [frame.bindView(view, { clips: others }), group] };
  });
  if (draws.length === 0) return null;

  return (pass) => {
    for (const { mesh, groups } of draws) {
      const fills = mesh.fillRanges(accepts);
      const draw = (pipeline: Pipeline, ranges: readonly (readonly [first: number, count: number])[]): void => {
        pass.setPipeline(pipeline);
        groups.forEach((group, index) => pass.setBindGroup(index, group));
        pass.setVertexBuffer(0, mesh.vertices);
        pass.setIndexBuffer(mesh.indices, "uint32");
        for (const [first, count] of ranges) pass.drawIndexed(count, first);
      };
      if (colors) draw(colors, mode === MODE_SHADED ? [[0, mesh.indexCount]] : fills);
      draw(depths, fills);
    }
  };
}

function pipelineOf(frame: Frame, mode: number, flag: number, { formats: targets, depth, ...state }: Target): Pipeline {
  const { pipelines } = frame.gpu;
  return pipelines.get({
    label: "caps",
    shader: pipelines.shaders.cap,
    vertex: "vertex",
    fragment: "fragment",
    constants: {
      MODE: mode,
      ROW_FLAG: flag,
      CLIPPING: frame.clipping > 1 ? 2 : 0,
      GAMMA: frame.store.settings.gammaOutput,
    },
    bindGroups: [SCENE_GROUP, CAP_GROUP],
    vertexBuffers: [CAP_VERTICES],
    targets,
    depth: depth && { ...depth, slopeBias: SLOPE_BIAS },
    ...state,
  });
}
