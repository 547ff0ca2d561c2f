// One load of one model by one entrant, each in a new browser. `open()` gives a trial page that awaits its model.
import { WALK_BUDGET } from "./catalog.mjs";
import { watchMemory } from "./memory.mjs";

async function inNewPage(open, work) {
  const trial = await open();
  try {
    return await work(trial);
  } finally {
    await trial.close();
  }
}

/** Over a line with no limit: the time until the view has settled, the memory then, and its picture. */
export function loadFully(open, url, measuresMemory) {
  return inNewPage(open, async ({ call, page }) => {
    if (!measuresMemory) return { settledMs: await call("timeSettling", url), ...(await call("photograph")) };
    const memory = await watchMemory(page);
    const { result: settledMs, peak } = await memory.during(() => call("timeSettling", url));
    const { tab: tabBytes, gpu: gpuBytes } = await memory.atRest();
    return { settledMs, tabBytes, gpuBytes, tabPeakBytes: peak.tab, ...(await call("photograph")) };
  });
}

export function loadFirstPicture(open, url, settledOutline) {
  return inNewPage(open, ({ call }) => call("timeFirstPicture", url, settledOutline.coverage));
}

/** Walks through a site under a memory budget. Its peaks are over what the empty scene took. */
export function walkThrough(open, url, cameras) {
  return inNewPage(open, async ({ call, page }) => {
    const memory = await watchMemory(page);
    const empty = await memory.atRest();
    const { result: waits, peak } = await memory.during(async () => {
      await call("timeSettling", url, { memoryBudget: WALK_BUDGET });
      const waits = [];
      for (let i = 1; i < cameras.length; i++) waits.push(await call("walk", cameras[i - 1], cameras[i]));
      return waits;
    });
    const rest = await memory.atRest();
    return {
      walkTabPeakBytes: peak.tab - empty.tab,
      walkGpuPeakBytes: peak.gpu - empty.gpu,
      walkTabEndBytes: rest.tab - empty.tab,
      walkLongestWaitMs: Math.max(...waits),
      ...(await call("photograph")),
    };
  });
}

/** From the fitted view to places inside the buildings along a site's diagonal, facing the way of the walk. */
export function routeThrough({ standpoints }, fitted, stops) {
  const [first, last] = [standpoints[0], standpoints.at(-1)];
  const heading = [last[0] - first[0], 0, last[2] - first[2]];
  const inside = Array.from({ length: stops }, (_, stop) => {
    const share = stop / Math.max(1, stops - 1);
    const eye = first.map((x, axis) => x + (last[axis] - x) * share);
    return { eye, look: eye.map((x, axis) => x + heading[axis] / Math.hypot(...heading)), near: 0.1, far: fitted.far };
  });
  return [fitted, ...inside];
}
