import { type Mesh, simplifierReady, simplify } from "./simplify";

/** Answers a list of meshes with the levels of each, or with the text of what went wrong. */
self.onmessage = async ({ data: meshes }: MessageEvent<Mesh[]>) => {
  try {
    await simplifierReady;
    const results = meshes.map(simplify);
    self.postMessage(results, { transfer: results.flat().map((level) => level.indices.buffer) });
  } catch (error) {
    self.postMessage(String(error));
  }
};
