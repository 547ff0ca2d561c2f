/** Unpacks a converted model's tile into shapes and parts. core/convert/encode-tile.ts is its other half. */
import { DEFAULT_LIMITS, type Limits, OverLimit, checkLimit } from "../loaders/limits";
import { composeMat4 } from "../math/compose";
import { identityMat4, mat4 } from "../math/matrix";
import type { BrepFace } from "../picking/faces";
import type { Topology } from "../store/types";
import { ATTRIBUTES, EDGE_THRESHOLD, MODES, storedMaterialOf } from "./tile-format";
import type { MaterialList, TileNode, TilePrimitive } from "./tile-format";
import { DamagedTile, TileReader, readerReady } from "./tile-reader";
import type { DecodedTile, TileShape } from "./types";

const CORNERS: Record<Topology, number> = { points: 1, lines: 2, triangles: 3 };

/** Deals a primitive's indices out to its parts, which lie one after another. */
class IndexRuns {
  private at = 0;

  constructor(private readonly indices: Uint32Array) {}

  get isSpent(): boolean {
    return this.at === this.indices.length;
  }

  /** The next run that lies among some vertices, counted from the first of those. */
  take(first: number, end: number, corners: number): Uint32Array {
    const { indices, at: start } = this;
    let at = start;
    for (; at < indices.length && indices[at] >= first && indices[at] < end; at++) indices[at] -= first;
    if ((at - start) % corners) throw new DamagedTile("an index lies outside its part");
    this.at = at;
    return indices.subarray(start, at);
  }
}

/** Gives a function that gives the faces of one part after another. */
function faceLists(counts: Uint32Array, names: Record<number, string> = {}): () => BrepFace[] {
  let at = 0;
  return () => {
    const faces: BrepFace[] = [];
    const end = at + 1 + counts[at++];
    if (!(end <= counts.length)) throw new DamagedTile("a part's faces are missing");
    for (let firstIndex = 0; at < end; firstIndex += counts[at++] * 3) {
      faces.push({ index: faces.length, name: String(names[at] ?? ""), firstIndex, indexCount: counts[at] * 3 });
    }
    return faces;
  };
}

/** Splits a primitive where its feature ID changes. `features` has that of each shape. */
function shapesOf(reader: TileReader, primitive: TilePrimitive): { shapes: TileShape[]; features: number[] } {
  const { attributes, mode = MODES.triangles } = primitive;
  const { edgeThreshold = EDGE_THRESHOLD, edges, faces, faceNames } = primitive.extensions?.CUTAWAY_parts ?? {};
  const topology = mode === MODES.points ? "points" : mode === MODES.lines ? "lines" : "triangles";
  const positions = reader.floats(attributes.POSITION, 3);
  const vertexCount = positions.length / 3;
  const read = (name: string, width: number): Float32Array | null => {
    const values = name in attributes ? reader.floats(attributes[name], width) : null;
    if (values && values.length !== vertexCount * width) throw new DamagedTile(`its ${name} has the wrong count`);
    return values;
  };
  const ids = read("_FEATURE_ID_0", 1);
  const others = ATTRIBUTES.map(({ name, width }) => read(name, width));
  const corners = new IndexRuns(
    topology === "points" ? new Uint32Array(vertexCount).map((_, i) => i) : reader.integers(primitive.indices ?? -1),
  );
  const edgeEnds = edges === undefined ? null : new IndexRuns(reader.integers(edges));
  const nextFaces = faces === undefined ? null : faceLists(reader.integers(faces), faceNames);

  const shapes: TileShape[] = [];
  const features: number[] = [];
  for (let first = 0, end = 1; first < vertexCount; first = end++) {
    while (end < vertexCount && (!ids || ids[end] === ids[first])) end++;
    const indices = corners.take(first, end, CORNERS[topology]);
    const shape: TileShape = { topology, positions: positions.subarray(first * 3, end * 3), indices, edgeThreshold };
    ATTRIBUTES.forEach(({ array, width }, i) => {
      shape[array] = others[i]?.subarray(first * width, end * width) ?? null;
    });
    if (edgeEnds) shape.edgeIndices = edgeEnds.take(first, end, 2);
    if (nextFaces) shape.faces = nextFaces();
    shapes.push(shape);
    features.push(ids ? ids[first] : NaN);
  }
  if (!corners.isSpent || edgeEnds?.isSpent === false) throw new DamagedTile("an index lies outside its part");
  return { shapes, features };
}

/**
 * Turns a shape's steps into lengths, and gives its matrix. They are measured from its own middle, since floats that
 * were measured from the tile's would be coarser than the grid.
 */
function leaveGrid(positions: Float32Array, origin: number[], step: number): Float64Array {
  const matrix = identityMat4();
  for (let axis = 0; axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < positions.length; i += 3) {
      low = Math.min(low, positions[i]);
      high = Math.max(high, positions[i]);
    }
    const middle = Math.round((low + high) / 2);
    for (let i = axis; i < positions.length; i += 3) positions[i] = (positions[i] - middle) * step;
    matrix[12 + axis] = origin[axis] + middle * step;
  }
  return matrix;
}

function addNode(tile: DecodedTile, reader: TileReader, node: TileNode, isHidden: boolean): void {
  const { translation: origin = [0, 0, 0], scale: [step] = [1] } = node;
  const instances = node.extensions?.EXT_mesh_gpu_instancing.attributes;
  for (const primitive of reader.json.meshes[node.mesh].primitives) {
    const { material } = primitive;
    const { shapes, features } = shapesOf(reader, primitive);
    const add = (feature: number, shape: number, matrix: Float64Array): void => {
      if (feature >>> 0 !== feature) throw new DamagedTile("a part has no feature ID");
      if (!Number.isFinite(matrix.reduce((sum, x) => sum + x))) throw new DamagedTile("a part has no place");
      tile.parts.push({ feature, shape, material, matrix, isHidden });
    };
    if (!instances) {
      shapes.forEach((shape, i) => {
        const placed = node.matrix ? mat4(node.matrix) : identityMat4();
        const matrix = node.scale ? leaveGrid(shape.positions as Float32Array, origin, step) : placed;
        add(features[i], tile.shapes.push(shape) - 1, matrix);
      });
      continue;
    }
    const positions = shapes[0].positions as Float32Array;
    for (let i = 0; i < positions.length; i++) positions[i] *= step;
    const shape = tile.shapes.push(shapes[0]) - 1;
    const translations = reader.floats(instances.TRANSLATION, 3);
    const rotations = "ROTATION" in instances ? reader.floats(instances.ROTATION, 4) : null;
    const scales = "SCALE" in instances ? reader.floats(instances.SCALE, 3) : null;
    reader.floats(instances._FEATURE_ID_0, 1).forEach((feature, i) => {
      const position = origin.map((x, axis) => x + translations[i * 3 + axis] * step);
      const rotation = rotations?.subarray(i * 4, i * 4 + 4) ?? [0, 0, 0, 1];
      add(feature, shape, composeMat4(position, rotation, scales?.subarray(i * 3, i * 3 + 3) ?? [1, 1, 1], mat4()));
    });
  }
}

/** It rejects a file that is damaged, truncated or past a limit. */
export async function decodeTile(glb: Uint8Array, limits: Partial<Limits> = {}): Promise<DecodedTile> {
  await readerReady;
  const allLimits = { ...DEFAULT_LIMITS, ...limits };
  try {
    const reader = new TileReader(glb, allLimits);
    const { scenes, nodes, materials, extensions } = reader.json;
    const list: MaterialList = materials.map((material, index) => ({
      material: extensions?.CUTAWAY_materials?.[index] ?? storedMaterialOf(material),
      isUsed: false,
    }));
    const tile: DecodedTile = { shapes: [], parts: [], materials: list };
    const hidden = new Set(scenes[1]?.nodes);
    nodes.forEach((node, index) => {
      addNode(tile, reader, node, hidden.has(index));
      checkLimit(allLimits, "nodes", tile.parts.length, "the tile");
    });
    for (const { material } of tile.parts) list[material].isUsed = true;
    return tile;
  } catch (cause) {
    if (cause instanceof OverLimit || (cause as Error).message.startsWith("the tile ")) throw cause;
    throw new DamagedTile(`it cannot be read (${(cause as Error).message})`, { cause });
  }
}
