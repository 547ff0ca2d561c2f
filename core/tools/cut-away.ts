import type { Mesh } from "../objects/mesh";
import { isCutAway } from "../raycast/cuts";
import { ClipPlanes } from "../store/clip-planes";

/** Whether a point of a mesh is still there: the mesh is not hidden, and no clip cuts the point away. */
export function remains(mesh: Mesh, worldPos: ArrayLike<number>): boolean {
  if (!mesh.visible || mesh.culled) return false;
  const { store } = mesh.scene;
  if (store.clips.size === 0) return true;
  mesh.scene._flush();
  return !isCutAway(store, new ClipPlanes().update(store.clips.values()), mesh._row, worldPos);
}
