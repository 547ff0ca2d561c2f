// What the two ways of using three.js share.
import * as THREE from "three";
import { probeGl } from "../page/gl-probe.js";
import { AMBIENT, FOV, SUN } from "../page/stage.js";

export function openThree(canvas) {
  THREE.ColorManagement.enabled = false;
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: true, powerPreference: "high-performance" });
  renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
  renderer.debug.checkShaderErrors = false;

  const scene = new THREE.Scene();
  const sun = new THREE.DirectionalLight(0xffffff, SUN.intensity * Math.PI);
  sun.position.fromArray(SUN.direction).negate();
  scene.add(new THREE.AmbientLight(0xffffff, AMBIENT * Math.PI), sun);
  scene.updateMatrixWorld();
  // Spares each frame a walk over all objects. Whoever moves one updates its matrix.
  scene.matrixWorldAutoUpdate = false;

  const camera = new THREE.PerspectiveCamera(FOV, canvas.width / canvas.height);
  const raycaster = new THREE.Raycaster();
  const engine = {
    ...probeGl(renderer.getContext()),
    setCamera({ eye, look, near, far }) {
      Object.assign(camera, { near, far }).position.fromArray(eye);
      camera.lookAt(...look);
      camera.updateProjectionMatrix();
      camera.updateMatrixWorld();
    },
    render: () => renderer.render(scene, camera),
    pick(x, y) {
      raycaster.setFromCamera({ x: (2 * x) / canvas.width - 1, y: 1 - (2 * y) / canvas.height }, camera);
      return raycaster.intersectObject(scene)[0]?.point ?? null;
    },
  };
  return { scene, engine };
}

export function toGeometry({ positions, normals, indices }) {
  return new THREE.BufferGeometry()
    .setAttribute("position", new THREE.BufferAttribute(positions, 3))
    .setAttribute("normal", new THREE.BufferAttribute(normals, 3))
    .setIndex(new THREE.BufferAttribute(indices, 1));
}

export function place(target, { matrix, position }) {
  return matrix ? target.fromArray(matrix) : target.makeTranslation(...position);
}
