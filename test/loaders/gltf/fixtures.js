import { PNG } from "pngjs";

const COMPONENT_TYPES = { Int8: 5120, Uint8: 5121, Int16: 5122, Uint16: 5123, Uint32: 5125, Float32: 5126 };
const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };

export const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];

/** Writes glTF files piece by piece. It checks nothing, so that tests can write wrong ones. */
export class GltfWriter {
  json = { asset: { version: "2.0" }, scenes: [{ nodes: [] }] };
  chunks = [];
  length = 0;

  /** Adds to a top-level list, and returns the index. */
  add(list, item) {
    return (this.json[list] ??= []).push(item) - 1;
  }

  view(array, more) {
    const bytes = Buffer.from(array.buffer, array.byteOffset, array.byteLength);
    const view = { buffer: 0, byteOffset: this.length, byteLength: bytes.length, ...more };
    this.chunks.push(padded(bytes, 0));
    this.length += this.chunks.at(-1).length;
    return this.add("bufferViews", view);
  }

  /** A plain array is written as floats. */
  accessor(values, type, more) {
    const array = Array.isArray(values) ? Float32Array.from(values) : values;
    const componentType = COMPONENT_TYPES[array.constructor.name.replace("Array", "")];
    const count = array.length / WIDTHS[type];
    return this.add("accessors", { bufferView: this.view(array), componentType, count, type, ...more });
  }

  triangle({ attributes, ...more } = {}) {
    return { attributes: { POSITION: this.accessor(TRIANGLE, "VEC3"), ...attributes }, ...more };
  }

  /** From -1 to 1 in X and Y, facing +Z, with (0, 0) of its texture at the top left. */
  square({ attributes, ...more } = {}) {
    const POSITION = this.accessor([-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0], "VEC3");
    const TEXCOORD_0 = this.accessor([0, 1, 1, 1, 1, 0, 0, 0], "VEC2");
    const indices = this.accessor(Uint16Array.of(0, 1, 2, 0, 2, 3), "SCALAR");
    return { attributes: { POSITION, TEXCOORD_0, ...attributes }, indices, ...more };
  }

  mesh(...primitives) {
    return this.add("meshes", { primitives });
  }

  /** Adds a node at the top of the scene. */
  root(node) {
    const index = this.add("nodes", node);
    this.json.scenes[0].nodes.push(index);
    return index;
  }

  /** Adds a top node with a mesh of these primitives, and returns the writer. */
  show(...primitives) {
    this.root({ mesh: this.mesh(...primitives) });
    return this;
  }

  /** Takes an image's bytes or its URI. */
  image(image) {
    return this.add("images", typeof image === "string" ? { uri: image } : { bufferView: this.view(image) });
  }

  /** An unlit material that shows a texture. */
  poster(texture, info) {
    this.json.extensionsUsed = ["KHR_materials_unlit"];
    const baseColorTexture = { index: this.add("textures", texture), ...info };
    return this.add("materials", {
      pbrMetallicRoughness: { baseColorTexture },
      extensions: { KHR_materials_unlit: {} },
    });
  }

  animate(node, path, times, values, interpolation) {
    const type = { rotation: "VEC4", weights: "SCALAR" }[path] ?? "VEC3";
    const sampler = { input: this.accessor(times, "SCALAR"), output: this.accessor(values, type), interpolation };
    return this.add("animations", {
      name: path,
      samplers: [sampler],
      channels: [{ sampler: 0, target: { node, path } }],
    });
  }

  get binary() {
    return Buffer.concat(this.chunks);
  }

  /** The text of a .gltf, whose buffer is embedded unless it is given a URI. */
  gltf(uri = `data:application/octet-stream;base64,${this.binary.toString("base64")}`) {
    return JSON.stringify({ buffers: [{ uri, byteLength: this.length }], ...this.json }, null, 1);
  }

  glb() {
    const json = padded(Buffer.from(JSON.stringify({ buffers: [{ byteLength: this.length }], ...this.json })), 32);
    const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
    const head = words(0x46546c67, 2, 28 + json.length + this.length, json.length, 0x4e4f534a);
    return Buffer.concat([head, json, words(this.length, 0x004e4942), this.binary]);
  }

  file() {
    return new File([this.glb()], "pump.glb");
  }
}

function padded(bytes, filler) {
  return Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, filler)]);
}

export function oneTriangle() {
  const writer = new GltfWriter();
  return writer.show(writer.triangle());
}

/** A row of nodes that share one triangle. */
export function manyTriangles(count) {
  const writer = new GltfWriter();
  const mesh = writer.mesh(writer.triangle());
  for (let i = 0; i < count; i++) writer.root({ mesh, translation: [i, 0, 0] });
  return writer;
}

export const QUARTERS = { red: [255, 0, 0], green: [0, 255, 0], blue: [0, 0, 255], grey: [128, 128, 128] };

/** Sixteen pixels square, with the colours of `QUARTERS` in reading order. */
export function quarteredPng() {
  const png = new PNG({ width: 16, height: 16 });
  const colors = Object.values(QUARTERS);
  for (let i = 0; i < 256; i++) png.data.set([...colors[(i >> 7) * 2 + ((i >> 3) & 1)], 255], i * 4);
  return PNG.sync.write(png);
}

/** A matt material whose normal map leans every normal towards its tangent and, half as far, its bitangent. */
export function bumpy(writer) {
  const png = PNG.sync.write(Object.assign(new PNG({ width: 1, height: 1 }), { data: Buffer.of(218, 173, 206, 255) }));
  const normalTexture = { index: writer.add("textures", { source: writer.image(png) }) };
  return writer.add("materials", { normalTexture, pbrMetallicRoughness: { metallicFactor: 0 } });
}

/** The attributes that give each corner of a square one tangent and one normal. */
export function frameOf(writer, tangent, normal = [0, 0, 1]) {
  const each = (vector) => writer.accessor(Array(4).fill(vector).flat(), `VEC${vector.length}`);
  return { NORMAL: each(normal), TANGENT: tangent ? each(tangent) : undefined };
}

/** Two joints up the Y axis. The square's lower edge follows the first, and its upper edge the second. */
export function skinnedSquare(writer = new GltfWriter()) {
  const JOINTS_0 = writer.accessor(Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0), "VEC4");
  const whole = Uint8Array.from({ length: 16 }, (_, i) => (i % 4 ? 0 : 255));
  const WEIGHTS_0 = writer.accessor(whole, "VEC4", { normalized: true });
  const NORMAL = writer.accessor([0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1], "VEC3");
  const upper = writer.add("nodes", { name: "upper", translation: [0, 2, 0] });
  const lower = writer.root({ name: "lower", translation: [0, -1, 0], children: [upper] });
  const shift = (y) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1];
  const inverseBindMatrices = writer.accessor([...shift(1), ...shift(-1)], "MAT4");
  const skin = writer.add("skins", { joints: [lower, upper], inverseBindMatrices });
  const mesh = writer.mesh(writer.square({ attributes: { JOINTS_0, WEIGHTS_0, NORMAL } }));
  return { writer, upper, skinned: writer.root({ name: "skin", mesh, skin }) };
}
