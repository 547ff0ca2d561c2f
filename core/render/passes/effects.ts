import type { Frame } from "../frame";
import type { Gpu } from "../gpu";
import { StrokeSets } from "../mirror/strokes";
import type { Occlusion } from "../occlusion/occlusion";
import { type Picture, WRITE_DEPTH } from "../picture";
import { strokeDescriber } from "../stroke-pipelines";
import { addAmbientOcclusionPasses } from "./ambient-occlusion";
import { addCapPasses } from "./caps";
import { addEdgesPass } from "./edges";
import { addEmphasisPasses, addSolidGhostPass } from "./emphasis";
import { EDGES, GHOST, HIGHLIGHT, SELECTED } from "./styles";
import { addOutlinePasses } from "./outline";
import { Shadows } from "./shadow";
import { addTransparentPasses } from "./transparent";

/** All that is drawn besides opaque triangles. It is fetched, with its shaders, when a scene first has any of it. */
export class Effects {
  readonly shadows: Shadows;
  readonly addCapPasses = addCapPasses;

  constructor(gpu: Gpu) {
    this.shadows = new Shadows(gpu);
    gpu.geometries.strokes = new StrokeSets(gpu);
    gpu.pipelines.describeStrokes = strokeDescriber(gpu.pipelines.shaders.stroke);
  }

  /** Adds the passes that follow the opaque ones, in their order. */
  addPasses(frame: Frame, picture: Picture, occlusion: Occlusion | null, opaqueOnly = false): void {
    addAmbientOcclusionPasses(frame, picture);
    addCapPasses(frame, picture.attachments, { ...picture.blended, depth: WRITE_DEPTH });
    addSolidGhostPass(frame, picture);
    if (!occlusion?.addEdgesPasses(frame, picture)) addEdgesPass(frame, picture, EDGES, "edges");
    if (opaqueOnly) return;
    addTransparentPasses(frame, picture);
    addEdgesPass(frame, picture, GHOST, "ghost edges");
    addEmphasisPasses(frame, picture, HIGHLIGHT);
    addEmphasisPasses(frame, picture, SELECTED);
    addOutlinePasses(frame, picture);
  }
}
