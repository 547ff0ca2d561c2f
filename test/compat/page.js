import xeogl from "cutaway/xeogl";
import { onTestFinished } from "vitest";
import { quietScene } from "../materials/quiet-scene.js";

/** A quiet scene that is the default one for a test, as a page's is. */
export function defaultScene() {
  const stage = quietScene();
  xeogl.setDefaultScene(stage.scene);
  onTestFinished(() => xeogl.setDefaultScene(null));
  return stage;
}

/** Collects the values of an event, and a retained one. */
export function heard(component, event) {
  const values = [];
  component.on(event, (value) => values.push(value));
  return values;
}

/** Resolves once the tasks that are waiting have run. */
export const tasksDone = () => new Promise((resolve) => xeogl.scheduleTask(resolve));
