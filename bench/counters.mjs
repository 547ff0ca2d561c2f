/** The run of `--ci`. Times vary from machine to machine, so it is judged by counters alone. */
export const ciSettings = {
  entrants: "cutaway-webgpu,cutaway-webgl2",
  scenes: "tower,field,moving",
  parts: "2000",
  frames: "6",
  seconds: "600",
  width: "480",
  height: "270",
};

/** Means over the timed frames. The boxes have 24,000 triangles, of which culling must spare the tower most. */
const limits = {
  tower: { drawCalls: 8, triangles: 10_000, uploadedBytes: 1024, hideOneBytes: 1024 },
  field: { drawCalls: 4, triangles: 24_000, uploadedBytes: 1024 },
  moving: { drawCalls: 4, triangles: 24_000, uploadedBytes: 40_000 },
};

/** The counters of a `ciSettings` trial that are over their limits, as sentences. */
export function counterFaults(result) {
  return Object.entries(limits[result.scene])
    .filter(([name, limit]) => !(result[name] <= limit))
    .map(([name, limit]) => `${name} is ${result[name]}, over its limit of ${limit}`);
}
