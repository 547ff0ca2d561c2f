/** Measures that are read from triangles. Their code is fetched on first use. */
import { describeValue } from "../../component/kinds";
import { withFullDetail } from "../../objects/detail";
import { SceneObject } from "../../objects/scene-object";
import { type Hit, cast, toQuery } from "../../picking/pick";

/** In the world: square and cubic metres for a model whose `unit` is right. */
export interface ObjectMeasures {
  area: number;
  /** Null if a shape is not closed. */
  volume: number | null;
}

export interface Cylinder {
  /** A point of its axis, and that axis as a unit vector. */
  center: Float64Array;
  axis: Float64Array;
  diameter: number;
}

/** A face of a part, in the world. */
export interface FaceMeasures {
  area: number;
  /** Its border, as rings of points. */
  outline: Float64Array[][];
  /** Where it was hit, and its normal there, on the side that the ray came from. */
  worldPos: Float64Array;
  normal: Float64Array;
  isFlat: boolean;
  /** That of a bore, a shaft or a fillet. Its `center` is level with `worldPos`. */
  cylinder: Cylinder | null;
}

/**
 * The surface area and the volume of an object and what is below it, from its true triangles. Meshes that are closed
 * only together, as those of a part that is split by material, count as one solid.
 */
export async function measureObject(object: SceneObject): Promise<ObjectMeasures> {
  if (!(object instanceof SceneObject)) {
    throw new TypeError(`measureObject needs a Mesh, a Group or a Model, not ${describeValue(object)}`);
  }
  const { measureSolid } = await import("./solids");
  if (object.destroyed) throw new Error(`Cannot measure "${object.name ?? object.id}": it has been destroyed`);
  return withFullDetail(object.scene, [object], () => measureSolid(object));
}

/** The face that a pick found: a face of a CAD body, a plane or a cylinder of any mesh, or a cap. Null if it is none. */
export async function measureFace(hit: Hit): Promise<FaceMeasures | null> {
  if (!(hit?.mesh instanceof SceneObject)) {
    throw new TypeError(`measureFace needs what scene.pick gives, not ${describeValue(hit)}`);
  }
  const { mesh, origin, direction } = hit;
  const { FaceReader } = await import("./faces");
  if (mesh.destroyed) return null;
  return withFullDetail(mesh.scene, [mesh], () => {
    // The hit may have been on a coarse stand-in, so its ray is cast again.
    const query = toQuery(mesh.scene, { origin, direction, pickSurface: true });
    const exact = query && cast(mesh.scene, query, (row) => row === mesh._row);
    return exact && new FaceReader().read(exact);
  });
}
