/** The area and the volume of an object. */
import { Mesh } from "../../objects/mesh";
import type { SceneObject } from "../../objects/scene-object";
import { partOf } from "../parts";
import type { ObjectMeasures } from "./measure-shapes";
import { type Shell, enclosedVolume, shellsOf } from "./shells";
import { Surface } from "./surface";
import { Triangles } from "./triangles";

/** Milliseconds of work between pauses, in which the page can draw. */
const SLICE = 30;

/** The ways in which meshes may close each other: each alone, the pieces of a part, and all that are still open. */
const POOLS: ((mesh: Mesh) => unknown)[] = [(mesh) => mesh, (mesh) => mesh.parent, () => null];

/** An element with a shape of its own is measured without the elements below it, as a room without its furniture. */
function meshesOf(object: SceneObject): Mesh[] {
  const pieces = [object, ...object.children.filter((child) => !child.entityType)].filter(
    (each) => each instanceof Mesh,
  );
  if (object.entityType && pieces.length > 0) return pieces;
  const meshes: Mesh[] = [];
  // What stays out of boundaries is no matter: the opening in a wall, or a helper.
  object._walk((each) => each instanceof Mesh && (each.collidable || !object.collidable) && meshes.push(each));
  return meshes;
}

function groupBy<T>(items: T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

export async function measureSolid(object: SceneObject): Promise<ObjectMeasures> {
  const { scene, center: origin } = object;
  const { objects } = scene.store;
  let pauseAt = performance.now() + SLICE;
  const trianglesOf = async (meshes: Mesh[]): Promise<Triangles> => {
    if (performance.now() > pauseAt) {
      await new Promise((resolve) => setTimeout(resolve));
      pauseAt = performance.now() + SLICE;
      scene._flush();
    }
    if (meshes.some(({ destroyed }) => destroyed)) {
      throw new Error(`Cannot measure "${object.name ?? object.id}": it was destroyed meanwhile`);
    }
    const rows = meshes.map(({ _row }) => _row);
    return new Triangles(objects, rows, origin.every(Number.isFinite) ? origin : objects.bounds.slice(rows[0] * 6));
  };

  let open = meshesOf(object).filter(({ _row }) => _row && objects.shape(_row).topology === "triangles");
  let [area, volume] = [0, 0];
  const isEmpty = open.length === 0;
  for (const poolOf of POOLS) {
    const isFirst = poolOf === POOLS[0];
    const stillOpen: Mesh[] = [];
    if (poolOf === POOLS[2] && groupBy(open, POOLS[1]).length === 1) break;
    // The shells of one part are weighed together, since one may be a cavity in another.
    for (const pools of groupBy(groupBy(open, poolOf), ([mesh]) => partOf(mesh))) {
      const found: Shell[][] = [];
      for (const pool of pools) {
        const triangles = await trianglesOf(pool);
        if (isFirst) area += triangles.area();
        // What looks like a crack in one mesh may be a narrow face that another one has.
        const shells = shellsOf(new Surface(triangles), !isFirst);
        if (shells) found.push(shells);
        else for (const mesh of pool) stillOpen.push(mesh);
      }
      volume += enclosedVolume(found.flat());
    }
    open = stillOpen;
  }
  return { area, volume: isEmpty || open.length > 0 ? null : volume };
}
