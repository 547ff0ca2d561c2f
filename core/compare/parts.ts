/** The things that a comparison matches: parts, and the groups that have an identity or properties of their own. */
import { emptyBox, growBox, isEmptyBox, transformBox } from "../math/bounds";
import { identityMat4, inverseMat4, mat4, mulMat4 } from "../math/matrix";
import { Mesh } from "../objects/mesh";
import type { Model } from "../objects/model";
import type { SceneObject } from "../objects/scene-object";
import { type Column, readColumn } from "../query/columns";
import { Inventory } from "../query/inventory";
import { type Pace, eachRow } from "../query/pace";

export interface Part {
  row: number;
  object: SceneObject;
  /** Its own, without those of the parts below it. */
  meshes: Mesh[];
  /** In its model's coordinates, around all that is in it or below it. All zeros if that is nothing. */
  box: Float64Array;
}

/** One of the two models. */
export interface Side {
  model: Model;
  modelFromWorld: Float64Array;
  inventory: Inventory;
  parts: Part[];
  storeys: Column;
}

export async function readSide(model: Model, pace: Pace): Promise<Side> {
  const inventory = await Inventory.of(model);
  const { count, parents } = inventory.rows;
  const partRows = await inventory.parts(pace);
  // Its unit and up axis still count, so that both models are in metres with Y up.
  const modelFromWorld = mulMat4(model._basis ?? identityMat4(), inverseMat4(model.worldMatrix, mat4()), mat4());
  const columns = modelFromWorld.filter((_, index) => index % 4 < 3);
  const byRow = new Map<number, Part>();
  const meshBox = emptyBox();
  await eachRow(count, pace, (row) => {
    const object = inventory.objectAt(row);
    if (!object) return;
    if (partRows[row] === row) byRow.set(row, { row, object, meshes: [], box: emptyBox() });
    const part = byRow.get(partRows[row]);
    if (!part || !(object instanceof Mesh)) return;
    part.meshes.push(object);
    transformBox(meshBox, 0, object.aabb, 0, columns);
    growBox(part.box, 0, meshBox, 0);
  });
  const parts = [...byRow.values()];
  for (const { row, box } of parts.toReversed()) {
    const parent = byRow.get(parents[row]);
    if (isEmptyBox(box)) box.fill(0);
    else if (parent?.meshes.length === 0) growBox(parent.box, 0, box, 0);
  }

  // A bare group is how a file was put together, and exporters differ in that.
  const hasProperties = new Uint8Array(count);
  const isBare = ({ row, object, meshes }: Part): boolean => meshes.length === 0 && !object.guid && !hasProperties[row];
  if (parts.some(isBare))
    await inventory.scan({ readerOf: () => () => true, visit: (row) => (hasProperties[row] = 1) }, pace);
  const storeys = await readColumn(inventory, "Storey", pace);
  return { model, modelFromWorld, inventory, parts: parts.filter((part) => !isBare(part)), storeys };
}
