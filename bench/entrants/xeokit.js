// A SceneModel in vertex buffers, its default. Repeated geometry is batched too, as its manual advises for models with
// many geometries that are each used a few times.
import * as xeokit from "@xeokit/xeokit-sdk/dist/xeokit-sdk.es.js";
import { probeGl } from "../page/gl-probe.js";
import { driveScene } from "./xeogl-family.js";

export function open(canvas, { moving }) {
  const viewer = new xeokit.Viewer({ canvasElement: canvas, entityOffsetsEnabled: moving });
  const { scene } = viewer;
  const entities = [];
  return {
    ...driveScene(xeokit, scene, entities),
    ...probeGl(scene.canvas.gl),
    build(parts, colors) {
      const model = new xeokit.SceneModel(scene, { isModel: true });
      parts.forEach(({ geometry: { positions, normals, indices, uses }, color, matrix, position }, i) => {
        const id = `mesh${i}`;
        // It transforms positions in place.
        const arrays = { positions: uses === 1 ? positions : positions.slice(), normals, indices };
        // "solid" lets it cull back faces.
        model.createMesh({ id, primitive: "solid", ...arrays, color: colors[color], matrix, position });
        entities.push(model.createEntity({ id: `part${i}`, meshIds: [id], isObject: true }));
      });
      model.finalize();
    },
    loadGlb(bytes) {
      const model = new xeokit.GLTFLoaderPlugin(viewer).load({ gltf: bytes, backfaces: false });
      return new Promise((resolve, reject) => {
        model.on("loaded", resolve);
        model.on("error", reject);
      });
    },
    move: (i, _position, offset) => (entities[i].offset = offset),
    setGhosted: (indices, ghosted) => indices.forEach((i) => (entities[i].xrayed = ghosted)),
  };
}
