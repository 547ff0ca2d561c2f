// What three.js and Fragments, which draws with it, have in common.
import * as THREE from "three";
import { probeGl } from "../page/gl-probe.js";
import { BACKGROUND, FOV } from "../page/stage.js";

export function openThree(canvas, onFrame) {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: true, powerPreference: "high-performance" });
  const scene = new THREE.Scene();
  scene.background = new THREE.Color().setRGB(...BACKGROUND, THREE.SRGBColorSpace);
  // It has no default lights.
  const sun = new THREE.DirectionalLight(0xffffff, 2);
  sun.position.set(0.36, 0.8, 0.48);
  scene.add(new THREE.AmbientLight(0xffffff, 1), sun);
  scene.updateMatrixWorld();
  const camera = new THREE.PerspectiveCamera(FOV, canvas.width / canvas.height);

  const engine = {
    ...probeGl(renderer.getContext()),
    setCamera({ eye, look, near, far }) {
      Object.assign(camera, { near, far }).position.fromArray(eye);
      camera.lookAt(...look);
      camera.updateProjectionMatrix();
      camera.updateMatrixWorld();
    },
    render() {
      renderer.render(scene, camera);
      onFrame();
    },
  };
  return { renderer, scene, camera, engine };
}
