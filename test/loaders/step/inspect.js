import { loadModel } from "cutaway";

/** Loads the first of some files, which are given by their names. */
export function open(scene, files, options) {
  const given = Object.entries(files).map(([path, content]) => [path, new Blob([content])]);
  return loadModel(scene, given, { main: given[0][0], ...options });
}

/** A mesh is its name, and a group its name with what it holds. */
export function treeOf({ children }) {
  return children.map((child) => (child.geometry ? child.name : { [child.name]: treeOf(child) }));
}

export function meshesOf(object) {
  return object.geometry ? [object] : object.children.flatMap(meshesOf);
}

export function millimetres(values) {
  return Array.from(values, (value) => Math.round(value * 1e4) / 10 + 0);
}

/** The volume that an object's triangles enclose, and its centroid. */
export function massOf(object) {
  let volume = 0;
  const moment = [0, 0, 0];
  for (const { worldPositions, geometry } of meshesOf(object)) {
    const { indices } = geometry;
    for (let i = 0; i < indices.length; i += 3) {
      const [a, b, c] = [0, 1, 2].map((k) => worldPositions.subarray(indices[i + k] * 3, indices[i + k] * 3 + 3));
      const cone =
        a.reduce((sum, x, k) => sum + x * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]), 0) / 6;
      volume += cone;
      for (const k of [0, 1, 2]) moment[k] += (cone * (a[k] + b[k] + c[k])) / 4;
    }
  }
  return { volume, centroid: moment.map((x) => x / volume) };
}

/** The ends of each edge that a geometry draws. */
export function edgesOf({ positions, edgeIndices }) {
  const point = (i) => Array.from(positions.subarray(edgeIndices[i] * 3, edgeIndices[i] * 3 + 3));
  return Array.from({ length: edgeIndices.length / 2 }, (_, i) => [point(i * 2), point(i * 2 + 1)]);
}
