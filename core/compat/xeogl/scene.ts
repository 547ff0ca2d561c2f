import type { Component } from "../../component/component";
import { Canvas } from "../../canvas/canvas";
import type { PickParams } from "../../picking/pick";
import { Scene, type SceneConfig, scenes } from "../../scene/scene";
import { addEventSpellings, addMembers, wrap } from "./patch";
import { countFrames } from "./stats";

interface OlderSceneConfig extends SceneConfig {
  canvasId?: string;
  webgl2?: boolean;
}

interface OlderPickParams extends PickParams {
  rayPick?: boolean;
  include?: PickParams["includeMeshes"];
  exclude?: PickParams["excludeMeshes"];
}

/** Empties the default scene, and destroys all others. */
export function clear(): void {
  for (const scene of Object.values(scenes)) {
    if (scene.id === "default.scene") scene.clear();
    else scene.destroy();
  }
}

function findCanvas(scene: Component, given: SceneConfig["canvas"]): SceneConfig["canvas"] {
  if (typeof given !== "string" || typeof document === "undefined" || document.getElementById(given)) return given;
  return void scene.error(`No element has the ID "${given}", so this scene makes a canvas that fills the page`);
}

export function addOlderScene(): void {
  wrap(Scene, "init", (scene, init, cfg: OlderSceneConfig) => {
    init({ ...cfg, canvas: findCanvas(scene, cfg.canvas ?? cfg.canvasId) });
    if (cfg.webgl2 === false) scene.warn("webgl2: false has no effect: scenes are drawn with WebGPU or WebGL2");
    countFrames(scene);
  });
  wrap(Scene, "pick", (_scene, pick, params: OlderPickParams) => {
    const { rayPick, include, exclude } = params ?? {};
    return pick({ pickSurface: rayPick, includeMeshes: include, excludeMeshes: exclude, ...params });
  });
  addMembers(Scene, {
    get startTime() {
      return (this as Scene).timeCreated;
    },
    get selectMaterial() {
      return (this as Scene).selectedMaterial;
    },
  });
  addMembers(Canvas, {
    /** The element that takes input, which is the canvas itself. */
    get overlay() {
      return (this as Canvas).canvas;
    },
  });
  addEventSpellings(Canvas, { background: "backgroundImage" });
}
