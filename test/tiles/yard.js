import { convert } from "cutaway/convert";

export const [ROWS, SPACING] = [4, 40];
const [RINGS, SIDES] = [40, 80];

/** An OBJ file: rows of balls 4 across, no two alike, each with a small tetrahedron on top. */
export function yardFile() {
  const lines = [];
  let first = 1;
  const add = (name, points, faces) => {
    lines.push(`g ${name}`, ...points.map((point) => `v ${point.map((x) => x.toFixed(5)).join(" ")}`));
    for (const face of faces) lines.push(`f ${face.map((vertex) => vertex + first).join(" ")}`);
    first += points.length;
  };
  for (let row = 0; row < ROWS; row++) {
    lines.push(`o row${row}`);
    for (let place = 0; place < ROWS; place++) {
      const [x, z] = [place * SPACING, row * SPACING];
      const [points, faces] = [[], []];
      for (let ring = 0; ring <= RINGS; ring++) {
        for (let side = 0; side < SIDES; side++) {
          const [down, round] = [(ring / RINGS) * Math.PI, (side / SIDES) * 2 * Math.PI];
          const radius = 2 + 0.02 * Math.sin(down) * Math.sin(round * (row + 2) + place);
          const out = radius * Math.sin(down);
          points.push([x + out * Math.cos(round), radius * Math.cos(down), z + out * Math.sin(round)]);
          const [a, b] = [ring * SIDES + side, ring * SIDES + ((side + 1) % SIDES)];
          if (ring < RINGS - 1) faces.push([b, b + SIDES, a + SIDES]);
          if (ring > 0 && ring < RINGS) faces.push([a, b, a + SIDES]);
        }
      }
      add(`ball${row}${place}`, points, faces);
      const corners = [
        [0, 0, 0],
        [0.05, 0, 0],
        [0, 0.05, 0],
        [0, 0, 0.05],
      ];
      const sides = [
        [0, 2, 1],
        [0, 1, 3],
        [0, 3, 2],
        [1, 2, 3],
      ];
      add(
        `stud${row}${place}`,
        corners.map(([a, b, c]) => [x + a, 2.1 + b, z + c]),
        sides,
      );
    }
  }
  return new TextEncoder().encode(lines.join("\n"));
}

export async function convertYard() {
  const source = yardFile();
  return { source, ...(await convert([{ source, main: "yard.obj" }])) };
}
