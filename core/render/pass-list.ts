import type { Culling } from "./culling/culling";
import type { Frame } from "./frame";
import { addAmbientOcclusionPass } from "./passes/ambient-occlusion";
import { addBackgroundPass } from "./passes/background";
import { addCapPass } from "./passes/caps";
import { addEdgesPass } from "./passes/edges";
import { addEmphasisPass, addGhostPass, addSolidGhostPass } from "./passes/emphasis";
import { addOpaquePass } from "./passes/opaque";
import { addOutlinePass } from "./passes/outline";
import { addShadowPass } from "./passes/shadow";
import { addTransparentPass } from "./passes/transparent";
import type { Picture } from "./picture";
import { HIGHLIGHT, SELECTED } from "./styles";

/** What differs between one picture of a scene and the next, beyond the frame's own set-up. */
export interface Circumstances {
  culling: Culling | null;
  showsBackgroundImage: boolean;
}

/** Adds its work to a frame's graph, and gives the picture that the next pass builds on. */
export type Pass = (frame: Frame, picture: Picture, circumstances: Circumstances) => Picture;

/** Where a pass goes. With neither, it goes last. */
export interface Place {
  before?: string;
  after?: string;
}

/** The passes of a scene's frames, in their order. */
export class PassList {
  private readonly entries: { name: string; pass: Pass }[] = [];

  constructor() {
    this.add("shadow", addShadowPass);
    this.add("occlusion", (frame, picture, { culling }) => (culling?.addPasses(frame), picture));
    this.add("background", (frame, picture, { showsBackgroundImage }) =>
      addBackgroundPass(frame, picture, showsBackgroundImage),
    );
    this.add("opaque", addOpaquePass);
    this.add("caps", addCapPass);
    this.add("ambient occlusion", addAmbientOcclusionPass);
    this.add("solid ghost", addSolidGhostPass);
    this.add("edges", addEdgesPass);
    this.add("transparent", addTransparentPass);
    this.add("ghost", addGhostPass);
    this.add("highlight", (frame, picture) => addEmphasisPass(frame, picture, HIGHLIGHT));
    this.add("selected", (frame, picture) => addEmphasisPass(frame, picture, SELECTED));
    this.add("outline", addOutlinePass);
  }

  /** Those that draw to the picture, and so can have another put beside them. */
  get names(): string[] {
    const names = this.entries.map(({ name }) => name);
    return names.slice(names.indexOf("opaque"));
  }

  /** Returns a function that removes it. The pass that `place` names must be there. */
  add(name: string, pass: Pass, { before, after }: Place = {}): () => void {
    const { entries } = this;
    const entry = { name, pass };
    const neighbour = entries.findIndex((each) => each.name === (before ?? after));
    entries.splice(neighbour < 0 ? entries.length : neighbour + Number(before === undefined), 0, entry);
    return () => void (entries.includes(entry) && entries.splice(entries.indexOf(entry), 1));
  }

  /** Runs the passes, or only those before a named one. */
  run(frame: Frame, picture: Picture, circumstances: Circumstances, until?: string): Picture {
    for (const { name, pass } of this.entries) {
      if (name === until) break;
      picture = pass(frame, picture, circumstances);
    }
    return picture;
  }
}
