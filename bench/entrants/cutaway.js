// Plain meshes, with every setting at its default.
import * as cutaway from "cutaway";
import { NEVER, addMeshes, driveScene } from "./xeogl-family.js";

export async function open(canvas, { backend }) {
  const scene = new cutaway.Scene({ canvas, backend, backgroundColor: [0, 0, 0, 1] });
  await scene.ready;
  const meshes = [];
  return {
    ...driveScene(cutaway, scene, meshes),
    build: (parts, colors) => addMeshes(cutaway, scene, meshes, { parts, colors }),
    loadGlb: (bytes) => cutaway.loadModel(scene, bytes),
    // Through the render loop, as a page gets it.
    async firstFrame() {
      scene.ticksPerRender = 1;
      await new Promise((resolve) => scene.once("rendered", resolve));
      scene.ticksPerRender = NEVER;
    },
    async whenRendered() {
      scene.ticksPerRender = 1;
      await scene.whenRendered();
      scene.ticksPerRender = NEVER;
    },
    whenIdle: () => scene.whenIdle(),
    stats() {
      const { drawCalls, triangles, uploadedBytes } = scene.stats;
      return { drawCalls, triangles, uploadedBytes };
    },
  };
}
