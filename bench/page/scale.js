// The figures of the tower and the field, besides their frames. Each function takes a Trial.
import { seededRandom } from "./stage.js";

/** The indices of a share of the parts, scattered and the same for every entrant. */
function choose(count, share) {
  const random = seededRandom(777);
  let wanted = Math.round(count * share);
  return Array.from({ length: count }, (_, i) => i).filter((i) => random() < wanted / (count - i) && wanted-- > 0);
}

export async function timePicks(trial) {
  const { width, height, frames, seconds } = trial.settings;
  const random = seededRandom(12345);
  const timePick = () => {
    const [x, y] = [width / 2, height / 2].map((middle) => Math.round(middle + ((random() - 0.5) * height) / 4));
    const start = performance.now();
    const point = trial.engine.pick(x, y);
    return { ms: performance.now() - start, point: point && Array.from(point) };
  };
  // Back to where all entrants agree, however many frames each drew.
  trial.aim(0);
  const first = timePick();
  let [count, spent] = [0, 0];
  for (; count < frames && spent < seconds * 1000; count++) spent += timePick().ms;
  return { firstPickMs: first.ms, pickedPoint: first.point, pickMs: spent / count };
}

/** Each figure includes the frame that follows, since engines put work off until then. */
export async function timeChanges(trial) {
  const { engine, settings } = trial;
  const half = choose(settings.parts, 0.5);
  const figures = {};
  const time = async (name, change) => {
    const { mainMs, frameMs } = await trial.drawFrame(change);
    Object.assign(figures, { [`${name}Ms`]: mainMs, [`${name}FrameMs`]: frameMs });
  };
  const prepare = async (change) => {
    change();
    await (engine.render ? trial.drawFrame(() => {}) : trial.settle());
  };
  await prepare(() => trial.aim(0));
  if (engine.stats) {
    const tenth = choose(settings.parts, 0.1);
    figures.hideOneBytes = (await trial.drawFrame(() => engine.setVisible([1], false))).uploadedBytes;
    engine.setVisible([1], true);
    // The first move may change how a part is stored.
    await prepare(() => engine.lift(tenth, 0.01));
    figures.moveTenthBytes = (await trial.drawFrame(() => engine.lift(tenth, -0.01))).uploadedBytes;
  }
  await time("color", () => engine.setTinted(half));
  await time("hide", () => engine.setVisible(half, false));
  if (engine.setGhosted) {
    await prepare(() => engine.setVisible(half, true));
    await time("ghost", () => engine.setGhosted(half, true));
    await trial.settle();
    await prepare(() => engine.setGhosted(half, false));
    await time("ghostAgain", () => engine.setGhosted(half, true));
  }
  await trial.whenPresented();
  return figures;
}

/**
 * Turns "edges" or "ghosted" on for all parts of a scene that has had neither, with the engine's loop running freely.
 * It gives the longest that the page was held, and the time until the picture was whole.
 */
export function timeFirstUse(trial, name) {
  return trial.gate.openFor(async () => {
    const start = performance.now();
    let [lastBeat, longest] = [start, 0];
    const beat = () => {
      longest = Math.max(longest, performance.now() - lastBeat);
      lastBeat = performance.now();
    };
    const heart = setInterval(beat);
    await trial.engine.switchOn(name);
    beat();
    clearInterval(heart);
    return { [`${name}PauseMs`]: longest, [`${name}WholeMs`]: lastBeat - start };
  });
}
