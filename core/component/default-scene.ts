import type { Scene } from "../scene/scene";
import { findType } from "./registry";

let defaultScene: Scene | null = null;

/** The scene of components that are made without one. It is made on first need. */
export function getDefaultScene(): Scene {
  if (!defaultScene || defaultScene.destroyed) {
    // Found by name, since Scene extends Component, which needs this module.
    const SceneClass = findType("Scene") as typeof Scene | undefined;
    if (!SceneClass) throw new Error("There is no default scene: import Scene, or pass a scene as the first argument");
    defaultScene = new SceneClass({ id: "default.scene" });
  }
  return defaultScene;
}

/** Makes a scene the home of components that are made without one. */
export function setDefaultScene(scene: Scene | null): void {
  defaultScene = scene;
}
