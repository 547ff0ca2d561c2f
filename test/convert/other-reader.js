/** Draws a tileset with 3d-tiles-renderer and three.js. The test bundles this for the page. */
import { TilesRenderer } from "3d-tiles-renderer";
import { MeshoptDecoder } from "meshoptimizer/decoder";
import { AmbientLight, OrthographicCamera, Scene, WebGLRenderer } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

/** Looks north at a point, with Z up, and resolves when all that the view needs has been drawn. */
export async function draw(canvas, url, [x, y, z], halfWidth) {
  const renderer = new WebGLRenderer({ canvas, preserveDrawingBuffer: true });
  const camera = new OrthographicCamera(-halfWidth, halfWidth, halfWidth, -halfWidth, 1, 200);
  camera.position.set(x, y - 100, z);
  camera.up.set(0, 0, 1);
  camera.lookAt(x, y, z);
  camera.updateMatrixWorld();

  const tiles = new TilesRenderer(url);
  tiles.manager.addHandler(/\.glb$/, new GLTFLoader(tiles.manager).setMeshoptDecoder(MeshoptDecoder));
  tiles.errorTarget = 0.01;
  tiles.setCamera(camera);
  tiles.setResolutionFromRenderer(camera, renderer);
  const scene = new Scene().add(tiles.group, new AmbientLight(0xffffff, Math.PI));
  const errors = [];
  tiles.addEventListener("load-error", ({ error }) => errors.push(error.message));
  for (let idleFrames = 0; idleFrames < 3 && errors.length === 0;) {
    await new Promise(requestAnimationFrame);
    scene.updateMatrixWorld();
    tiles.update();
    idleFrames = tiles.visibleTiles.size > 0 && !tiles.isLoading ? idleFrames + 1 : 0;
  }
  renderer.render(scene, camera);
  return { errors, triangles: renderer.info.render.triangles };
}
