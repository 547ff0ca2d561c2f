import type { Component } from "../component/component";
import { BoxGeometry } from "../geometry/box-geometry";
import { DirLight } from "../lights/dir-light";
import { EdgeMaterial } from "../materials/edge-material";
import { EmphasisMaterial } from "../materials/emphasis-material";
import { OutlineMaterial } from "../materials/outline-material";
import { PhongMaterial } from "../materials/phong-material";
import type { Scene } from "./scene";

type Maker = (scene: Scene, cfg: { id: string; isDefault: true }) => Component;

const MAKERS = {
  geometry: (scene, cfg) => new BoxGeometry(scene, cfg),
  material: (scene, cfg) => new PhongMaterial(scene, cfg),
  ghostMaterial: (scene, cfg) => new EmphasisMaterial(scene, { ...cfg, preset: "sepia" }),
  highlightMaterial: (scene, cfg) => new EmphasisMaterial(scene, { ...cfg, preset: "yellowHighlight" }),
  selectedMaterial: (scene, cfg) => new EmphasisMaterial(scene, { ...cfg, preset: "greenSelected" }),
  edgeMaterial: (scene, cfg) => new EdgeMaterial(scene, { ...cfg, preset: "default" }),
  outlineMaterial: (scene, cfg) => new OutlineMaterial(scene, cfg),
} satisfies Record<string, Maker>;

/** Declares one of a scene's default components. It is made when first read, and again if it has been destroyed. */
export function builtIn(prototype: object, name: keyof typeof MAKERS): void {
  const slot = `_${name}`;
  Object.defineProperty(prototype, name, {
    get(this: Scene & Record<string, Component | undefined>) {
      const existing = this[slot];
      if (this.destroyed || (existing && !existing.destroyed)) return existing;
      // One that is being destroyed still holds the ID.
      if (existing) this._release(existing);
      return (this[slot] = MAKERS[name](this, { id: `default.${name}`, isDefault: true }));
    },
  });
}

/** Three lights that move with the camera. */
export function addDefaultLights(scene: Scene): void {
  new DirLight(scene, { dir: [0.8, -0.6, -0.8], color: [1, 1, 1], isDefault: true });
  new DirLight(scene, { dir: [-0.8, -0.4, -0.4], color: [1, 1, 1], isDefault: true });
  new DirLight(scene, { dir: [0.2, -0.8, 0.8], color: [0.6, 0.6, 0.6], isDefault: true });
}
