/** Each renderer draws the same files from the same place, with no tone mapping. */
import { GltfState, GltfView, ResourceLoader } from "@khronosgroup/gltf-viewer/dist/gltf-viewer.module.js";
import { Environment, Scene, loadModel } from "cutaway";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { HDRLoader } from "three/addons/loaders/HDRLoader.js";

const SIDE = 128;
const FOV = 35;
const DISTANCE = 4;
const HDR = "/environment.hdr";

/** The ball's radius in pixels, less its outline, where the renderers' anti-aliasing differs. */
const RADIUS = SIDE / 2 / Math.sqrt(DISTANCE ** 2 - 1) / Math.tan((FOV * Math.PI) / 360) - 2;

async function khronos(canvas) {
  const view = new GltfView(canvas.getContext("webgl2", { alpha: false }));
  const [state, loader] = [view.createState(), new ResourceLoader(view)];
  // The package lacks the table for sheen, which no material here has.
  state.environment = await loader.loadEnvironment(HDR, { lut_sheen_E_file: blankImage() });
  Object.assign(state.renderingParameters, { toneMap: GltfState.ToneMaps.NONE, renderEnvironmentMap: false });
  Object.assign(state.userCamera.perspective, { yfov: (FOV * Math.PI) / 180, znear: 0.1, zfar: 100 });
  state.userCamera.setPosition([0, 0, DISTANCE]);
  return async (url) => {
    state.gltf = await loader.loadGltf(url);
    return () => view.renderFrame(state, SIDE, SIDE);
  };
}

async function three(canvas) {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
  const environment = await new HDRLoader().loadAsync(HDR);
  environment.mapping = THREE.EquirectangularReflectionMapping;
  const camera = new THREE.PerspectiveCamera(FOV, 1, 0.1, 100).translateZ(DISTANCE);
  return async (url) => {
    const scene = Object.assign(new THREE.Scene(), { environment });
    scene.add((await new GLTFLoader().loadAsync(url)).scene);
    return () => renderer.render(scene, camera);
  };
}

async function cutaway(canvas, backend) {
  const scene = new Scene({ canvas, backend });
  await scene.ready;
  scene.on("error", (message) => reportError(new Error(message)));
  scene.clearLights();
  scene.toneMapping = "none";
  await new Promise((resolve) => new Environment(scene, { src: HDR }).on("loaded", resolve));
  Object.assign(scene.camera, { eye: [0, 0, DISTANCE], look: [0, 0, 0], up: [0, 1, 0] });
  scene.camera.perspective.fov = FOV;
  let model;
  return async (url) => {
    model?.destroy();
    model = await loadModel(scene, url);
    await scene.whenRendered();
    return () => scene.render(true);
  };
}

const RENDERERS = {
  Khronos: khronos,
  "three.js": three,
  "Cutaway WebGPU": (canvas) => cutaway(canvas, "webgpu"),
  "Cutaway WebGL2": (canvas) => cutaway(canvas, "webgl2"),
};

function createCanvas(width = SIDE, height = SIDE) {
  return Object.assign(document.createElement("canvas"), { width, height });
}

function blankImage() {
  return createCanvas(1, 1).toDataURL();
}

/** Over the ball's pixels and their three colours, in levels of 255. */
function meanError(picture, reference) {
  let [sum, count] = [0, 0];
  for (let i = 0; i < SIDE * SIDE; i++) {
    if (Math.hypot((i % SIDE) + 0.5 - SIDE / 2, Math.floor(i / SIDE) + 0.5 - SIDE / 2) > RADIUS) continue;
    for (let at = i * 4; at < i * 4 + 3; at++, count++) sum += Math.abs(picture.data[at] - reference.data[at]);
  }
  return sum / count;
}

/** Gives the errors by material and renderer, and a sheet of the pictures with a row for each renderer. */
export async function compare(materials) {
  const renderers = Object.entries(RENDERERS);
  const sheet = createCanvas(SIDE * materials.length, SIDE * renderers.length).getContext("2d");
  const cell = (column, row) => [column * SIDE, row * SIDE, SIDE, SIDE];
  const errors = Object.fromEntries(materials.map((material) => [material, {}]));
  for (const [row, [name, open]] of renderers.entries()) {
    const canvas = document.body.appendChild(createCanvas());
    const load = await open(canvas);
    for (const [column, material] of materials.entries()) {
      const draw = await load(`/${material}.gltf`);
      // A canvas can be read only in the task that drew it.
      draw();
      sheet.drawImage(canvas, ...cell(column, row));
      const [picture, reference] = [row, 0].map((each) => sheet.getImageData(...cell(column, each)));
      if (row > 0) errors[material][name] = Number(meanError(picture, reference).toFixed(1));
    }
  }
  return { errors, sheet: sheet.canvas.toDataURL() };
}
