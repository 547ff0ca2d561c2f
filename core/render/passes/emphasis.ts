import { ALL_EDGES, COARSE_EDGES, FINE_EDGES } from "../../store/layout";
import type { Frame } from "../frame";
import type { Picture } from "../picture";
import {
  ALL_FILLS,
  SOLID_FILLS,
  TRANSPARENT_FILLS,
  cullsGhosts,
  listEdges,
  listFills,
  listVertices,
} from "../styled-lists";
import { type Emphasis, GHOST } from "../styles";

const NO_INPUTS = [] as const;

/** Draws the ghosts whose fill has an alpha of 1. They hide what is behind them, as in a hidden-line drawing. */
export function addSolidGhostPass(frame: Frame, picture: Picture): Picture {
  frame.addListPass("solid ghost", picture.attachments, listFills(frame, GHOST, SOLID_FILLS, picture.opaque));
  return picture;
}

/**
 * Draws the nearest ghost at each pixel and no other, so that no number of them can hide a solid part. Of the ghosts
 * behind it, the edges that are large on screen show, and give the form of what lies within.
 */
export function addGhostPass(frame: Frame, picture: Picture): Picture {
  const throughGhosts = { selector: frame.inView };
  // A ghost with no fill is nothing but its edges, so none of them may fade.
  const isWireframe = frame.gpu.styles.of(GHOST).some(({ fillClass }) => fillClass === null);
  frame.addListPass("ghost", picture.attachments, [
    ...listEdges(frame, GHOST, { edges: isWireframe ? ALL_EDGES : COARSE_EDGES }, picture.blended, throughGhosts),
    ...listVertices(frame, GHOST, picture.blended),
    ...listFills(frame, GHOST, TRANSPARENT_FILLS, picture.depthOnly),
    ...listFills(frame, GHOST, TRANSPARENT_FILLS, picture.blended),
    ...(isWireframe
      ? []
      : listEdges(frame, GHOST, { edges: FINE_EDGES, cullsSolids: cullsGhosts(frame) }, picture.blended)),
  ]);
  return picture;
}

/** Draws a highlight or a selection through whatever hides its parts. It tints once, however many surfaces overlap. */
export function addEmphasisPass(frame: Frame, picture: Picture, emphasis: Emphasis): Picture {
  const all = { selector: frame.inView };
  const depths = listFills(frame, emphasis, ALL_FILLS, picture.depthOnly, all);
  if (depths.some((list) => !list.isEmpty)) {
    const target = { ...picture.depthOnly, depth: { compare: "always", write: true } } as const;
    frame.addScreenPass(`${emphasis.name} depth reset`, picture.attachments, {
      shader: "copy",
      fragment: "nothing",
      target,
      layout: NO_INPUTS,
      inputs: [],
    });
  }
  frame.addListPass(emphasis.name, picture.attachments, [
    ...depths,
    ...listFills(frame, emphasis, ALL_FILLS, picture.blended, all),
    ...listEdges(frame, emphasis, { edges: ALL_EDGES }, picture.overlay, all),
    ...listVertices(frame, emphasis, picture.overlay),
  ]);
  return picture;
}
