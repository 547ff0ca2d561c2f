/** What a canvas shows where nothing is drawn. */
import type { Vector } from "../math/types";
import type { Canvas } from "./canvas";

/** RGBA as shown. */
export function backgroundColorOf({ backgroundColor, transparent, scene }: Canvas): Vector {
  if (backgroundColor) return transparent ? backgroundColor : [...backgroundColor.slice(0, 3), 1];
  if (transparent) return [0, 0, 0, 0];
  const ambient = [...scene.store.lights.values()].find((light) => light.kind === "ambient")?.color ?? [0, 0, 0];
  return [ambient[0], ambient[1], ambient[2], 1];
}

/** Loads the canvas's `backgroundImage`. The one before it stays until then, and for good if it cannot be loaded. */
export function showBackgroundImage(canvas: Canvas): void {
  const { scene, backgroundImage: url } = canvas;
  const { settings } = scene.store;
  if (!url || !canvas.canvas) {
    settings.backgroundImage = null;
    return;
  }
  const image = Object.assign(new Image(), { crossOrigin: "anonymous", src: url });
  const stillWanted = (): boolean => !canvas.destroyed && canvas.backgroundImage === url;
  const show = (): void => {
    if (!stillWanted()) return;
    const sampler = { magFilter: "linear", minFilter: "linear", mipmapFilter: "linear" } as const;
    settings.backgroundImage = { levels: [[image]], sampler, version: 0 };
    scene.store.changed();
  };
  const fail = (): void => {
    if (stillWanted())
      canvas.error(`backgroundImage "${url}" did not load: check the URL, and CORS for another origin`);
  };
  scene._track(image.decode().then(show, fail));
}
