/** The run of `--ci`. Times vary from machine to machine, so it is judged by counters alone. */
export const ciSettings = {
  entrants: "cutaway-webgpu,cutaway-webgl2",
  scenes: "tower,field,moving",
  parts: "5000",
  frames: "6",
  seconds: "600",
  width: "480",
  height: "270",
};

const limits = {};

/** The counters of a `ciSettings` trial that are over their limits, as sentences. */
export function counterFaults(result) {
  return Object.entries({ ...limits[result.scene], ...limits[`${result.scene} ${result.entrant}`] })
    .filter(([name, limit]) => !(result[name] <= limit))
    .map(([name, limit]) => `${name} is ${result[name]}, over its limit of ${limit}`);
}
