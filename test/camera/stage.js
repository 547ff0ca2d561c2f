import { Scene } from "cutaway";
import { onTestFinished, vi } from "vitest";

/** A scene for one test in Node, the errors that it reports, and a way to let time pass. */
export function makeScene() {
  const scene = new Scene();
  const errors = [];
  const quiet = vi.spyOn(console, "error").mockImplementation(() => {});
  scene.on("error", (message) => errors.push(message));
  onTestFinished(() => {
    scene.destroy();
    quiet.mockRestore();
  });
  const pass = (milliseconds, deltaTime = 10) => {
    for (let time = 0; time < milliseconds; time += deltaTime) scene.fire("tick", { deltaTime }, true);
  };
  return { scene, camera: scene.camera, errors, pass };
}

/** Collects the values of an event from now on. */
export function record(component, event) {
  const values = [];
  component.on(event, (value) => values.push(value));
  values.length = 0;
  return values;
}
