// A Viewer with its default lights and materials, and models in vertex buffers, its default.
import * as xeokit from "@xeokit/xeokit-sdk/dist/xeokit-sdk.es.js";
import { probeGl } from "../page/gl-probe.js";
import { BACKGROUND, FOV, TINT, staysSolid } from "../page/stage.js";

/** So many ticks that its own loop never draws. */
const NEVER = 1e9;

const UNSEEN_TYPES = ["IfcSpace", "IfcOpeningElement"];

export function open(canvas, { onFrame }) {
  const viewer = new xeokit.Viewer({
    canvasElement: canvas,
    transparent: false,
    backgroundColor: BACKGROUND,
    backgroundColorFromAmbientLight: false,
  });
  const { scene, camera } = viewer;
  scene.ticksPerRender = NEVER;
  let entities = [];
  let plane;

  return {
    ...probeGl(scene.canvas.gl),
    async load(bytes, file) {
      const model =
        file === "xkt"
          ? new xeokit.XKTLoaderPlugin(viewer).load({ xkt: bytes, excludeTypes: UNSEEN_TYPES })
          : // Without this, it draws the backs of even those materials that the file calls one-sided.
            new xeokit.GLTFLoaderPlugin(viewer).load({ gltf: bytes, backfaces: false });
      await whenLoaded(model);
      entities = model.entityList;
    },
    request: (src) => whenLoaded(new xeokit.XKTLoaderPlugin(viewer).load({ src, excludeTypes: UNSEEN_TYPES })),
    build(parts, colors) {
      const model = new xeokit.SceneModel(scene, { isModel: true });
      entities = parts.map(({ geometry, color, position }, i) => {
        // "solid" lets it cull back faces.
        model.createMesh({ id: `mesh${i}`, primitive: "solid", ...geometry, color: colors[color], position });
        return model.createEntity({ id: `part${i}`, meshIds: [`mesh${i}`], isObject: true });
      });
      model.finalize();
    },
    show({ isXray, cutAt, edges = false, ambientOcclusion = false }) {
      for (const entity of entities) Object.assign(entity, { edges, xrayed: isXray && !staysSolid(entity.id) });
      plane?.destroy();
      plane = cutAt && new xeokit.SectionPlane(scene, { pos: cutAt, dir: [0, -1, 0] });
      scene.sao.enabled = ambientOcclusion;
    },
    setCamera({ eye, look, near, far }) {
      Object.assign(camera, { eye, look, up: [0, 1, 0] });
      if (camera.perspective.near !== near) Object.assign(camera.perspective, { fov: FOV, fovAxis: "y", near, far });
    },
    render() {
      scene.render(true);
      onFrame();
    },
    pick: (x, y) => scene.pick({ canvasPos: [x, y], pickSurface: true })?.worldPos ?? null,
    setVisible: (indices, visible) => indices.forEach((i) => (entities[i].visible = visible)),
    setTinted: (indices) => indices.forEach((i) => (entities[i].colorize = TINT)),
    setGhosted: (indices, ghosted) => indices.forEach((i) => (entities[i].xrayed = ghosted)),
  };
}

function whenLoaded(model) {
  return new Promise((resolve, reject) => {
    model.on("loaded", resolve);
    model.on("error", (message) => reject(new Error(message)));
  });
}
