import { type GLTFAnimation, GLTFModel } from "cutaway";
import { button, onRefresh, refresh } from "../ui/commands";
import { el } from "../ui/dom";
import { icon } from "../ui/icons";
import { addTray, readout, slider } from "../ui/trays";
import type { Workspace } from "../workspace";

/** A tray that plays a model's animations, one at a time. It shows when there are any. */
export function addPlayback(workspace: Workspace): void {
  let animations: GLTFAnimation[] = [];
  let current: GLTFAnimation | undefined;
  let onTime: string | undefined;
  const list = el("select", { ariaLabel: "Animation" });

  const choose = (): void => {
    const wasPlaying = current?.playing;
    current?.pause();
    current?.off(onTime);
    current = animations[list.selectedIndex];
    onTime = current?.on("time", refresh);
    if (wasPlaying) current?.play();
    refresh();
  };
  list.onchange = choose;
  workspace.on("models", () => {
    animations = workspace.models.flatMap((model) => (model instanceof GLTFModel ? model.animations : []));
    list.replaceChildren(...animations.map(({ name }, i) => el("option", {}, name || `Animation ${i + 1}`)));
    list.hidden = animations.length < 2;
    choose();
  });

  const run = (): void => (current?.playing ? current.pause() : current?.play());
  const play = button({ label: "Play or pause", icon: "play", key: "Space", run });
  let showsPause = false;
  onRefresh(() => {
    // Only on a change: a click is lost if what it began on is replaced.
    if (showsPause === Boolean(current?.playing)) return;
    showsPause = !showsPause;
    play.replaceChildren(icon(showsPause ? "pause" : "play"));
  });
  const clock = readout(() => `${current?.time.toFixed(1)} / ${current?.duration.toFixed(1)} s`);
  clock.ariaLive = "off";
  const time = slider(
    "Time",
    () => (current?.duration ? current.time / current.duration : 0),
    (share) => current?.seek(share * current.duration),
  );
  addTray("Animation", () => animations.length > 0, list, play, time, clock);
}
