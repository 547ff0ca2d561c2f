// A file is what its glTF loader makes of it, with an EdgesGeometry for each geometry. Boxes are one BatchedMesh.
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { TINT } from "../page/stage.js";
import { openThree } from "./three-stage.js";

/** In degrees, as in xeokit. Its own default of 1 draws nearly every edge of a curved surface. */
const EDGE_THRESHOLD = 10;

export function open(canvas, { onFrame }) {
  const { renderer, scene, camera, engine } = openThree(canvas, onFrame);
  // Spares each frame a walk over all objects, none of which moves.
  scene.matrixWorldAutoUpdate = false;
  const raycaster = new THREE.Raycaster();
  let batch, lines;

  return {
    ...engine,
    async load(bytes) {
      scene.add((await new GLTFLoader().parseAsync(bytes, "")).scene);
      scene.updateMatrixWorld(true);
    },
    build(parts, colors) {
      const material = new THREE.MeshStandardMaterial({ roughness: 0.8 });
      batch = new THREE.BatchedMesh(parts.length, parts.length * 24, parts.length * 36, material);
      // Everything is in view, so culling and sorting each part on every frame would only cost time.
      Object.assign(batch, { frustumCulled: false, perObjectFrustumCulled: false, sortObjects: false });
      const [matrix, tint] = [new THREE.Matrix4(), new THREE.Color()];
      for (const { geometry, position, color } of parts) {
        const instance = batch.addInstance(batch.addGeometry(toGeometry(geometry)));
        batch.setMatrixAt(instance, matrix.makeTranslation(...position));
        batch.setColorAt(instance, tint.fromArray(colors[color]));
      }
      scene.add(batch);
    },
    show({ cutAt, edges = false }) {
      if (edges) lines ??= addEdges(scene);
      if (lines) lines.visible = edges;
      renderer.clippingPlanes = cutAt ? [new THREE.Plane(new THREE.Vector3(0, -1, 0), cutAt[1])] : [];
    },
    pick(x, y) {
      raycaster.setFromCamera({ x: (2 * x) / canvas.width - 1, y: 1 - (2 * y) / canvas.height }, camera);
      return raycaster.intersectObject(scene)[0]?.point ?? null;
    },
    setVisible: (indices, visible) => indices.forEach((i) => batch.setVisibleAt(i, visible)),
    setTinted(indices) {
      const tint = new THREE.Color(...TINT);
      for (const i of indices) batch.setColorAt(i, tint);
    },
  };
}

function toGeometry({ positions, normals, indices }) {
  return new THREE.BufferGeometry()
    .setAttribute("position", new THREE.BufferAttribute(positions, 3))
    .setAttribute("normal", new THREE.BufferAttribute(normals, 3))
    .setIndex(new THREE.BufferAttribute(indices, 1));
}

function addEdges(scene) {
  const group = new THREE.Group();
  const material = new THREE.LineBasicMaterial({ color: 0 });
  const edges = new Map();
  scene.traverse(({ isMesh, geometry, matrixWorld }) => {
    if (!isMesh) return;
    if (!edges.has(geometry)) edges.set(geometry, new THREE.EdgesGeometry(geometry, EDGE_THRESHOLD));
    const lines = new THREE.LineSegments(edges.get(geometry), material);
    group.add(Object.assign(lines, { matrixAutoUpdate: false, matrix: matrixWorld.clone() }));
  });
  scene.add(group);
  group.updateMatrixWorld(true);
  return group;
}
