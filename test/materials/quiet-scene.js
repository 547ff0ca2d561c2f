import { Scene } from "cutaway";
import { onTestFinished, vi } from "vitest";

/** A scene for one test, with the errors and warnings that it reports gathered in place of printed. */
export function quietScene() {
  const scene = new Scene();
  const [errors, warnings] = ["error", "warn"].map((level) => {
    const messages = [];
    const spy = vi.spyOn(console, level).mockImplementation(() => {});
    scene.on(level, (message) => messages.push(message));
    onTestFinished(() => spy.mockRestore());
    return messages;
  });
  onTestFinished(() => scene.destroy());
  return { scene, errors, warnings };
}

/** Resolves with the name and value of the first of `loaded` and `error` that a component fires. */
export function outcomeOf(component) {
  return new Promise((resolve) => {
    for (const event of ["loaded", "error"]) component.once(event, (value) => resolve([event, value]));
  });
}
