/**
 * Lines up the models of a scene that say where they lie on a map. The first stays at its own coordinates, and so fixes
 * where the map lies in the scene, for as long as any model that was placed by it is there.
 */
import type { Component } from "../../component/component";
import { inverseMat4, mat4, mulMat4 } from "../../math/matrix";
import type { Georeference } from "./types";

interface Place {
  code: string | null;
  sceneFromMap: Float64Array;
  /** Null for the model that fixed it. */
  sceneFromModel: Float64Array | null;
}

/** For each scene, its members in the order that they began to load, which need not be the order that they open in. */
const scenes = new WeakMap<object, Map<Component, Promise<Place | null>>>();

/**
 * Gives the matrix that lines a model up with those before it, or null if it stays where it is. It never rejects.
 *
 * @param member Stands for the model until `leaveMap`.
 */
export async function joinMap(
  member: Component,
  georeference: Promise<Georeference | null>,
  warn: (message: string) => void,
): Promise<Float64Array | null> {
  const members = scenes.get(member.scene) ?? new Map<Component, Promise<Place | null>>();
  scenes.set(member.scene, members);
  const earlier = [...members];

  const find = async ({ code, mapFromModel }: Georeference): Promise<Place> => {
    let otherCode: string | null = null;
    for (const [other, promised] of earlier) {
      const place = await promised;
      if (!place || !members.has(other)) continue;
      const { sceneFromMap } = place;
      if (code && place.code && code !== place.code) otherCode ??= place.code;
      else
        return { code: code ?? place.code, sceneFromMap, sceneFromModel: mulMat4(sceneFromMap, mapFromModel, mat4()) };
    }
    if (otherCode)
      warn(`it is not lined up with the other models: its map is EPSG:${code}, and theirs EPSG:${otherCode}`);
    return { code, sceneFromMap: inverseMat4(mapFromModel, mat4()), sceneFromModel: null };
  };
  const place = georeference.then(
    (found) => found && find(found),
    () => null,
  );
  members.set(member, place);
  return (await place)?.sceneFromModel ?? null;
}

export function leaveMap(member: Component): void {
  scenes.get(member.scene)?.delete(member);
}
