// What xeogl, xeokit and Cutaway have in common, since all three grew from one API.
import { AMBIENT, FOV, SUN, TINT, oncePerGeometry } from "../page/stage.js";

/** So many that the engine's own loop never draws. */
export const NEVER = 1e9;

/** `objects` is filled by the caller's `build`. */
export function driveScene({ AmbientLight, DirLight }, scene, objects) {
  scene.ticksPerRender = NEVER;
  scene.gammaOutput = false;
  scene.clearLights();
  new AmbientLight(scene, { color: [1, 1, 1], intensity: AMBIENT });
  new DirLight(scene, { color: [1, 1, 1], intensity: SUN.intensity, dir: SUN.direction, space: "world" });
  const { camera } = scene;
  return {
    setCamera({ eye, look, near, far }) {
      Object.assign(camera, { eye, look, up: [0, 1, 0] });
      if (camera.perspective.near !== near) Object.assign(camera.perspective, { fov: FOV, fovAxis: "y", near, far });
    },
    render: () => scene.render(true),
    pick: (x, y) => scene.pick({ canvasPos: [x, y], pickSurface: true })?.worldPos ?? null,
    move: (i, position) => (objects[i].position = position),
    setVisible: (indices, visible) => indices.forEach((i) => (objects[i].visible = visible)),
    setTinted: (indices) => indices.forEach((i) => (objects[i].colorize = TINT)),
    setGhosted: (indices, ghosted) => indices.forEach((i) => (objects[i].ghosted = ghosted)),
  };
}

/** A plain `new Mesh` for each part. */
export function addMeshes({ Geometry, LambertMaterial, Mesh }, scene, objects, { parts, colors }, geometryOptions) {
  const materials = colors.map((color) => new LambertMaterial(scene, { color, ambient: color }));
  const geometryOf = oncePerGeometry(
    ({ positions, normals, indices }) => new Geometry(scene, { positions, normals, indices, ...geometryOptions }),
  );
  // All geometries come first, or xeogl would rebuild its combined buffers for every mesh.
  const geometries = parts.map(({ geometry }) => geometryOf(geometry));
  parts.forEach(({ color, matrix, position }, i) => {
    const cfg = { geometry: geometries[i], material: materials[color] };
    objects.push(new Mesh(scene, Object.assign(cfg, matrix ? { matrix } : { position })));
  });
}
