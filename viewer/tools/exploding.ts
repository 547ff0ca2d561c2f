import { Explosion } from "cutaway";
import { type Command, button } from "../ui/commands";
import { addTray, readout, slider } from "../ui/trays";
import type { Workspace } from "../workspace";

/** The `amount` at the slider's end. */
const MOST = 2;

export function exploding(workspace: Workspace): Command {
  const { scene, studio, control, history } = workspace;
  const explosion = new Explosion(scene);
  const isVertical = (): boolean => explosion.axes[0] === 0;
  const spread = (): string => (explosion.amount > 0 ? `${explosion.amount} ${explosion.axes}` : "");

  let framed = spread();
  const keepInFrame = (): void => {
    if (framed !== spread() && !control.walking) studio.show(workspace.models, { duration: 0 });
    framed = spread();
  };
  const change = (values: { amount?: number; axes?: number[] }): void => {
    Object.assign(explosion, values);
    keepInFrame();
  };
  const step = (values: { amount?: number; axes?: number[] }): void => {
    change(values);
    history.commit("explode");
  };

  workspace.on("cleared", () => (explosion.amount = 0));
  workspace.on("models", () => {
    // It takes in the parts that are there when it leaves 0.
    const { amount } = explosion;
    explosion.amount = 0;
    explosion.amount = amount;
  });
  workspace.on("undone", keepInFrame);
  workspace.on(["models", "view"], () => (framed = spread()));

  const distance = slider(
    "How far parts move apart",
    () => explosion.amount / MOST,
    (share) => change({ amount: share * MOST }),
  );
  distance.addEventListener("change", () => history.commit("explode"));
  addTray(
    "Explode",
    () => workspace.tool === "explode",
    distance,
    readout(() => `${Math.round(explosion.amount * 100)}%`),
    button({ label: "Vertical", run: () => step({ axes: isVertical() ? [1, 1, 1] : [0, 1, 0] }), isOn: isVertical }),
    button({ label: "Reset", run: () => step({ amount: 0 }), isEnabled: () => explosion.amount > 0 }),
  );
  return { label: "Explode", icon: "explode", key: "T", ...workspace.switchFor("explode") };
}
