/*
 * A scene is given to every entrant as the same arrays:
 *   colors: [r, g, b][]
 *   parts: { geometry: { positions, normals, indices, uses }, color: index, position or matrix }[]
 *   view: { center, radius, elevation }
 */

/** A Lehmer generator, so that every run draws the same scene. */
export function seededRandom(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

const colors = Array.from({ length: 16 }, (_, i) =>
  [0, 1, 2].map((channel) => 0.6 + 0.35 * Math.cos(2 * Math.PI * (i / 16 + channel / 3))),
);

const cube = { corners: [], normals: [], indices: [] };
for (let face = 0; face < 6; face++) {
  const [axis, sign] = [face >> 1, face & 1 ? -1 : 1];
  const turned = (...vector) => [0, 1, 2].map((i) => vector[(i + 3 - axis) % 3]);
  cube.corners.push(...[0, 1, 2, 3].flatMap((i) => turned(sign, i % 3 ? sign : -sign, i < 2 ? -1 : 1)));
  cube.normals.push(...[0, 1, 2, 3].flatMap(() => turned(sign, 0, 0)));
  cube.indices.push(...[0, 1, 2, 0, 2, 3].map((i) => face * 4 + i));
}

/** Each box has arrays of its own, as the parts of a real model do, so that none can be instanced. */
function box(position, size, random) {
  const positions = new Float32Array(cube.corners.length);
  for (let i = 0; i < positions.length; i++) positions[i] = (cube.corners[i] * size[i % 3]) / 2;
  const geometry = {
    positions,
    normals: new Float32Array(cube.normals),
    indices: new Uint16Array(cube.indices),
    uses: 1,
  };
  return { geometry, position, color: Math.floor(random() * colors.length) };
}

/** Wall and roof panels around storeys of small parts. Of 100,000 boxes, two walls and the roof are about 3,300. */
export function tower(count) {
  const random = seededRandom(1);
  const [width, height] = [40, 64];
  const [across, up] = [0.56, 1.08].map((factor) => Math.round(factor * Math.cbrt(count)));
  const middleOf = (cell, cells, length) => ((cell + 0.5) / cells - 0.5) * length;
  // Panels overlap a little, so that no light comes through between them.
  const [panelWidth, panelHeight] = [width / across + 0.1, height / up + 0.1];
  const thickness = () => 0.2 + 0.3 * random();

  const parts = [];
  for (let column = 0; column < across; column++) {
    const along = middleOf(column, across, width);
    for (let row = 0; row < up; row++) {
      const y = middleOf(row, up, height);
      for (const side of [-width / 2, width / 2]) {
        parts.push(box([along, y, side], [panelWidth, panelHeight, thickness()], random));
        parts.push(box([side, y, along], [thickness(), panelHeight, panelWidth], random));
      }
    }
    for (let row = 0; row < across; row++) {
      parts.push(box([along, height / 2, middleOf(row, across, width)], [panelWidth, thickness(), panelWidth], random));
    }
  }

  const inside = count - parts.length;
  const side = Math.ceil(Math.cbrt((inside * width) / height));
  const cells = [side, Math.ceil(inside / side ** 2), side];
  const room = [width - 1, height - 1, width - 1];
  for (let i = 0; i < inside; i++) {
    const cell = [i % side, Math.floor(i / side ** 2), Math.floor(i / side) % side];
    const position = cell.map((index, axis) => middleOf(index, cells[axis], room[axis]));
    const size = room.map((length, axis) => (length / cells[axis]) * (0.3 + 0.5 * random()));
    parts.push(box(position, size, random));
  }
  // Storey by storey, as buildings are exported.
  parts.sort((a, b) => a.position[1] - b.position[1]);
  return { colors, parts, view: { center: [0, 0, 0], radius: Math.hypot(width, height, width) / 2, elevation: 25 } };
}

/** Low boxes with gaps between them, seen from above: all are in view and none is hidden. */
export function field(count) {
  const random = seededRandom(2);
  const side = Math.ceil(Math.sqrt(count));
  const parts = Array.from({ length: count }, (_, i) => {
    const position = [(i % side) - side / 2, 0, Math.floor(i / side) - side / 2];
    return box(position, [0.5 + 0.3 * random(), 0.1 + 0.2 * random(), 0.5 + 0.3 * random()], random);
  });
  return { colors, parts, view: { center: [0, 0, 0], radius: side * Math.SQRT1_2 + 1, elevation: 55 } };
}

/** The scene that a trial draws. Real models and the .glb come from the server. */
export async function loadScene(name, count) {
  if (name === "tower") return tower(count);
  if (name === "field" || name === "moving") return field(count);
  const response = await fetch(`/scenes/${name}?parts=${count}`);
  if (!response.ok) throw new Error(await response.text());
  if (name === "glb") return { glb: await response.arrayBuffer(), view: tower(glbNodes(count)).view };
  const { geometries, parts, ...rest } = await response.json();
  const typed = geometries.map(({ positions, normals, indices, uses }) => ({
    positions: new Float32Array(positions),
    normals: new Float32Array(normals),
    indices: positions.length / 3 < 65_535 ? new Uint16Array(indices) : new Uint32Array(indices),
    uses,
  }));
  return { ...rest, parts: parts.map((part) => ({ ...part, geometry: typed[part.geometry] })) };
}

export const glbNodes = (count) => Math.round(count / 5);
