/** The built-in components of a scene, in its JSON. */
import type { Component } from "../component/component";
import { declarationsOf } from "../component/property";
import { type Draft, draftOf } from "../component/write-json";
import type { Scene } from "../scene/scene";

/** The options of each built-in component that has any. */
export type BuiltIns = Record<string, Draft | undefined>;

function builtInsOf(scene: Scene): Record<string, Component> {
  const { camera, viewport, material, ghostMaterial, highlightMaterial, selectedMaterial } = scene;
  const { perspective, ortho, frustum, customProjection } = camera;
  return {
    ...{ camera, perspective, ortho, frustum, customProjection, viewport },
    ...{ material, ghostMaterial, highlightMaterial, selectedMaterial },
    edgeMaterial: scene.edgeMaterial,
    outlineMaterial: scene.outlineMaterial,
  };
}

export function writeBuiltIns(scene: Scene): BuiltIns {
  const saved: BuiltIns = {};
  for (const [name, component] of Object.entries(builtInsOf(scene))) {
    const { type: _type, id: _id, isDefault: _isDefault, ...draft } = draftOf(component);
    const options = Object.entries(draft).filter(([, value]) => value !== null && value !== undefined);
    if (options.length > 0) saved[name] = Object.fromEntries(options);
  }
  return saved;
}

export function readBuiltIns(scene: Scene, saved: BuiltIns): void {
  for (const [name, component] of Object.entries(builtInsOf(scene))) {
    // A file sets properties, and no other member.
    for (const option of [...declarationsOf(Object.getPrototypeOf(component)).keys(), "boundary"]) {
      const value = saved[name]?.[option];
      if (value !== undefined) Reflect.set(component, option, value);
    }
  }
}
