// The steps of the loading benchmark. Each function takes a Trial, and lets its engine's loop run as in any page.
import { coverageOf, outlineOf, overlapOf } from "./pictures.js";
import { LEAST_OVERLAP } from "./results.js";
import { cameraAt } from "./stage.js";

/** The frames that are drawn on the way from one stop of a walk to the next. */
const STEPS = 4;

/** A peer that draws while it loads spends at most one part in this many of its time on that. */
const DRAWING_SHARE = 4;

const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Draws the empty scene from where the model will fill the view, as a page that awaits its user's choice has. */
export function awaitModel({ engine, gate, settings }, survey) {
  engine.setCamera(cameraAt(survey, "outside", 0, settings.width / settings.height));
  return gate.openFor(() => finishFrame(engine));
}

/** From the request until the GPU has drawn all that the view needs. A peer draws that frame and no other. */
export function timeSettling({ engine, gate }, url, options) {
  return gate.openFor(async () => {
    const start = performance.now();
    await engine.request(url, options);
    await finishFrame(engine);
    return performance.now() - start;
  });
}

export async function photograph(trial) {
  await trial.photograph(trial.engine.render ?? trial.engine.redraw);
  const { picture, png } = trial.photographer;
  return { outline: outlineOf(picture), png };
}

/** From the request until the GPU has drawn a frame that covers what the settled picture does. */
export function timeFirstPicture(trial, url, settledCoverage) {
  const { engine, gate, photographer } = trial;
  return gate.openFor(async () => {
    const start = performance.now();
    const shown = new Promise((resolve) => {
      trial.onFrame = () => {
        // Reading the picture waits for the GPU.
        photographer.take();
        const { picture } = photographer;
        const elapsed = performance.now() - start;
        if (overlapOf(coverageOf(picture), settledCoverage) < LEAST_OVERLAP) return;
        trial.onFrame = null;
        resolve({ firstPictureMs: elapsed, png: photographer.png });
      };
    });
    const first = await Promise.race([shown, engine.request(url).then(() => drawUntilSettled(trial))]);
    if (!first) throw new Error("it settled with no frame that shows the whole model");
    return first;
  });
}

/** Walks from one camera to another with no wait for detail, and then waits. It gives how long that wait was. */
export function walk(trial, from, to) {
  const { engine, gate } = trial;
  const between = (name, share) => from[name].map((x, axis) => x + (to[name][axis] - x) * share);
  return gate.openFor(async () => {
    for (let step = 1; step <= STEPS; step++) {
      engine.setCamera({ ...to, eye: between("eye", step / STEPS), look: between("look", step / STEPS) });
      await gate.nextFrame();
      await gate.nextFrame();
      await engine.whenIdle();
    }
    const start = performance.now();
    await finishFrame(engine);
    return performance.now() - start;
  });
}

async function finishFrame(engine) {
  await engine.settle?.();
  engine.render?.();
  await engine.whenIdle();
}

/** Frames drawn in software would starve a peer's worker, so it draws only what is new, and rests in between. */
async function drawUntilSettled({ engine, gate }) {
  let isSettled = false;
  const settling = finishFrame(engine).finally(() => (isSettled = true));
  while (engine.hasNews && !isSettled) {
    await gate.nextFrame();
    if (isSettled || !engine.hasNews()) continue;
    const start = performance.now();
    engine.render();
    await Promise.race([settling, sleep((performance.now() - start) * (DRAWING_SHARE - 1))]);
  }
  await settling;
}
