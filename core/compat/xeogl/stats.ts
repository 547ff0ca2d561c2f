import type { Tick } from "../../component/clock";
import type { Component } from "../../component/component";
import { Geometry } from "../../geometry/geometry";
import { Material } from "../../materials/material";
import { Texture } from "../../materials/texture";
import { Mesh } from "../../objects/mesh";
import { Model } from "../../objects/model";
import { type Scene, scenes } from "../../scene/scene";
import { SceneObject } from "../../objects/scene-object";
import { Transform } from "../../objects/transform";
import type { VertexArrayName } from "../../store/types";

/** `fps` is the mean over so many ticks. */
const FPS_TICKS = 30;

let frameCount = 0;
let tickTimes: number[] = [];

export function countFrames(scene: Scene): void {
  scene.on<{ pass: number }>("rendered", ({ pass }) => pass === 0 && frameCount++);
  scene.on<Tick>("tick", ({ time }) => {
    // All scenes tick with one time.
    if (time !== tickTimes.at(-1)) tickTimes = [...tickTimes.slice(-FPS_TICKS), time];
  });
}

function overScenes(measure: (scene: Scene) => number): () => number {
  return () => Object.values(scenes).reduce((sum, scene) => sum + measure(scene), 0);
}

function overComponents(measure: (component: Component) => number): () => number {
  return overScenes((scene) => [...scene._members.values()].reduce((sum, each) => sum + measure(each), 0));
}

const countOf = (type: abstract new () => unknown): (() => number) =>
  overComponents((component) => Number(component instanceof type));

const lengthOf = (name: VertexArrayName | "indices"): (() => number) =>
  overComponents((component) => (component instanceof Geometry ? (component._shape[name]?.length ?? 0) : 0));

/** Pages keep these objects and read them again and again, so each figure is worked out when it is read. */
function live<Name extends string>(figures: Record<Name, () => number>): Readonly<Record<Name, number>> {
  const getters = Object.entries<() => number>(figures).map(([name, get]) => [name, { get, enumerable: true }]);
  return Object.defineProperties({} as Record<Name, number>, Object.fromEntries(getters));
}

/** Totals over all scenes of the page. */
export const stats = {
  /** The release of xeogl whose API this is. */
  build: { version: "0.9" },
  client: { browser: globalThis.navigator?.userAgent ?? "n/a" },
  components: live({
    scenes: overScenes(() => 1),
    models: countOf(Model),
    meshes: countOf(Mesh),
    objects: countOf(SceneObject),
  }),
  /** `meshes` counts geometries, and the arrays count numbers. */
  memory: live({
    meshes: countOf(Geometry),
    positions: lengthOf("positions"),
    normals: lengthOf("normals"),
    colors: lengthOf("colors"),
    uvs: lengthOf("uv"),
    indices: lengthOf("indices"),
    textures: countOf(Texture),
    materials: countOf(Material),
    transforms: countOf(Transform),
    pixels: overScenes(({ canvas }) => canvas._width * canvas._height),
  }),
  frame: live({
    frameCount: () => frameCount,
    fps: () => Math.round((1000 * (tickTimes.length - 1)) / ((tickTimes.at(-1) ?? 0) - tickTimes[0]) || 0),
    drawElements: overScenes((scene) => scene.stats.drawCalls),
  }),
};
