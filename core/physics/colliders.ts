/** Makes Rapier's shapes from what an object draws. They are in the body's frame, which has no scale. */
import { InvalidValue } from "../component/kinds";
import { boxCenter, emptyBox } from "../math/bounds";
import { mulMat4 } from "../math/matrix";
import { transformPositions3 } from "../math/points";
import type { Vector } from "../math/types";
import type { Landscape } from "../terrain/landscape";
import { Mesh } from "../objects/mesh";
import type { SceneObject } from "../objects/scene-object";
import type { Engine, Rapier } from "./rapier";
import type { BodyShape } from "./rigid-body";

/** Half the thickness that a box gets where its object is flat, as a share of its longest side. */
const LEAST_THICKNESS = 1e-4;

/** The vertices and triangles of an object and all below it. */
function gather(object: SceneObject, bodyFromWorld: Float64Array): { points: Float32Array; triangles: Uint32Array } {
  const points: number[] = [];
  const triangles: number[] = [];
  object._walk((mesh) => {
    if (!(mesh instanceof Mesh)) return;
    const { positions, _shape: shape } = mesh.geometry;
    if (shape.topology === "triangles") for (const index of shape.indices) triangles.push(points.length / 3 + index);
    const bodyFromMesh = mulMat4(bodyFromWorld.slice(), mesh.worldMatrix);
    for (const value of transformPositions3(bodyFromMesh, Float64Array.from(positions ?? []))) points.push(value);
  });
  if (points.length === 0) throw new InvalidValue("it has no mesh to take a shape from");
  return { points: Float32Array.from(points), triangles: Uint32Array.from(triangles) };
}

/** Throws an InvalidValue if the object has nothing to make that shape of. */
export function fitCollider(
  { ColliderDesc, TriMeshFlags }: Engine,
  shape: Exclude<BodyShape, "landscape">,
  object: SceneObject,
  bodyFromWorld: Float64Array,
): Rapier.ColliderDesc {
  const { points, triangles } = gather(object, bodyFromWorld);
  if (shape === "mesh") {
    if (triangles.length === 0) throw new InvalidValue('it has no triangles for the shape "mesh"');
    return ColliderDesc.trimesh(points, triangles, TriMeshFlags.MERGE_DUPLICATE_VERTICES);
  }
  if (shape === "convexHull") return ColliderDesc.convexHull(points) as Rapier.ColliderDesc;

  const box = emptyBox();
  points.forEach((value, i) => {
    box[i % 3] = Math.min(box[i % 3], value);
    box[(i % 3) + 3] = Math.max(box[(i % 3) + 3], value);
  });
  const [x, y, z] = boxCenter(box);
  if (shape === "box") {
    const halves = [box[3] - x, box[4] - y, box[5] - z];
    const [width, height, depth] = halves.map((half) => Math.max(half, Math.max(...halves) * LEAST_THICKNESS));
    return ColliderDesc.cuboid(width, height, depth).setTranslation(x, y, z);
  }
  let radius = 0;
  for (let at = 0; at < points.length; at += 3) {
    radius = Math.max(radius, Math.hypot(points[at] - x, points[at + 1] - y, points[at + 2] - z));
  }
  return ColliderDesc.ball(radius).setTranslation(x, y, z);
}

/** Rapier cuts its cells along the same diagonal as a Landscape does, so bodies lie on what is drawn. */
export function landscapeCollider(engine: Engine, { _field: field }: Landscape, scale: Vector): Rapier.ColliderDesc {
  const { columns, rows, cellSize } = field;
  if (scale[0] < 0) throw new InvalidValue('a mirrored Landscape needs the shape "mesh"');
  // Rapier keeps heights column by column.
  const heights = field.heights.map((_, i) => field.get(Math.floor(i / (rows + 1)), i % (rows + 1)));
  const size = { x: columns * cellSize * scale[0], y: scale[1], z: rows * cellSize * scale[2] };
  return engine.ColliderDesc.heightfield(rows, columns, heights, size, engine.HeightFieldFlags.FIX_INTERNAL_EDGES);
}
