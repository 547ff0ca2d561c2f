// Models are read here by libraries that are not entrants. A part is `{ geometry: { positions, indices }, matrix }`.
import { readFile } from "node:fs/promises";
import { NodeIO } from "@gltf-transform/core";
import { ALL_EXTENSIONS } from "@gltf-transform/extensions";
import { MeshoptDecoder } from "meshoptimizer";

async function openGltf(path) {
  await MeshoptDecoder.ready;
  const io = new NodeIO()
    .registerExtensions(ALL_EXTENSIONS)
    .registerDependencies({ "meshopt.decoder": MeshoptDecoder });
  return { io, document: await io.read(path) };
}

export function readParts(path) {
  return path.endsWith(".ifc") ? readIfc(path) : readGltf(path);
}

async function readGltf(path) {
  const root = (await openGltf(path)).document.getRoot();
  const parts = [];
  (root.getDefaultScene() ?? root.listScenes()[0]).traverse((node) => {
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      const [positions, indices] = [primitive.getAttribute("POSITION"), primitive.getIndices()].map((each) =>
        each.getArray(),
      );
      parts.push({ geometry: { positions, indices }, matrix: node.getWorldMatrix() });
    }
  });
  return parts;
}

async function readIfc(path) {
  const api = new (await import("web-ifc")).IfcAPI();
  await api.Init();
  const model = api.OpenModel(await readFile(path));
  const parts = [];
  api.StreamAllMeshes(model, (mesh) => {
    for (let i = 0; i < mesh.geometries.size(); i++) {
      const { geometryExpressID, flatTransformation: matrix } = mesh.geometries.get(i);
      const shape = api.GetGeometry(model, geometryExpressID);
      const vertices = api.GetVertexArray(shape.GetVertexData(), shape.GetVertexDataSize());
      const indices = api.GetIndexArray(shape.GetIndexData(), shape.GetIndexDataSize());
      if (indices.length > 0)
        parts.push({ geometry: { positions: vertices.filter((_, at) => at % 6 < 3), indices }, matrix });
    }
  });
  api.CloseModel(model);
  return parts;
}

/**
 * A .glb with the same geometry, which every peer can read and find the same elements in: it is not compressed, and
 * each element has a name of its own.
 */
export async function plainGlb(path) {
  const { io, document } = await openGltf(path);
  const root = document.getRoot();
  for (const extension of root.listExtensionsUsed()) {
    if (extension.extensionName === "EXT_meshopt_compression") extension.dispose();
  }
  for (const accessor of root.listAccessors()) accessor.setBuffer(root.listBuffers()[0]);
  for (const buffer of root.listBuffers().slice(1)) buffer.dispose();

  const taken = new Set();
  root.listNodes().forEach((node, i) => {
    const name = node.getName();
    if (name) {
      if (taken.has(name)) node.setName(`${name}~${i}`);
      taken.add(name);
    } else if (node.getMesh() && !node.getParentNode()?.getName()) {
      node.setName(`Part ${i}`);
    }
  });
  return io.writeBinary(document);
}
