// A Mesh a part, with shared materials and no automatic matrix updates.
import { Color, Mesh, MeshLambertMaterial } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { TINT, oncePerGeometry } from "../page/stage.js";
import { openThree, place, toGeometry } from "./three.js";

const lambert = (color) => new MeshLambertMaterial({ color: new Color(...color) });

export function open(canvas) {
  const { scene, engine } = openThree(canvas);
  const meshes = [];
  return {
    ...engine,
    build(parts, colors) {
      const materials = colors.map(lambert);
      const geometryOf = oncePerGeometry(toGeometry);
      for (const part of parts) {
        const mesh = new Mesh(geometryOf(part.geometry), materials[part.color]);
        mesh.matrixAutoUpdate = false;
        mesh.matrixWorld.copy(place(mesh.matrix, part));
        scene.add(mesh);
        meshes.push(mesh);
      }
    },
    async loadGlb(bytes) {
      const model = (await new GLTFLoader().parseAsync(bytes, "")).scene;
      scene.add(model);
      model.updateMatrixWorld();
    },
    move: (i, position) => meshes[i].matrixWorld.setPosition(...position),
    setVisible(indices, visible) {
      for (const i of indices) meshes[i].visible = visible;
    },
    setTinted(indices) {
      const material = lambert(TINT);
      for (const i of indices) meshes[i].material = material;
    },
  };
}
