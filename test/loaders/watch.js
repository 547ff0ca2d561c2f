import { Scene } from "cutaway";
import { afterEach, beforeEach, expect, vi } from "vitest";

/**
 * Gives each test of a file a new scene with no canvas, and collects its warnings and errors. An error that the test
 * has not taken out of `errors` fails it.
 */
export function watchScene() {
  const watched = {
    /** Expects a load to fail, and to leave nothing behind. */
    async expectRefusal(load, pattern) {
      const { scene } = watched;
      await expect(load.then(() => "a model")).rejects.toThrow(pattern);
      expect(
        Object.values(scene.components)
          .filter((component) => !component.isDefault && component !== scene)
          .map(({ type }) => type),
      ).toEqual([]);
      expect([scene.loading, scene.canvas.spinner.processes]).toEqual([0, 0]);
    },
  };
  beforeEach(() => {
    Object.assign(watched, { scene: new Scene(), warnings: [], errors: [] });
    vi.spyOn(console, "warn").mockImplementation((line) => watched.warnings.push(line));
    vi.spyOn(console, "error").mockImplementation((line) => watched.errors.push(line));
  });
  afterEach(() => {
    watched.scene.destroy();
    vi.restoreAllMocks();
    expect(watched.errors).toEqual([]);
  });
  return watched;
}

/** A stand-in for `fetch` that answers from a table of bodies by URL, and lists what it was asked for in `asked`. */
export function fetchFrom(bodies) {
  const fetch = async (url) => {
    fetch.asked.push(url);
    return url in bodies ? new Response(bodies[url]) : new Response("", { status: 404 });
  };
  fetch.asked = [];
  return fetch;
}

/** Rounded, so that floats compare. */
export function rounded(values) {
  return Array.from(values, (value) => Math.round(value * 1000) / 1000 + 0);
}
