import type { Rectangle, Texture } from "../../backends/device";
import type { Vector } from "../store/types";
import type { Frame } from "./frame";
import { Lighting } from "./lighting";
import { worldLights } from "./lights";
import type { Occlusion } from "./occlusion/occlusion";
import { addBackgroundPass } from "./passes/background";
import type { Effects } from "./passes/effects";
import { addOpaquePass } from "./passes/opaque";
import { addPresentPass } from "./passes/present";
import { Picture } from "./picture";

const CLEAR = [0, 0, 0, 0];

export interface Composition {
  canvas: Texture;
  /** Where on the canvas the picture goes. */
  place: Rectangle;
  /** Whether it starts from an empty canvas. */
  clears: boolean;
  opaqueOnly?: boolean;
  /** Each is null while its code is not there, or it has no part in this frame. */
  occlusion: Occlusion | null;
  effects: Effects | null;
}

/** Adds the passes of a picture to a frame, in their order. */
export function composePicture(
  frame: Frame,
  { canvas, place, clears, opaqueOnly, occlusion, effects }: Composition,
): void {
  const isAtCorner = place.x === 0 && place.y === 0;
  const fillsCanvas = clears && isAtCorner && place.width === canvas.width && place.height === canvas.height;
  const background = premultiplied(frame.store.settings.backgroundColor);
  const picture = new Picture(frame, frame.gpu.device.canvasFormat, fillsCanvas ? background : CLEAR);
  const lights = worldLights(frame.store.lights.values(), frame.sight.view);
  frame.lighting = new Lighting(frame, lights, effects?.shadows.addPasses(frame, lights));

  addBackgroundPass(frame, picture, clears || !isAtCorner);
  if (occlusion) occlusion.addOpaquePasses(frame, picture);
  else addOpaquePass(frame, picture);
  if (occlusion?.isScouting) return;
  effects?.addPasses(frame, picture, occlusion, opaqueOnly);
  const target = frame.graph.importTexture("canvas", canvas, clears ? background : null);
  addPresentPass(frame, picture, target, fillsCanvas ? null : place);
}

function premultiplied(color: Vector): number[] {
  return [color[0] * color[3], color[1] * color[3], color[2] * color[3], color[3]];
}
