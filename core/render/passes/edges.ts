import { RESOLVED_EDGES } from "../../store/layout";
import type { Frame } from "../frame";
import type { Picture } from "../picture";
import { listEdges } from "../styled-lists";
import { EDGES } from "../styles";

/** Draws feature edges where no opaque part hides them. Those too fine for the screen fade out, and then cost nothing. */
export function addEdgesPass(frame: Frame, picture: Picture): Picture {
  // At rest each is folded over its two faces, which takes two draws, and keeps it under the thinnest cover.
  const halves = frame.isDraft ? [0] : [-1, 1];
  const lists = halves.flatMap((half) =>
    listEdges(frame, EDGES, { edges: RESOLVED_EDGES, half, cullsSolids: frame.cullsSolids }, picture.blended),
  );
  frame.addListPass("edges", picture.attachments, lists);
  return picture;
}
