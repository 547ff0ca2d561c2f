// One BatchedMesh for all parts.
import { BatchedMesh, Color, Matrix4, MeshLambertMaterial } from "three";
import { TINT, oncePerGeometry } from "../page/stage.js";
import { openThree, place, toGeometry } from "./three.js";

export function open(canvas) {
  const { scene, engine } = openThree(canvas);
  const matrix = new Matrix4();
  const color = new Color();
  let batch;
  return {
    ...engine,
    build(parts, colors) {
      const total = (name) =>
        Math.ceil(parts.reduce((sum, { geometry }) => sum + geometry[name].length / geometry.uses, 0));
      batch = new BatchedMesh(
        parts.length,
        Math.ceil(total("positions") / 3),
        total("indices"),
        new MeshLambertMaterial(),
      );
      // Everything is in view, so culling and sorting each part on every frame would only cost time.
      Object.assign(batch, { frustumCulled: false, perObjectFrustumCulled: false, sortObjects: false });
      const idOf = oncePerGeometry((geometry) => batch.addGeometry(toGeometry(geometry)));
      for (const part of parts) {
        const instance = batch.addInstance(idOf(part.geometry));
        batch.setMatrixAt(instance, place(matrix, part));
        batch.setColorAt(instance, color.fromArray(colors[part.color]));
      }
      scene.add(batch);
    },
    move: (i, position) => batch.setMatrixAt(i, matrix.makeTranslation(...position)),
    setVisible(indices, visible) {
      for (const i of indices) batch.setVisibleAt(i, visible);
    },
    setTinted(indices) {
      color.fromArray(TINT);
      for (const i of indices) batch.setColorAt(i, color);
    },
  };
}
