// As its guide to optimising a scene advises: the aggressive priority, frozen matrices, materials and active meshes,
// and instances for repeated geometry. Merging meshes is left out, since parts could then not be told apart.
import * as BABYLON from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { probeGl } from "../page/gl-probe.js";
import { AMBIENT, FOV, SUN, TINT } from "../page/stage.js";

const { Color3, Matrix, Vector3 } = BABYLON;

export function open(canvas) {
  const options = { stencil: false, doNotHandleContextLost: true, powerPreference: "high-performance" };
  const engine = new BABYLON.Engine(canvas, true, options);
  const scene = new BABYLON.Scene(engine, {
    useGeometryUniqueIdsMap: true,
    useMaterialMeshMap: true,
    useClonedMeshMap: true,
  });
  scene.useRightHandedSystem = true;
  scene.performancePriority = BABYLON.ScenePerformancePriority.Aggressive;
  scene.autoClear = true;
  scene.clearColor.set(0, 0, 0, 1);
  const sky = new BABYLON.HemisphericLight("ambient", Vector3.Up(), scene);
  Object.assign(sky, { intensity: AMBIENT, groundColor: Color3.White(), specular: Color3.Black() });
  new BABYLON.DirectionalLight("sun", Vector3.FromArray(SUN.direction), scene).intensity = SUN.intensity;
  const camera = new BABYLON.TargetCamera("camera", Vector3.Zero(), scene);
  camera.fov = (FOV * Math.PI) / 180;

  const meshes = [];
  const lambert = (color) =>
    Object.assign(new BABYLON.StandardMaterial("", scene), {
      diffuseColor: Color3.FromArray(color),
      specularColor: Color3.Black(),
    });

  function render() {
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  }

  /** The frozen lists of what to draw must be made again after a mesh is hidden or given another material. */
  function changeMeshes(indices, change) {
    scene.unfreezeActiveMeshes();
    scene.renderingManager.maintainStateBetweenFrames = false;
    for (const i of indices) change(meshes[i]);
  }

  return {
    ...probeGl(canvas.getContext("webgl2")),
    build(parts, colors) {
      const materials = colors.map(lambert);
      const sources = new Map();
      scene.blockMaterialDirtyMechanism = true;
      for (const { geometry, color, matrix, position } of parts) {
        let mesh = sources.get(geometry)?.[color]?.createInstance("");
        if (!mesh) {
          mesh = new BABYLON.Mesh("", scene);
          const { positions, normals, indices } = geometry;
          Object.assign(new BABYLON.VertexData(), { positions, normals, indices }).applyToMesh(mesh);
          mesh.material = materials[color];
          mesh.sideOrientation = BABYLON.Material.CounterClockWiseSideOrientation;
          if (geometry.uses > 1) sources.set(geometry, { ...sources.get(geometry), [color]: mesh });
        }
        mesh.freezeWorldMatrix(matrix ? Matrix.FromArray(matrix) : Matrix.Translation(...position));
        mesh.isPickable = true;
        meshes.push(mesh);
      }
      scene.blockMaterialDirtyMechanism = false;
    },
    loadGlb: (bytes) => BABYLON.AppendSceneAsync(new Uint8Array(bytes), scene, { pluginExtension: ".glb" }),
    async whenRendered() {
      // It compiles shaders in the background, and draws nothing until they are ready.
      await new Promise((resolve, reject) => scene.freezeActiveMeshes(true, resolve, reject));
      render();
    },
    setCamera({ eye, look, near, far }) {
      Object.assign(camera, { minZ: near, maxZ: far }).position.fromArray(eye);
      camera.setTarget(Vector3.FromArray(look));
    },
    render,
    pick: (x, y) => scene.pick(x, y).pickedPoint?.asArray() ?? null,
    move: (i, position) => meshes[i].getWorldMatrix().setTranslationFromFloats(...position),
    setVisible: (indices, visible) => changeMeshes(indices, (mesh) => (mesh.isVisible = visible)),
    setTinted(indices) {
      const material = lambert(TINT);
      changeMeshes(indices, (mesh) => (mesh.material = material));
    },
  };
}
