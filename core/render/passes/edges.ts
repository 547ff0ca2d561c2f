import { RESOLVED_EDGES } from "../../store/layout";
import type { Frame } from "../frame";
import type { Picture } from "../picture";
import { listEdges } from "../styled-lists";
import { EDGES } from "../styles";

/** Draws feature edges where no opaque part hides them. Those too fine for the screen fade out, and then cost nothing. */
export function addEdgesPass(frame: Frame, picture: Picture): Picture {
  frame.addListPass("edges", picture.attachments, listEdges(frame, EDGES, RESOLVED_EDGES, picture.blended));
  return picture;
}
