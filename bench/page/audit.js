// Checks that Cutaway's moving frames are not fast by leaving things out. Each function takes a Trial.
import { modes } from "./catalog.js";
import { colorOfPart, effectStrength, findMissingParts, shareThatDiffers } from "./pictures.js";

/** One more frame of the orbit, drawn as the timed ones were, and then the resting picture at the same camera. */
async function photographBoth(trial) {
  const { photographer } = trial;
  await trial.photograph(() => trial.advance());
  const [moving, movingPng] = [photographer.picture, photographer.png];
  await trial.photograph(() => trial.settle());
  return { moving, resting: photographer.picture, pngs: { moving: movingPng, resting: photographer.png } };
}

/** To be called straight after the timed frames. `withEffects` costs a resting frame for each effect of the mode. */
export async function auditMotion(trial, withEffects) {
  const { engine, mode } = trial;
  const { moving, resting, pngs } = await photographBoth(trial);
  const fragments = await trial.gate.openFor(() => engine.countFragments());
  const effects = {};
  for (const effect of withEffects ? mode.effects : []) {
    const others = mode.effects.filter((other) => other !== effect);
    trial.show(mode, others);
    await trial.photograph(() => trial.settle());
    effects[effect] = effectStrength(moving, resting, trial.photographer.picture);
  }
  await trial.whenPresented();
  return { motionDifference: shareThatDiffers(moving, resting), effects, ...fragments, pngs };
}

/** Gives each part a flat colour of its own, for good, and looks for those that a moving frame lacks. */
export async function auditParts(trial, name) {
  const count = trial.engine.paintParts(colorOfPart);
  const withoutEdges = modes[name].effects.filter((effect) => effect !== "edges");
  trial.show(modes[name], withoutEdges);
  trial.aim(0);
  await trial.settle();
  while (trial.frame < 3) await trial.advance();
  const { moving, resting, pngs } = await photographBoth(trial);
  const { shown, missing } = findMissingParts(moving, resting, count);
  return {
    partsShown: shown,
    partsMissing: missing,
    pngs: { "parts-moving": pngs.moving, "parts-resting": pngs.resting },
  };
}
