// Every setting is at its default, and every frame is drawn by the scene's own loop.
import { Clip, Geometry, Mesh, MetallicMaterial, Model, Scene, Studio, loadModel } from "cutaway";
import { BACKGROUND, FOV, TINT, staysSolid } from "../page/stage.js";

export async function open(canvas, { backend, onFrame, ignoresTimes }) {
  const scene = new Scene({ canvas, backend, backgroundColor: [...BACKGROUND, 1] });
  await scene.ready;
  if (ignoresTimes) {
    // The scene then keeps the gear that it starts in, so that its counters are the same on any machine.
    const device = scene._device;
    const timeWork = device.timeWork.bind(device);
    device.timeWork = (record) => timeWork(record).then(() => null);
  }
  scene.on("rendered", onFrame);
  // It would otherwise be logged, and the broken frame timed.
  scene.on("error", (message) => reportError(new Error(message)));
  let model, clip, studio;
  let meshes = [];
  let isPainted = false;

  return {
    async load(bytes) {
      model = await loadModel(scene, bytes);
      meshes = Object.values(model.meshes).filter(({ visible }) => visible);
    },
    async request(url, options) {
      model = await loadModel(scene, url, options);
    },
    redraw: () => scene.render(true),
    build(parts, colors) {
      model = new Model(scene);
      // The material that the loaders make.
      const surface = { metallic: 0, roughness: 0.8, backfaces: true };
      const materials = colors.map((baseColor) => new MetallicMaterial(model, { baseColor, ...surface }));
      meshes = parts.map(
        ({ geometry, color, position }) =>
          new Mesh(model, {
            parent: model,
            geometry: new Geometry(model, geometry),
            material: materials[color],
            position,
          }),
      );
    },
    show({ isXray, isStudio, cutAt, edges = false, caps = false, ghosts = false, shadows = false, ambientOcclusion }) {
      model.edges = edges;
      for (const mesh of meshes) {
        const isGhost = isXray && !staysSolid(elementOf(mesh));
        Object.assign(mesh, { ghosted: isGhost, visible: ghosts || !isGhost });
      }
      clip?.destroy();
      clip = cutAt && new Clip(scene, { pos: cutAt, dir: [0, 1, 0], cap: caps });
      if (isStudio) (studio ??= new Studio(scene)).shadows = shadows;
      scene.ambientOcclusion = ambientOcclusion ? 1 : 0;
    },
    setCamera({ eye, look, near, far }) {
      const { camera } = scene;
      const { perspective } = camera;
      Object.assign(camera, { eye, look, up: [0, 1, 0] });
      if (perspective.near !== near || perspective.fov !== FOV) {
        Object.assign(perspective, { fov: FOV, fovAxis: "y", near, far });
      }
    },
    settle: () => scene.whenRendered(),
    whenIdle: () => scene.whenIdle(),
    stats() {
      const { drawCalls, triangles, passes, uploadedBytes } = scene.stats;
      return { drawCalls, triangles, passes, uploadedBytes };
    },
    countFragments: () => scene.countFragments?.(),
    paintParts(colorOfPart) {
      if (isPainted) return meshes.length;
      isPainted = true;
      studio?.destroy();
      // Painted glass would hide all that is seen through it.
      for (const mesh of meshes) mesh.visible = mesh.material.alphaMode !== "blend";
      meshes = meshes.filter(({ visible }) => visible);
      Object.assign(scene, { toneMapping: "none", gammaOutput: false });
      const [oneSided, twoSided] = [false, true].map(
        (backfaces) => new MetallicMaterial(scene, { baseColor: [1, 1, 1], unlit: true, backfaces }),
      );
      meshes.forEach((mesh, i) => {
        mesh.material = mesh.material.backfaces ? twoSided : oneSided;
        mesh.colorize = colorOfPart(i).map((level) => level / 255);
      });
      return meshes.length;
    },
    async switchOn(name) {
      model[name] = true;
      await new Promise((resolve) => scene.once("rendered", resolve));
      await scene.whenRendered();
    },
    pick: (x, y) => scene.pick({ canvasPos: [x, y], pickSurface: true })?.worldPos ?? null,
    setVisible: (indices, visible) => indices.forEach((i) => (meshes[i].visible = visible)),
    setTinted: (indices) => indices.forEach((i) => (meshes[i].colorize = TINT)),
    setGhosted: (indices, ghosted) => indices.forEach((i) => (meshes[i].ghosted = ghosted)),
    lift(indices, height) {
      for (const i of indices) {
        const [x, y, z] = meshes[i].position;
        meshes[i].position = [x, y + height, z];
      }
    },
  };
}

/** The GlobalId of the IFC element that a mesh belongs to, or else the name of its glTF node. */
function elementOf(mesh) {
  const { parent } = mesh;
  return mesh.guid ?? parent.guid ?? mesh.name ?? parent.name;
}
