import type { Tick } from "../../component/clock";
import { getDefaultScene } from "../../component/default-scene";

/** The time since a MainLoop began, and since its last frame. */
export interface Timer {
  getSeconds(): number;
  getMilliseconds(): number;
  getLastUpdateSeconds(): number;
  getLastUpdateMilliseconds(): number;
}

let stop: (() => void) | undefined;

/**
 * Calls a function before each frame of the default scene, in place of the last one given. Null ends the loop.
 * `gl` is null on WebGPU.
 */
export function MainLoop(frame: ((timer: Timer, gl: WebGL2RenderingContext | null) => void) | null): void {
  stop?.();
  stop = undefined;
  if (!frame) return;
  const scene = getDefaultScene();
  let start: number | undefined;
  let [elapsed, step] = [0, 0];
  const timer: Timer = {
    getSeconds: () => elapsed / 1000,
    getMilliseconds: () => elapsed,
    getLastUpdateSeconds: () => step / 1000,
    getLastUpdateMilliseconds: () => step,
  };
  const subscription = scene.on<Tick>("tick", ({ time }) => {
    start ??= time;
    [elapsed, step] = [time - start, time - start - elapsed];
    frame(timer, scene.canvas.gl);
  });
  stop = () => scene.off(subscription);
}
