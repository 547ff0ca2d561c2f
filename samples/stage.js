// What the samples share: a lit scene, a model to look at, and a panel of controls.
import {
  CameraControl,
  DirLight,
  Environment,
  Geometry,
  Group,
  Mesh,
  MetallicMaterial,
  Scene,
} from "../dist/cutaway.js";

export function makeScene(options) {
  const backend = new URLSearchParams(location.search).get("backend") ?? "auto";
  const scene = new Scene({
    canvas: "view",
    backend,
    backgroundColor: [0.9, 0.92, 0.94],
    toneMapping: "neutral",
    ...options,
  });
  scene.clearLights();
  new Environment(scene, { intensity: 0.7 });
  new DirLight(scene, { id: "sun", dir: [-0.5, -1, -0.6], color: [1, 0.97, 0.92], intensity: 0.8, space: "world" });
  Object.assign(scene.camera, { eye: [6.5, 4.5, 8.5], look: [0, -0.3, 0] });
  scene.camera.perspective.fov = 42;
  new CameraControl(scene, { id: "control", pivoting: true, panToPointer: true });
  return scene;
}

/** Turns an outline of `[x, radius]` corners, taken clockwise, about the X axis. */
function turned(scene, outline, sides = 48) {
  const [positions, normals, indices] = [[], [], []];
  outline.forEach((from, i) => {
    const to = outline[(i + 1) % outline.length];
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const [along, outward] = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
    for (let side = 0; side <= sides; side++) {
      const [y, z] = [Math.cos((2 * Math.PI * side) / sides), Math.sin((2 * Math.PI * side) / sides)];
      const at = positions.length / 3;
      for (const [x, radius] of [from, to]) positions.push(x, y * radius, z * radius);
      normals.push(along, y * outward, z * outward, along, y * outward, z * outward);
      if (side < sides) indices.push(at, at + 2, at + 1, at + 1, at + 2, at + 3);
    }
  });
  return new Geometry(scene, { positions, normals, indices, edgeThreshold: 25 });
}

/** A hydraulic cylinder on a plate. Its parts are in `scene.objects` under the IDs below. */
export function makeCylinder(scene) {
  const finish = (baseColor, metallic, roughness) => new MetallicMaterial(scene, { baseColor, metallic, roughness });
  const [paint, iron] = [finish([0.03, 0.17, 0.5], 0, 0.35), finish([0.25, 0.26, 0.28], 0.6, 0.5)];
  const [steel, brass] = [finish([0.8, 0.8, 0.82], 1, 0.22), finish([0.9, 0.6, 0.2], 1, 0.3)];
  const ring = (from, to, bore, radius, sides) =>
    turned(
      scene,
      [
        [from, radius],
        [to, radius],
        [to, bore],
        [from, bore],
      ],
      sides,
    );
  const cylinder = new Group(scene, { id: "cylinder" });
  const part = (id, material, geometry, options) =>
    new Mesh(scene, { id, material, geometry, parent: cylinder, ...options });

  part("barrel", paint, ring(-2, 1.4, 0.8, 1));
  part("base", iron, ring(-2.5, -2, 0, 1.6));
  part("head", iron, ring(1.4, 1.9, 0.45, 1.6));
  part(
    "gland",
    brass,
    turned(scene, [
      [1.4, 0.45],
      [1.9, 0.45],
      [1.9, 0.7],
      [2.15, 0.7],
      [2.25, 0.55],
      [2.25, 0.31],
      [1.4, 0.31],
    ]),
  );
  part("piston", brass, ring(-0.8, -0.1, 0.3, 0.78));
  part("rod", steel, ring(-1, 3.6, 0, 0.3));
  const [tie, nut] = [ring(-2.85, 2.25, 0, 0.08, 16), ring(-0.1, 0.1, 0.08, 0.19, 6)];
  for (let i = 0; i < 6; i++) {
    const [y, z] = [1.3 * Math.cos((i * Math.PI) / 3), 1.3 * Math.sin((i * Math.PI) / 3)];
    part(`tie ${i + 1}`, steel, tie, { position: [0, y, z] });
    for (const x of [-2.6, 2]) part(`nut ${i + 1}${x < 0 ? "a" : "b"}`, brass, nut, { position: [x, y, z] });
  }
  new Mesh(scene, {
    id: "plate",
    material: finish([0.6, 0.62, 0.65], 0, 0.8),
    position: [0.3, -1.7, 0],
    scale: [4, 0.1, 2.6],
    clippable: false,
  });
  return cylinder;
}

/** Calls back with the values of the page's form, by name: now, and at every change. */
export function onControls(apply) {
  const form = document.querySelector("form");
  const valueOf = (field) =>
    field.type === "checkbox" ? field.checked : field.type === "range" ? field.valueAsNumber : field.value;
  const update = () => apply(Object.fromEntries([...form.elements].map((field) => [field.name, valueOf(field)])));
  form.addEventListener("input", update);
  update();
}
