/** Scenes for the picture tests. This file runs in the page, and in Node for the tests that need no picture. */

/** Numbers in 0..1 that depend on the seed alone. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 2654435761);
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  random.between = (low, high) => low + (high - low) * random();
  random.vector = (low, high) => [0, 1, 2].map(() => random.between(low, high));
  random.of = (list) => list[Math.floor(random() * list.length)];
  return random;
}

/** Looks straight down -Z at a black 8 by 8 square, so that on a canvas of 128 pixels a unit is 16 of them. */
export function flatStage(cutaway, scene) {
  scene.canvas.backgroundColor = [0, 0, 0, 1];
  scene.camera.projection = "ortho";
  scene.camera.ortho.scale = 8;
  const unlit = (diffuse, options) => new cutaway.PhongMaterial(scene, { diffuse, unlit: true, ...options });
  const box = (color, options) => new cutaway.Mesh(scene, { material: unlit(color), ...options });
  return { unlit, box };
}

/** The pixel of a `flatStage` at a point in the world. */
export function at(picture, x, y) {
  return picture.pixel(Math.floor(64 + 16 * x), Math.floor(64 - 16 * y)).slice(0, 3);
}

export const RED = [255, 0, 0];
export const GREEN = [0, 255, 0];
export const BLUE = [0, 0, 255];
export const BLACK = [0, 0, 0];

/** Whether two colours agree to within a few levels. */
export function near(color, expected, tolerance = 4) {
  return expected.every((value, i) => Math.abs(color[i] - value) <= tolerance);
}

/** A closed tube along Z, of radii 1 and 2 and length 4. */
export function tubeArrays(sides = 32) {
  const profile = [
    [2, -2],
    [2, 2],
    [1, 2],
    [1, -2],
  ];
  const positions = [];
  const indices = [];
  for (let side = 0; side < sides; side++) {
    const angle = (2 * Math.PI * side) / sides;
    profile.forEach(([radius, z], i) => {
      positions.push(radius * Math.cos(angle), radius * Math.sin(angle), z);
      const [here, next] = [side * 4, ((side + 1) % sides) * 4];
      indices.push(here + i, next + i, next + ((i + 1) % 4), here + i, next + ((i + 1) % 4), here + ((i + 1) % 4));
    });
  }
  return { positions, indices };
}

/** Boxes, spheres and tubes, some mirrored, turned every way, within about 4 units of `center`. */
export function scatter(cutaway, scene, random, count, center = [0, 0, 0]) {
  const geometries = [
    new cutaway.BoxGeometry(scene),
    new cutaway.SphereGeometry(scene, { heightSegments: 8, widthSegments: 10 }),
    new cutaway.Geometry(scene, tubeArrays(8)),
  ];
  return Array.from({ length: count }, () => {
    const scale = random.vector(0.2, 0.7);
    if (random() < 0.3) scale[0] *= -1;
    return new cutaway.Mesh(scene, {
      geometry: random.of(geometries),
      material: new cutaway.LambertMaterial(scene, { color: random.vector(0.1, 0.7) }),
      position: random.vector(-3.5, 3.5).map((x, i) => x + center[i]),
      rotation: random.vector(0, 360),
      scale,
    });
  });
}

/** A cube of `side` cubed distinct boxes, 1 apart and centred on the origin. */
export function boxGrid(cutaway, scene, side, random) {
  const { positions, normals, indices } = cutaway.buildBoxGeometry({});
  const materials = [0, 1, 2, 3, 4].map(() => new cutaway.LambertMaterial(scene, { color: random.vector(0.1, 0.8) }));
  return Array.from({ length: side ** 3 }, (_, i) => {
    const size = random.between(0.2, 0.4);
    return new cutaway.Mesh(scene, {
      geometry: new cutaway.Geometry(scene, { positions: Array.from(positions, (x) => x * size), normals, indices }),
      material: random.of(materials),
      position: [1, side, side * side].map((step) => (Math.floor(i / step) % side) - (side - 1) / 2),
    });
  });
}

/** Six walls round such a grid, each a little too small, so that some of it shows through the gaps. */
export function wallIn(cutaway, scene, side) {
  return [0, 1, 2, 3, 4, 5].map((face) => {
    const position = [0, 0, 0];
    const scale = [0, 1, 2].map((axis) => (axis === face % 3 ? 0.05 : side / 2 + (face === 0 ? -1 : 0.4)));
    position[face % 3] = (side / 2 + 0.5) * (face < 3 ? 1 : -1);
    return new cutaway.Mesh(scene, { position, scale, colorize: [0.4, 0.4, 0.3] });
  });
}

/** Keeps a scene in one of the governor's gears, which would otherwise follow how quick this machine happens to be. */
export async function holdGear(scene, gear) {
  await scene.ready;
  scene._display.renderer.governor.gearFor = () => gear;
}
