import { joinPage } from "../../backends/thread";
import { type Mesh, simplifierReady, simplify } from "./simplify";

/** Answers a list of meshes with the levels of each, or with the text of what went wrong. */
const answer = joinPage<Mesh[]>(async (meshes) => {
  try {
    await simplifierReady;
    const results = meshes.map(simplify);
    const buffers = results.flat().map((level) => level.indices.buffer);
    answer(results, buffers);
  } catch (error) {
    answer(String(error));
  }
});
