/*
 * The checks of scale. Every entrant is given the same arrays:
 *   colors: [r, g, b][]
 *   parts: { geometry: { positions, normals, indices }, color: index, position }[]
 *   survey: { min, max, extremes, elevation }
 */
import { cornersOf, seededRandom } from "./stage.js";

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

/** Each box lists its vertices in an order of its own, so that no array of one equals that of another. */
function box(position, size, random) {
  const places = [];
  for (let i = 0; i < 24; i++) places.splice(Math.floor(random() * (i + 1)), 0, i);
  const [positions, normals] = [new Float32Array(72), new Float32Array(72)];
  for (let i = 0; i < 72; i++) {
    const at = places[Math.floor(i / 3)] * 3 + (i % 3);
    positions[at] = (cube.corners[i] * size[i % 3]) / 2;
    normals[at] = cube.normals[i];
  }
  const indices = new Uint16Array(cube.indices.map((vertex) => places[vertex]));
  return { geometry: { positions, normals, indices }, position, color: Math.floor(random() * colors.length) };
}

function surveyOf(size, elevation) {
  const bounds = { min: size.map((length) => -length / 2), max: size.map((length) => length / 2) };
  return { ...bounds, extremes: cornersOf(bounds), elevation };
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
  return { colors, parts, survey: surveyOf([width + 1, height + 1, width + 1], 25) };
}

/** Low boxes with gaps between them, seen from above: all are in view and none is hidden. */
export function field(count) {
  const random = seededRandom(2);
  const side = Math.ceil(Math.sqrt(count));
  const parts = Array.from({ length: count }, (_, i) => {
    const position = [(i % side) - side / 2, 0, Math.floor(i / side) - side / 2];
    return box(position, [0.5 + 0.3 * random(), 0.1 + 0.2 * random(), 0.5 + 0.3 * random()], random);
  });
  return { colors, parts, survey: surveyOf([side + 2, 1, side + 2], 55) };
}
