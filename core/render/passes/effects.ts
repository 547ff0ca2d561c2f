import type { Gpu } from "../gpu";
import { addAmbientOcclusionPasses } from "./ambient-occlusion";
import { addCapPasses } from "./caps";
import { addOutlinePasses } from "./outline";
import { Shadows } from "./shadow";

/** The passes that many scenes never use. They are fetched together, with their shaders. */
export class Effects {
  readonly shadows: Shadows;
  readonly addAmbientOcclusionPasses = addAmbientOcclusionPasses;
  readonly addCapPasses = addCapPasses;
  readonly addOutlinePasses = addOutlinePasses;

  constructor(gpu: Gpu) {
    this.shadows = new Shadows(gpu);
  }
}
