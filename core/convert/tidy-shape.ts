/** Brings a shape into the form that packs smallest and looks the same. */
import { MeshoptEncoder } from "meshoptimizer/encoder";
import { MeshoptSimplifier } from "meshoptimizer/simplifier";
import { ATTRIBUTES } from "../tiles/tile-format";
import type { PlainShape } from "./shape-table";

/** The cosine of half a degree. */
const SAME_DIRECTION = 0.99996;

const UNUSED = 0xffffffff;

/** Whether its normals are those of its triangles, which is how a shape with none is shaded. */
function isFlat({ positions: p, indices }: PlainShape, n: Float32Array): boolean {
  for (let at = 0; at < indices.length; at += 3) {
    const a = indices[at] * 3;
    const b = indices[at + 1] * 3;
    const c = indices[at + 2] * 3;
    const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
    const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
    const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
    for (let corner = at; corner < at + 3; corner++) {
      const i = indices[corner] * 3;
      const lengths = Math.sqrt((x * x + y * y + z * z) * (n[i] ** 2 + n[i + 1] ** 2 + n[i + 2] ** 2));
      if (x * n[i] + y * n[i + 1] + z * n[i + 2] < lengths * SAME_DIRECTION) return false;
    }
  }
  return true;
}

/** The same shape with the vertices that `sources` lists, and with indices that count among those. */
function gather(shape: PlainShape, sources: Uint32Array | Uint16Array, indices: Uint32Array): PlainShape {
  const pick = (values: Float32Array, width: number): Float32Array => {
    const picked = new Float32Array(sources.length * width);
    for (let i = 0; i < sources.length; i++) {
      for (let j = 0; j < width; j++) picked[i * width + j] = values[sources[i] * width + j];
    }
    return picked;
  };
  const gathered = { ...shape, positions: pick(shape.positions, 3), indices };
  for (const { array, width } of ATTRIBUTES) gathered[array] &&= pick(gathered[array], width);
  return gathered;
}

/** Keeps the vertices that some indices use, in the order that packs best. It takes the indices over. */
export function withIndices(shape: PlainShape, indices: Uint32Array): PlainShape {
  if (shape.topology === "points")
    return gather(
      shape,
      indices,
      indices.map((_, i) => i),
    );
  const vertexCount = shape.positions.length / 3;
  const places = new Uint32Array(vertexCount).fill(UNUSED);
  let count = 0;
  // A CAD body's faces are runs of its triangles, which must stay in order.
  if (shape.topology === "triangles" && !shape.faces) {
    const [remap, unique] = MeshoptEncoder.reorderMesh(indices, true, true);
    places.set(remap);
    count = unique;
  }
  const placeOf = (vertex: number): number => (places[vertex] === UNUSED ? (places[vertex] = count++) : places[vertex]);
  const renumbered = count > 0 ? indices : indices.map(placeOf);
  const edgeIndices = shape.edgeIndices?.map(placeOf);
  const sources = new Uint32Array(count);
  for (let vertex = 0; vertex < vertexCount; vertex++) if (places[vertex] !== UNUSED) sources[places[vertex]] = vertex;
  return { ...gather(shape, sources, renumbered), edgeIndices };
}

/** Drops normals that say nothing, with the vertices that only they kept apart, and puts the rest in order. */
export function tidyShape(shape: PlainShape): PlainShape {
  const indices = Uint32Array.from(shape.indices);
  const { topology, normals, tangents, uv, uv2, colors } = shape;
  if (topology !== "triangles" || tangents || shape.faces || (normals && !isFlat(shape, normals))) {
    return withIndices(shape, indices);
  }
  if (normals && !(uv ?? uv2 ?? colors ?? shape.edgeIndices)) {
    const firsts = MeshoptSimplifier.generatePositionRemap(shape.positions, 3);
    for (let i = 0; i < indices.length; i++) indices[i] = firsts[indices[i]];
  }
  return withIndices({ ...shape, normals: null }, indices);
}
