// Lambert materials on combined, quantized geometry: what its glTF loader does for large models.
import * as xeogl from "xeogl/build/xeogl.module.js";
import { probeGl } from "../page/gl-probe.js";
import { addMeshes, driveScene } from "./xeogl-family.js";

export function open(canvas) {
  const scene = new xeogl.Scene({ canvas, transparent: true });
  const meshes = [];
  return {
    ...driveScene(xeogl, scene, meshes),
    ...probeGl(scene.canvas.gl),
    build: (parts, colors) => addMeshes(xeogl, scene, meshes, { parts, colors }, { combined: true, quantized: true }),
    render() {
      // Reading them brings them up to date, which its own loop would otherwise do.
      void [scene.camera.viewMatrix, scene.camera.projMatrix];
      scene.render(true);
    },
  };
}
