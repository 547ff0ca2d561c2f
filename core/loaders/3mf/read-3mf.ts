import { Geometry } from "../../geometry/geometry";
import { identityMat4, mat4, mulMat4 } from "../../math/matrix";
import { Group } from "../../objects/group";
import { Mesh } from "../../objects/mesh";
import type { Model } from "../../objects/model";
import type { SceneObject } from "../../objects/scene-object";
import type { LoadContext } from "../load-context";
import { partIds } from "../parts/part-ids";
import { LARGEST_NUMBER } from "../parts/scanner";
import { checkAngle } from "../parts/surfaces";
import type { ThreeMFOptions } from "./3mf-model";
import { type Placed, countNodes, isOneMesh, resolveBuild } from "./assembly";
import { Materials } from "./materials";
import { Package } from "./package";
import type { Piece } from "./pieces";

const MILLIMETRE = 0.001;

/** 3MF has Z up. */
const Y_UP_FROM_Z_UP = [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1];

/** A placed object that is still to be made. */
interface Pending extends Placed {
  parent: SceneObject;
  /** The unit of the part that places it. */
  metres: number;
  modelFromParent: Float64Array;
}

export async function read3mf(model: Model, context: LoadContext, options: ThreeMFOptions): Promise<void> {
  const { edgeThreshold } = options;
  checkAngle("edgeThreshold", edgeThreshold);
  const parts = await Package.open(context);
  const root = await parts.root();
  const items = await resolveBuild(context, parts, root);
  const idOf = partIds(model);
  const materials = new Materials(model, context, parts, options);
  const geometries = new Map<Piece, Geometry>();
  const drawn = async (piece: Piece) => {
    const material = await materials.of(piece);
    context.signal.throwIfAborted();
    const geometry = geometries.get(piece) ?? new Geometry(model, { ...piece.arrays, edgeThreshold });
    geometries.set(piece, geometry);
    return { geometry, material };
  };

  const total = countNodes(items);
  const rootMetres = root.metres ?? MILLIMETRE;
  const pending: Pending[] = [];
  const addLater = (placed: Placed[], common: Omit<Pending, keyof Placed>): void => {
    for (let i = placed.length - 1; i >= 0; i--) pending.push({ ...placed[i], ...common });
  };
  addLater(items, { parent: model, metres: rootMetres, modelFromParent: identityMat4() });
  for (let done = 0, next = pending.pop(); next; next = pending.pop()) {
    const { placement, assembly, parent } = next;
    const { object, pieces, children } = assembly;
    const metres = object.part.metres ?? rootMetres;
    const matrix = matrixOf(next, metres, parent === model);
    const modelFromParent = mulMat4(next.modelFromParent, matrix, mat4());
    if (!modelFromParent.every((value) => Math.abs(value) < LARGEST_NUMBER)) {
      throw new Error(`the transforms of object ${object.id} multiply to numbers that are too large to draw`);
    }
    const shapes = [];
    for (const piece of pieces) shapes.push(await drawn(piece));
    // The application may destroy a part as soon as it shows.
    if (parent.destroyed) continue;

    const { name } = object;
    const key = name ?? object.id;
    const partNumber = placement.partNumber ?? object.partNumber;
    // Slicers give this type to the volumes that only change settings or cut holes.
    const visible = object.type === "other" && parent !== model ? false : undefined;
    const cfg = { id: idOf(key), name, parent, matrix, visible, meta: partNumber ? { partNumber } : undefined };
    if (isOneMesh(assembly)) {
      new Mesh(model, { ...cfg, ...shapes[0] });
    } else {
      const group = new Group(model, cfg);
      for (const [i, shape] of shapes.entries())
        new Mesh(model, { id: idOf(`${key}.${i}`), name, parent: group, ...shape });
      addLater(children, { parent: group, metres, modelFromParent });
    }
    context.progress(total + ++done, total * 2);
    await context.pace();
  }
  if (geometries.size === 0) throw new Error("its build has nothing to show; if it is a sliced file, open the project");
}

/** From an object's coordinates, whose unit is `metres`, to its parent's. An item's also leads to metres and Y up. */
function matrixOf({ placement, metres: outer }: Pending, metres: number, isItem: boolean): Float64Array {
  const scaling = (s: number): number[] => [s, 0, 0, 0, 0, s, 0, 0, 0, 0, s, 0, 0, 0, 0, 1];
  const matrix = mulMat4(placement.matrix, scaling(metres / outer), mat4());
  return isItem ? mulMat4(mulMat4(Y_UP_FROM_Z_UP, scaling(outer), mat4()), matrix) : matrix;
}
