import type { Mesh } from "../objects/mesh";
import type { SceneObject } from "../objects/scene-object";
import type { Scene } from "../scene/scene";
import { bodyOfRow } from "./bodies";
import { Cutter, polygonOf } from "./cutter";
import { ROOM, attributesOf, meshesOf, ofClass } from "./elements";
import type { Pacer } from "./pacer";
import { EdgeCache } from "./shape-edges";
import type { DrawingRoom } from "./types";
import type { View } from "./view";

/** The rooms that a view's plane cuts. Rooms start hidden, so one counts for as long as its storey shows. */
export async function findRooms(scene: Scene, view: View, pacer: Pacer): Promise<DrawingRoom[]> {
  const isLevel = Math.abs(view.plane.equation[1]) > 1 - 1e-6;
  const cache = new EdgeCache();
  /** A closed shape covers its shadow twice: once with its floor, and once with its ceiling. */
  const shadowOf = ({ _row: row }: Mesh): number => {
    const body = bodyOfRow(scene.store.objects, row, view, cache);
    const [p, { triangles }] = [body.points(), body];
    let sum = 0;
    for (let i = 0; i < triangles.length; i += 3) {
      const [a, b, c] = [triangles[i] * 3, triangles[i + 1] * 3, triangles[i + 2] * 3];
      sum += Math.abs((p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[c] - p[a]) * (p[b + 1] - p[a + 1])) / 2;
    }
    return sum / 2;
  };

  const found: Omit<DrawingRoom, "name" | "number">[] = [];
  await pacer.each(ofClass(scene, ROOM), (object) => {
    if (object.destroyed || !(object.visible || (object.parent?.visible ?? true))) return;
    const meshes = meshesOf(object).filter((mesh) => mesh._row > 0);
    const cutter = new Cutter(scene.store, view.plane);
    for (const mesh of meshes) cutter.add(mesh._row);
    const polygons = cutter.regionsIn(view).map(polygonOf);
    if (polygons.length === 0) return;
    found.push({ object, polygons, floorArea: isLevel ? meshes.reduce((sum, mesh) => sum + shadowOf(mesh), 0) : null });
  });
  return pacer.wait(Promise.all(found.map(async (room) => ({ ...room, ...(await namesOf(room.object)) }))));
}

async function namesOf(room: SceneObject): Promise<Pick<DrawingRoom, "name" | "number">> {
  const { LongName } = await attributesOf(room);
  const long = typeof LongName === "string" ? LongName.trim() : "";
  // An object with no name of its own is called by its class.
  const short = room.name === ROOM ? "" : (room.name?.trim() ?? "");
  return { name: long || short, number: long && short && short !== long ? short : null };
}
