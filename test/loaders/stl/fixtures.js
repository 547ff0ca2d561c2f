/** A triangle is nine numbers. These two meet along the X axis, 10 degrees from flat. */
export const RIDGE = [
  [0, 0, 0, 1.5, 0, 0, 0, 1, 0],
  [1.5, 0, 0, 0, 0, 0, 0, -1, 0.1763],
];

/** The normals are zero, as many exporters leave them. */
export function asciiStl(triangles, name = "part") {
  const facets = triangles.map((numbers) => {
    const vertices = Array.from(
      { length: numbers.length / 3 },
      (_, i) => `      vertex ${numbers.slice(i * 3, i * 3 + 3).join(" ")}\n`,
    );
    return `  facet normal 0 0 0\n    outer loop\n${vertices.join("")}    endloop\n  endfacet\n`;
  });
  return `solid ${name}\n${facets.join("")}endsolid ${name}\n`;
}

export function binaryStl(triangles, { header = "", attributes = [], count = triangles.length } = {}) {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write(header.padEnd(80), "latin1");
  bytes.writeUInt32LE(count, 80);
  triangles.forEach((numbers, triangle) => {
    numbers.forEach((value, i) => bytes.writeFloatLE(value, 96 + triangle * 50 + i * 4));
    bytes.writeUInt16LE(attributes[triangle] ?? 0, 132 + triangle * 50);
  });
  return bytes;
}
