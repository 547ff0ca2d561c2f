import { GltfWriter } from "../loaders/gltf/fixtures.js";

/** A row of red hills along X, "hill 0" and so on, each 10 m square and 12 m from the last, and no two alike. */
export function hills(count, cells = 100) {
  const writer = new GltfWriter();
  const side = cells + 1;
  const corners = Uint32Array.from({ length: cells * cells * 6 }, (_, i) => {
    const cell = Math.floor(i / 6);
    return cell + Math.floor(cell / cells) + [0, side, 1, 1, side, side + 1][i % 6];
  });
  const indices = writer.accessor(corners, "SCALAR");
  const material = writer.add("materials", {
    pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 1], metallicFactor: 0 },
  });
  for (let hill = 0; hill < count; hill++) {
    const points = Float32Array.from({ length: side * side * 3 }, (_, i) => {
      const point = Math.floor(i / 3);
      const [x, z] = [point % side, Math.floor(point / side)].map((step) => (step * 10) / cells);
      return [x, Math.sin(x * 3 + hill) * Math.cos(z * 3) * 0.5, z][i % 3];
    });
    const mesh = writer.mesh({ attributes: { POSITION: writer.accessor(points, "VEC3") }, indices, material });
    writer.root({ mesh, name: `hill ${hill}`, translation: [12 * hill, 0, 0] });
  }
  return writer;
}
