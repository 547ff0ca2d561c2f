import { BoxGeometry, LambertMaterial, Mesh, type Scene, SphereGeometry } from "cutaway";

/** Parts along each side of a cube of them. */
const SIDE = 16;
/** It stops at whichever comes first, but not before it has a median worth the name. */
const [MOST_FRAMES, MOST_MILLISECONDS, FEWEST_FRAMES] = [90, 1000, 3];

/** Orbits a block of lit parts, and describes the median time from asking for a frame until the GPU has drawn it. */
export async function benchmark(scene: Scene): Promise<string> {
  const geometries = [new BoxGeometry(scene), new SphereGeometry(scene, { heightSegments: 6, widthSegments: 8 })];
  const material = new LambertMaterial(scene, { color: [0.6, 0.6, 0.7] });
  for (let i = 0; i < SIDE ** 3; i++) {
    const position = [1, SIDE, SIDE ** 2].map((step) => ((Math.floor(i / step) % SIDE) - (SIDE - 1) / 2) * 0.35);
    new Mesh(scene, { geometry: geometries[i % 2], material, position, scale: [0.13, 0.13, 0.13] });
  }
  await scene.whenRendered();

  const times: number[] = [];
  const end = performance.now() + MOST_MILLISECONDS;
  while (times.length < FEWEST_FRAMES || (times.length < MOST_FRAMES && performance.now() < end)) {
    const start = performance.now();
    scene.camera.orbitYaw(2);
    scene.render();
    await scene.whenIdle();
    times.push(performance.now() - start);
  }
  const median = times.sort((a, b) => a - b)[times.length >> 1];
  const { width, height } = scene.canvas.canvas as HTMLCanvasElement;
  return `${median.toFixed(1)} ms a frame: the median of ${times.length}, with ${SIDE ** 3} parts at ${width} x ${height}`;
}
