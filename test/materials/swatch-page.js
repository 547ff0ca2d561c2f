/** Runs in the page: lays swatches side by side, each in a square of 2 x 2 units, seen head on from +Z. */

const QUAD = {
  positions: [-1, 1, 0, -1, -1, 0, 1, -1, 0, 1, 1, 0],
  uv: [0, 0, 0, 1, 1, 1, 1, 0],
  indices: [0, 1, 2, 0, 2, 3],
};

/** Pixels arrive as JSON. */
function withTypedPixels(value) {
  return JSON.parse(JSON.stringify(value), (key, held) => (key === "data" ? Uint8Array.from(held) : held));
}

export function layOut({ cutaway, scene }, plan) {
  const { swatches, components = [], settings = {} } = withTypedPixels(plan);
  Object.assign(scene, { gammaOutput: false, ...settings });
  scene.canvas.backgroundColor = plan.background ?? [0, 0, 0];
  scene.clearLights();
  Object.assign(scene.camera, { eye: [0, 0, 100], look: [0, 0, 0], up: [0, 1, 0] });
  scene.camera.customProjection.matrix = cutaway.math.orthoMat4c(-1, swatches.length * 2 - 1, -1, 1, 1, 200);
  scene.camera.projection = "customProjection";
  for (const cfg of components) scene.create(cfg);
  return swatches.map(({ geometry, tilt = 0, ...material }, i) => {
    const normal = [Math.sin((tilt * Math.PI) / 180), 0, Math.cos((tilt * Math.PI) / 180)];
    const shape = geometry?.type ? geometry : { ...QUAD, normals: Array(4).fill(normal).flat(), ...geometry };
    return new cutaway.Mesh(scene, { position: [i * 2, 0, 0], geometry: shape, material });
  });
}
