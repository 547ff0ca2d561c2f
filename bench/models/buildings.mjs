// Seeded buildings with what real ones have: two-sided materials, glass, no normals, long pipes and repeated fittings.
import { Document, NodeIO } from "@gltf-transform/core";
import { seededRandom } from "../page/stage.js";

const COLORS = {
  concrete: [0.5, 0.5, 0.48, 1],
  brick: [0.55, 0.25, 0.15, 1],
  plaster: [0.8, 0.78, 0.7, 1],
  glass: [0.6, 0.8, 0.7, 0.35],
  wood: [0.45, 0.28, 0.1, 1],
  steel: [0.3, 0.3, 0.33, 1],
  hot: [0.7, 0.08, 0.05, 1],
  cold: [0.1, 0.5, 0.15, 1],
};

/** The side of a bay and the height of a storey, in metres. */
const [BAY, STOREY] = [5, 3.2];

/** A closed shape from a profile of `[radius, distance along the axis]`, which starts and ends on the axis. */
function lathe(profile, sides, axis) {
  const [positions, indices] = [[], []];
  profile.forEach(([radius, distance], ring) => {
    for (let side = 0; side < sides; side++) {
      const angle = ((side + 0.5) / sides) * 2 * Math.PI;
      const point = [distance, radius * Math.cos(angle), radius * Math.sin(angle)];
      positions.push(...[0, 1, 2].map((i) => point[(i + 3 - axis) % 3]));
      const [a, b] = [side, (side + 1) % sides].map((i) => ring * sides + i);
      if (ring > 0 && radius > 0) indices.push(a - sides, b, a);
      if (ring > 0 && profile[ring - 1][0] > 0) indices.push(a - sides, b - sides, b);
    }
  });
  return { positions, indices };
}

function rod(radius, length, axis, sides = 16) {
  const profile = [
    [0, -1],
    [radius, -1],
    [radius, 1],
    [0, 1],
  ].map(([r, end]) => [r, (end * length) / 2]);
  return lathe(profile, sides, axis);
}

function block(...size) {
  const { positions, indices } = rod(Math.SQRT1_2, 1, 1, 4);
  return { positions: positions.map((value, i) => value * size[i % 3]), indices };
}

function ball(radius, rings) {
  const profile = Array.from({ length: rings + 1 }, (_, i) => [
    i % rings === 0 ? 0 : radius * Math.sin((i / rings) * Math.PI),
    -radius * Math.cos((i / rings) * Math.PI),
  ]);
  return lathe(profile, rings * 2, 1);
}

/** Calls back with the middle of the floor of each bay. */
function eachBay([across, storeys, deep], visit) {
  for (let storey = 0; storey < storeys; storey++) {
    for (let i = 0; i < across * deep; i++) {
      const [column, row] = [i % across, Math.floor(i / across)];
      visit([(column + 0.5) * BAY, storey * STOREY, (row + 0.5) * BAY], column, row);
    }
  }
}

/** A way to add parts at offsets from a point. */
const around = (add, origin) => (shape, color, offset) =>
  add(
    shape,
    color,
    origin.map((x, axis) => x + offset[axis]),
  );

function addPipes(put, random, valve, runs) {
  for (let run = 0; run < runs; run++) {
    const [axis, aside, height] = [run % 2 ? 0 : 2, (random() - 0.5) * 4, 2.75 - run * 0.13];
    const at = (distance) => (axis === 0 ? [distance, height, aside] : [aside, height, distance]);
    const color = random() < 0.5 ? "hot" : "cold";
    put(rod(0.025 + random() * 0.035, BAY - 0.6, axis), color, at(0));
    put(valve, "steel", at((random() - 0.5) * 4));
  }
}

/** Walled and glazed, so that most of it is hidden from any one place. */
function office(add, random) {
  const [across, storeys, deep] = [6, 3, 3];
  const [valve, top, leg, seat] = [ball(0.1, 8), block(1.6, 0.05, 0.8), rod(0.03, 0.7, 1), ball(0.25, 8)];
  for (let level = 0; level <= storeys; level++) {
    add(block(across * BAY + 0.5, 0.3, deep * BAY + 0.5), "concrete", [
      (across * BAY) / 2,
      level * STOREY - 0.15,
      (deep * BAY) / 2,
    ]);
  }
  eachBay([across, storeys, deep], (origin, column, row) => {
    const put = around(add, origin);
    const wall = (axis, side, color, bottom, height, thickness) => {
      const [size, offset] = [
        [BAY - 0.3, height, BAY - 0.3],
        [0, bottom + height / 2, 0],
      ];
      [size[axis], offset[axis]] = [thickness, (side * BAY) / 2];
      put(block(...size), color, offset);
    };
    for (const [axis, index, count] of [
      [0, column, across],
      [2, row, deep],
    ]) {
      for (const side of [-1, 1].filter((each) => index === (each < 0 ? 0 : count - 1))) {
        wall(axis, side, "brick", 0, 1, 0.3);
        wall(axis, side, "glass", 1, 1.2, 0.04);
        wall(axis, side, "brick", 2.2, 0.7, 0.3);
      }
      if (index > 0 && random() < 0.6) wall(axis, -1, "plaster", 0, 2.9, 0.12 + random() * 0.1);
    }
    for (const x of column === 0 ? [-1, 1] : [1]) {
      for (const z of row === 0 ? [-1, 1] : [1])
        put(block(0.4, 2.9, 0.4), "concrete", [(x * BAY) / 2, 1.45, (z * BAY) / 2]);
    }
    for (const z of [-1.2, 1.2]) {
      const x = (random() - 0.5) * 2;
      put(top, "wood", [x, 0.725, z]);
      for (const i of [0, 1, 2, 3]) put(leg, "steel", [x + (i & 1 ? 0.7 : -0.7), 0.35, z + (i & 2 ? 0.3 : -0.3)]);
      put(seat, "cold", [x, 0.3, z + 0.7]);
    }
    addPipes(put, random, valve, 3);
  });
}

/** A frame with pipes and no walls, so that little hides anything, and most parts are thin. */
function plant(add, random) {
  const [valve, column, tank] = [ball(0.12, 8), block(0.25, STOREY, 0.25), ball(0.9, 16)];
  const beams = [block(BAY - 0.25, 0.3, 0.15), block(0.15, 0.3, BAY - 0.25)];
  eachBay([5, 3, 3], (origin) => {
    const put = around(add, origin);
    put(column, "steel", [-BAY / 2, STOREY / 2, -BAY / 2]);
    put(beams[0], "steel", [0, STOREY - 0.2, -BAY / 2]);
    put(beams[1], "steel", [-BAY / 2, STOREY - 0.2, 0]);
    if (random() < 0.4) put(block(BAY - 0.4, 0.1, BAY - 0.4), "concrete", [0, -0.05, 0]);
    if (random() < 0.3) put(tank, "plaster", [0, 0.9, 0]);
    addPipes(put, random, valve, 8);
  });
}

/** "office" or "plant" as a .glb, with a named node for each part. */
export function writeBuilding(name) {
  const document = new Document();
  const [buffer, scene] = [document.createBuffer(), document.createScene()];
  document.getRoot().setDefaultScene(scene);
  const materials = new Map(
    Object.entries(COLORS).map(([color, rgba]) => {
      const material = document
        .createMaterial()
        .setBaseColorFactor(rgba)
        .setAlphaMode(rgba[3] < 1 ? "BLEND" : "OPAQUE");
      return [color, material.setMetallicFactor(0).setRoughnessFactor(0.8).setDoubleSided(true)];
    }),
  );
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const meshes = new Map();
  let count = 0;
  const add = (shape, color, position) => {
    if (!meshes.has(shape)) {
      const primitive = document
        .createPrimitive()
        .setAttribute("POSITION", accessor("VEC3", new Float32Array(shape.positions)))
        .setIndices(accessor("SCALAR", new Uint16Array(shape.indices)))
        .setMaterial(materials.get(color));
      meshes.set(shape, document.createMesh().addPrimitive(primitive));
    }
    scene.addChild(document.createNode(`Part ${count++}`).setMesh(meshes.get(shape)).setTranslation(position));
  };
  ({ office, plant })[name](add, seededRandom(3));
  return new NodeIO().writeBinary(document);
}
