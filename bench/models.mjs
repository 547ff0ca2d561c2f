// Real models are read here, by libraries that are not entrants, so that all draw the same triangles and materials.
import { readFile } from "node:fs/promises";
import { Document, NodeIO } from "@gltf-transform/core";
import { mat4d, vec3d } from "wgpu-matrix";
import { tower } from "./page/scenes.js";

/** A file as the arrays of page/scenes.js, with each part's geometry as an index, ready for JSON. */
export async function readModel(path) {
  const placed = await (path.endsWith(".ifc") ? readIfc(path) : readGltf(path));
  const [geometries, colors] = [new Map(), new Map()];
  const indexIn = (map, key, value) => (map.get(key) ?? map.set(key, { index: map.size, value }).get(key)).index;
  const [min, max] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];

  const parts = placed.map(({ geometry, matrix, color }) => {
    for (let at = 0; at < geometry.positions.length; at += 3) {
      const point = vec3d.transformMat4(geometry.positions.slice(at, at + 3), matrix);
      vec3d.min(min, point, min);
      vec3d.max(max, point, max);
    }
    // Batching engines cannot turn the winding of one part round.
    if (mat4d.determinant(matrix) < 0) {
      geometry = geometry.mirrored ??= mirror(geometry);
      matrix = mat4d.scale(matrix, [-1, 1, 1]);
    }
    geometry.uses = (geometry.uses ?? 0) + 1;
    // Nothing may be as black as the background.
    const visible = color.map((value) => Math.max(value, 0.15));
    return {
      geometry: indexIn(geometries, geometry, geometry),
      color: indexIn(colors, String(visible), visible),
      matrix: [...matrix],
    };
  });

  const valuesOf = (map) => [...map.values()].map(({ value }) => value);
  return {
    parts,
    colors: valuesOf(colors),
    geometries: valuesOf(geometries).map(({ mirrored, ...arrays }) => arrays),
    view: { center: [...vec3d.midpoint(min, max)], radius: vec3d.distance(min, max) / 2, elevation: 25 },
  };
}

function mirror({ positions, normals, indices }) {
  const flipX = (values) => values.map((value, i) => (i % 3 ? value : -value));
  return { positions: flipX(positions), normals: flipX(normals), indices: indices.toReversed() };
}

async function readGltf(path) {
  const root = (await new NodeIO().read(path)).getRoot();
  const geometries = new Map();
  const placed = [];
  (root.getDefaultScene() ?? root.listScenes()[0]).traverse((node) => {
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      if (!geometries.has(primitive)) {
        const accessors = [
          primitive.getAttribute("POSITION"),
          primitive.getAttribute("NORMAL"),
          primitive.getIndices(),
        ];
        const [positions, normals, indices] = accessors.map((accessor) => [...accessor.getArray()]);
        geometries.set(primitive, { positions, normals, indices });
      }
      const color = primitive.getMaterial()?.getBaseColorFactor().slice(0, 3) ?? [1, 1, 1];
      placed.push({ geometry: geometries.get(primitive), matrix: node.getWorldMatrix(), color });
    }
  });
  return placed;
}

async function readIfc(path) {
  const api = new (await import("web-ifc")).IfcAPI();
  await api.Init();
  const model = api.OpenModel(await readFile(path));
  const geometries = new Map();
  const placed = [];
  api.StreamAllMeshes(model, (mesh) => {
    for (let i = 0; i < mesh.geometries.size(); i++) {
      const { geometryExpressID: id, flatTransformation: matrix, color } = mesh.geometries.get(i);
      if (!geometries.has(id)) {
        const shape = api.GetGeometry(model, id);
        const vertices = [...api.GetVertexArray(shape.GetVertexData(), shape.GetVertexDataSize())];
        geometries.set(id, {
          positions: vertices.filter((_, at) => at % 6 < 3),
          normals: vertices.filter((_, at) => at % 6 >= 3),
          indices: [...api.GetIndexArray(shape.GetIndexData(), shape.GetIndexDataSize())],
        });
      }
      placed.push({ geometry: geometries.get(id), matrix, color: [color.x, color.y, color.z] });
    }
  });
  api.CloseModel(model);
  return placed.filter(({ geometry }) => geometry.indices.length > 0);
}

/** The tower as a .glb, with a named node and a mesh for each box. */
export function writeGlb(count) {
  const { parts, colors } = tower(count);
  const document = new Document();
  const buffer = document.createBuffer();
  const scene = document.createScene();
  document.getRoot().setDefaultScene(scene);
  const materials = colors.map((color) =>
    document
      .createMaterial()
      .setBaseColorFactor([...color, 1])
      .setMetallicFactor(0),
  );
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  parts.forEach(({ geometry, position, color }, i) => {
    const primitive = document
      .createPrimitive()
      .setAttribute("POSITION", accessor("VEC3", geometry.positions))
      .setAttribute("NORMAL", accessor("VEC3", geometry.normals))
      .setIndices(accessor("SCALAR", geometry.indices))
      .setMaterial(materials[color]);
    const mesh = document.createMesh().addPrimitive(primitive);
    scene.addChild(document.createNode(`Part ${i}`).setMesh(mesh).setTranslation(position));
  });
  return new NodeIO().writeBinary(document);
}
