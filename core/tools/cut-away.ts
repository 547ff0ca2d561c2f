import { boxSideSum } from "../math/bounds";
import type { Mesh } from "../objects/mesh";
import { isCutAway } from "../raycast/cuts";
import { ClipPlanes } from "../store/clip-planes";

/** Whether a point of a mesh is still there: the mesh is not hidden, and no clip cuts the point away. */
export function remains(mesh: Mesh, worldPos: ArrayLike<number>): boolean {
  if (!mesh.visible || mesh.culled) return false;
  const { store } = mesh.scene;
  if (store.clips.size === 0) return true;
  mesh.scene._flush();
  const clips = new ClipPlanes().update(store.clips.values());
  if (mesh._row) return !isCutAway(store, clips, mesh._row, worldPos);
  // A part of a streamed model has no row while its tile is away.
  const rounding = boxSideSum(mesh.aabb, 0) * 1e-5;
  return !mesh.clippable || clips.clips.every((_, plane) => clips.distance(plane, worldPos) <= rounding);
}
