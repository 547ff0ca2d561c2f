/** The files that every renderer is given: a ball before a chequered wall, and an environment. */
import { SphereGeometry } from "three";

const plastic = (baseColorFactor, roughnessFactor) => ({ baseColorFactor, metallicFactor: 0, roughnessFactor });
const GLASS = { KHR_materials_transmission: { transmissionFactor: 1 } };

export const MATERIALS = {
  metal: { pbrMetallicRoughness: { baseColorFactor: [0.95, 0.64, 0.54, 1], roughnessFactor: 0.3 } },
  plastic: { pbrMetallicRoughness: plastic([0.7, 0.1, 0.1, 1], 0.4) },
  transmission: { pbrMetallicRoughness: plastic([0.7, 0.9, 1, 1], 0.3), extensions: GLASS },
  volume: {
    pbrMetallicRoughness: plastic([1, 1, 1, 1], 0.1),
    extensions: {
      ...GLASS,
      KHR_materials_volume: { thicknessFactor: 1, attenuationColor: [0.9, 0.5, 0.2], attenuationDistance: 1 },
    },
  },
  anisotropy: {
    pbrMetallicRoughness: { baseColorFactor: [0.9, 0.9, 0.9, 1], roughnessFactor: 0.25 },
    extensions: { KHR_materials_anisotropy: { anisotropyStrength: 0.8, anisotropyRotation: 0.5 } },
  },
  iridescence: {
    pbrMetallicRoughness: { baseColorFactor: [0.4, 0.4, 0.4, 1], roughnessFactor: 0.2 },
    extensions: { KHR_materials_iridescence: { iridescenceFactor: 1, iridescenceIor: 1.6 } },
  },
};

/** The corners of every other square of the wall. */
function squares(parity) {
  const corners = [0, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1];
  const positions = [];
  for (let y = -4; y < 4; y++) {
    for (let x = -4; x < 4; x++) {
      if (((x + y) & 1) !== parity) continue;
      for (let i = 0; i < corners.length; i += 2) positions.push(x + corners[i], y + corners[i + 1], -2);
    }
  }
  return Float32Array.from(positions, (value, i) => (i % 3 === 2 ? value : value * 0.6));
}

export function gltfOf(material) {
  const [buffers, bufferViews, accessors] = [[], [], []];
  const add = (array, type, bounds) => {
    const { byteLength } = array;
    const data = Buffer.from(array.buffer).toString("base64");
    const buffer = buffers.push({ byteLength, uri: `data:application/octet-stream;base64,${data}` }) - 1;
    const bufferView = bufferViews.push({ buffer, byteLength }) - 1;
    const count = array.length / Number(type.at(-1));
    return accessors.push({ bufferView, type, count, componentType: 5126, ...bounds }) - 1;
  };
  const indexed = new SphereGeometry(1, 48, 32);
  indexed.computeTangents();
  const { position, normal, tangent, uv } = indexed.toNonIndexed().attributes;
  const ball = {
    POSITION: add(position.array, "VEC3", { min: [-1, -1, -1], max: [1, 1, 1] }),
    NORMAL: add(normal.array, "VEC3"),
    TANGENT: add(tangent.array, "VEC4"),
    TEXCOORD_0: add(uv.array, "VEC2"),
  };
  const wall = [0, 1].map((parity) => ({
    attributes: { POSITION: add(squares(parity), "VEC3", { min: [-2.4, -2.4, -2], max: [2.4, 2.4, -2] }) },
    material: 1 + parity,
  }));
  const unlit = (baseColorFactor) => ({
    pbrMetallicRoughness: { baseColorFactor },
    extensions: { KHR_materials_unlit: {} },
  });
  return {
    asset: { version: "2.0" },
    extensionsUsed: ["KHR_materials_unlit", ...Object.keys(material.extensions ?? {})],
    scene: 0,
    scenes: [{ nodes: [0, 1] }],
    nodes: [{ mesh: 0 }, { mesh: 1 }],
    meshes: [{ primitives: [{ attributes: ball, material: 0 }] }, { primitives: wall }],
    materials: [material, unlit([0.8, 0.8, 0.8, 1]), unlit([0.05, 0.1, 0.2, 1])],
    ...{ buffers, bufferViews, accessors },
  };
}

/** A Radiance file of a sky, a floor and four lamps. It is the same every quarter turn, as renderers start it differently. */
export function environment(width = 256, height = 128) {
  const parts = [Buffer.from(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`)];
  for (let y = 0; y < height; y++) {
    const up = Math.cos(((y + 0.5) / height) * Math.PI);
    const pixels = Array.from({ length: width }, (_, x) => {
      const lamp = 2.5 * Math.exp(-(((up - 0.5) / 0.2) ** 2)) * Math.sin(((x + 0.5) / width) * 4 * Math.PI) ** 8;
      const color = (up > 0 ? [0.4, 0.5, 0.7] : [0.2, 0.15, 0.1]).map((value) => value + lamp);
      const exponent = Math.floor(Math.log2(Math.max(...color))) + 1;
      return [...color.map((value) => Math.floor(value * 2 ** (8 - exponent))), exponent + 128];
    });
    parts.push(Buffer.from([2, 2, width >> 8, width & 255]));
    for (let channel = 0; channel < 4; channel++) {
      for (let x = 0; x < width; x += 128) {
        parts.push(Buffer.from([128, ...pixels.slice(x, x + 128).map((pixel) => pixel[channel])]));
      }
    }
  }
  return Buffer.concat(parts);
}
