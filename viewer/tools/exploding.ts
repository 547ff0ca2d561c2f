import { Explosion } from "cutaway";
import { type Command, button } from "../ui/commands";
import { addTray, readout, slider } from "../ui/trays";
import type { Workspace } from "../workspace";

/** The `amount` at the slider's end. */
const MOST = 2;

export function exploding(workspace: Workspace): Command {
  const explosion = new Explosion(workspace.scene);
  const isVertical = (): boolean => explosion.axes[0] === 0;
  workspace.on("models", () => (explosion.amount = 0));
  addTray(
    "Explode",
    () => workspace.tool === "explode",
    slider(
      "How far parts move apart",
      () => explosion.amount / MOST,
      (share) => (explosion.amount = share * MOST),
    ),
    readout(() => `${Math.round(explosion.amount * 100)}%`),
    button({ label: "Vertical", run: () => (explosion.axes = isVertical() ? [1, 1, 1] : [0, 1, 0]), isOn: isVertical }),
    button({ label: "Reset", run: () => (explosion.amount = 0), isEnabled: () => explosion.amount > 0 }),
  );
  return { label: "Explode", icon: "explode", key: "T", ...workspace.switchFor("explode") };
}
