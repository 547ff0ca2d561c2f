import { GltfWriter, bumpy, frameOf, quarteredPng } from "../loaders/gltf/fixtures.js";

/** A seeded generator of numbers in 0..1 (Park and Miller, 1988). */
export function randomFrom(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** A closed ball with 4 × `rings`² triangles or a few less, whose radius varies by `roughness`. */
export function ball(rings, radius = 1, roughness = 0, random = randomFrom(7)) {
  const phases = [random() * 6, random() * 6];
  const positions = [0, radius, 0, 0, -radius, 0];
  const indices = [];
  const around = rings * 2;
  const at = (ring, step) => (ring === 0 ? 0 : ring === rings ? 1 : 2 + (ring - 1) * around + (step % around));
  for (let ring = 0; ring < rings; ring++) {
    for (let step = 0; step < around; step++) {
      const [down, turn] = [(ring / rings) * Math.PI, (step / rings) * Math.PI];
      const r =
        radius * (1 + roughness * Math.sin(down * 5 + phases[0]) * Math.sin(turn * 3 + phases[1]) * Math.sin(down));
      if (ring > 0)
        positions.push(r * Math.sin(down) * Math.cos(turn), r * Math.cos(down), r * Math.sin(down) * Math.sin(turn));
      if (ring > 0) indices.push(at(ring, step), at(ring, step + 1), at(ring + 1, step + 1));
      if (ring < rings - 1) indices.push(at(ring, step), at(ring + 1, step + 1), at(ring + 1, step));
    }
  }
  return { positions, indices };
}

/** From the origin. */
export function box(x, y = x, z = x) {
  const positions = Array.from({ length: 8 }, (_, i) => [(i & 1) * x, ((i >> 1) & 1) * y, (i >> 2) * z]).flat();
  const sides = ["0231", "4576", "0154", "2673", "0462", "1375"];
  return { positions, indices: sides.flatMap(([a, b, c, d]) => [a, b, c, a, c, d].map(Number)) };
}

/** Adds a mesh to a GltfWriter. */
export function meshOf(writer, { positions, indices }, material) {
  const attributes = { POSITION: writer.accessor(positions, "VEC3") };
  return writer.mesh({ attributes, indices: writer.accessor(Uint32Array.from(indices), "SCALAR"), material });
}

export function matt(writer, baseColorFactor, more) {
  return writer.add("materials", { pbrMetallicRoughness: { baseColorFactor, metallicFactor: 0 }, ...more });
}

/** One of each thing that a tile can hold, all facing +Z, between -4 and 4 in X and -3 and 3 in Y. */
export function sampler() {
  const writer = new GltfWriter();
  const show = (name, primitive, node) => writer.root({ name, mesh: writer.mesh(primitive), ...node });
  const texture = { source: writer.image(quarteredPng()) };
  const turned = { extensions: { KHR_texture_transform: { rotation: Math.PI / 2, scale: [1, 2], offset: [0, 1] } } };
  show("poster", writer.square({ material: writer.poster(texture) }), { translation: [-3, 2, 0] });
  show("turned", writer.square({ material: writer.poster(texture, turned) }), {
    translation: [-1, 2, 0],
    scale: [-0.9, 0.9, 1],
  });
  const attributes = frameOf(writer, [0, 1, 0, 1]);
  show("bumpy", writer.square({ attributes, material: bumpy(writer) }), {
    translation: [1, 2, 0],
    scale: [-0.9, 0.9, 1],
  });
  const COLOR_0 = writer.accessor([1, 0, 0, 0, 1, 0, 0, 0, 1, 0.2, 0.2, 0.2], "VEC3");
  show("painted", writer.square({ attributes: { COLOR_0 } }), { translation: [3, 2, 0] });
  const [orange, glass] = [matt(writer, [1, 0.4, 0, 1]), matt(writer, [0, 0.5, 1, 0.5], { alphaMode: "BLEND" })];
  show("glass", writer.square({ material: glass }), { translation: [0, 0, 1], scale: [2, 0.5, 1] });
  const coated = matt(writer, [0, 0.6, 0, 1], { extensions: { KHR_materials_clearcoat: { clearcoatFactor: 1 } } });
  const round = ball(6);
  const smooth = {
    POSITION: writer.accessor(round.positions, "VEC3"),
    NORMAL: writer.accessor(round.positions, "VEC3"),
  };
  const indices = writer.accessor(Uint16Array.from(round.indices), "SCALAR");
  show("ball", { attributes: smooth, indices, material: coated }, { translation: [-3, 0, 0], scale: [0.9, 0.6, 0.9] });
  show("wire", writer.triangle({ mode: 2, material: orange }), { translation: [3, 0, 0] });
  show("dots", writer.triangle({ mode: 0, material: orange }), { translation: [3, -1.2, 0] });
  const knob = meshOf(writer, ball(5, 0.4, 0.3), orange);
  for (let i = 0; i < 8; i++) {
    const rotation = [0, 0, Math.sin(i / 3), Math.cos(i / 3)];
    writer.root({
      name: `knob ${i}`,
      mesh: knob,
      translation: [i - 3.5, -2.2, 0],
      rotation,
      scale: [i % 2 ? -1 : 1, 1 - i / 20, 1],
    });
  }
  writer.json.extensionsUsed.push("KHR_texture_transform", "KHR_materials_clearcoat");
  return writer;
}

/** A closed hall of 40 by 10 by 20, full of small boxes and fine balls, of which no two are alike. It needs many tiles. */
export function hall({ boxes = 4000, balls = 40, hasWalls = true } = {}) {
  const writer = new GltfWriter();
  const random = randomFrom(11);
  const [grey, red] = [matt(writer, [0.6, 0.6, 0.6, 1]), matt(writer, [0.8, 0.1, 0.1, 1])];
  const somewhere = () => [2 + random() * 36, 2 + random() * 6, 2 + random() * 16];
  for (let i = 0; i < boxes; i++) {
    const shape = box(0.05 + random() * 0.5, 0.05 + random() * 0.5, 0.05 + random() * 0.5);
    writer.root({ name: `box ${i}`, mesh: meshOf(writer, shape, grey), translation: somewhere() });
  }
  for (let i = 0; i < balls; i++) {
    const shape = ball(36, 0.6 + random(), 0.15, random);
    writer.root({ name: `ball ${i}`, mesh: meshOf(writer, shape, red), translation: somewhere() });
  }
  if (hasWalls) writer.root({ name: "walls", mesh: meshOf(writer, box(40, 10, 20), grey) });
  return writer;
}
