// Runs in the page.

/** Looks down the Z axis in perspective. On a canvas of 64 pixels, the plane z = 0 shows from -2 to 2. */
export function lookAtOrigin(scene) {
  Object.assign(scene.camera, { eye: [0, 0, 8], look: [0, 0, 0], up: [0, 1, 0] });
  scene.camera.perspective.fov = (2 * Math.atan(2 / 8) * 180) / Math.PI;
}

/** A square from -1 to 1 that faces the camera, with texture coordinates from its top left. */
export function addSquare({ cutaway, scene }, material, config) {
  lookAtOrigin(scene);
  const geometry = new cutaway.Geometry(scene, {
    positions: [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0],
    normals: [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1],
    uv: [0, 1, 1, 1, 1, 0, 0, 0],
    indices: [0, 1, 2, 0, 2, 3],
  });
  return new cutaway.Mesh(scene, { geometry, material: new cutaway.PhongMaterial(scene, material), ...config });
}

/** A red square with a shader. */
export function addShadedSquare(context, shaderConfig, meshConfig) {
  const shader = new context.cutaway.CustomShader(context.scene, shaderConfig);
  return { shader, mesh: addSquare(context, { diffuse: [1, 0, 0], specular: [0, 0, 0], shader }, meshConfig) };
}

/** Red and green above, blue and grey below. */
export function makeQuarters({ cutaway, scene }) {
  const data = Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 100, 100, 100, 255);
  const image = { width: 2, height: 2, data };
  return new cutaway.Texture(scene, { image, magFilter: "nearest", minFilter: "nearest" });
}
