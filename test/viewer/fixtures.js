import { GltfWriter } from "../loaders/gltf/fixtures.js";

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => [1, 2, 4].map((bit) => (i & bit ? 1 : -1)));
const FACES = ["0231", "4576", "0154", "2673", "0462", "1375"].flatMap((face) =>
  [0, 1, 2, 0, 2, 3].map((i) => face[i]),
);

/** Red cubes of side 2 in a row along X, 4 apart, the first at the origin. */
export function cubes(...nodes) {
  const writer = new GltfWriter();
  const POSITION = writer.accessor(CORNERS, "VEC3");
  const indices = writer.accessor(Uint16Array.from(FACES), "SCALAR");
  const material = writer.add("materials", {
    pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 1], metallicFactor: 0 },
  });
  const mesh = writer.mesh({ attributes: { POSITION }, indices, material });
  nodes.forEach((node, i) => writer.root({ mesh, translation: [4 * i, 0, 0], ...node }));
  return writer;
}

export const isRed = ([red, green, blue]) => red > 120 && green < red / 2 && blue < red / 2;
