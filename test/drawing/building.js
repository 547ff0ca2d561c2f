import { Group, Model } from "cutaway";
import { boxTriangles, meshOf } from "../section/solids.js";

/**
 * A model of storeys, each `{ name, stated, floor, holds }`: `stated` is its Elevation, and its parts stand at `floor`.
 * It holds a wall unless `holds` names another class, which then hangs 2.4 m up, or is null.
 */
export function building(scene, storeys, config) {
  const model = new Model(scene, config);
  for (const { name, stated, floor, holds = "IfcWall" } of storeys) {
    const meta = stated === undefined ? {} : { Elevation: stated };
    const parent = new Group(model, { parent: model, name, entityType: "IfcBuildingStorey", meta });
    const bottom = holds === "IfcWall" ? floor : floor + 2.4;
    if (holds) meshOf(model, boxTriangles([0, bottom, 0], [4, floor + 2.7, 0.2]), { parent, entityType: holds });
  }
  return model;
}

/** A hidden room, whose plan is the rectangle `[left, bottom, right, top]`. */
export function room(model, name, LongName, [left, bottom, right, top]) {
  const config = { parent: model, name, entityType: "IfcSpace", meta: { LongName }, visible: false };
  return meshOf(model, boxTriangles([left, 0, -top], [right, 2.5, -bottom]), config);
}
