import type { Batch } from "../../store/batch";
import type { Shape } from "../../store/shape";
import { prefixSum } from "./drawable";
import { type PackedIndices, packIndices, packRows } from "./face-packer";
import { returnWords } from "./scratch";
import { type PackedStrokes, packStrokes } from "./stroke-packer";
import { isRich, packVertices } from "./vertices";

/** The contents of a pooled batch's buffers. */
export interface PackedFaces {
  firstVertices: Uint32Array;
  streams: Uint32Array[];
  rows: Uint32Array;
  indices: PackedIndices;
}

/** What a worker has packed of a pooled batch, so that the page has only to upload it. */
export interface Prepacked {
  faces?: PackedFaces;
  /** Its lines or points, and its edges. */
  own?: PackedStrokes;
  edges?: PackedStrokes;
  /** Those of its parts, as the levels of its edges allow for. */
  scales: Float32Array;
}

/** Packs a pooled batch. It needs no device. */
export function prepack(
  { traits }: Batch,
  parts: { shapes: Shape[]; rows: Uint32Array; scales: Float32Array },
  withEdges: boolean,
): Prepacked {
  const { shapes, rows, scales } = parts;
  const strokes = (form: "own" | "edges"): PackedStrokes => {
    const packing = packStrokes({ ...parts, hasColors: traits.hasColors && form === "own" }, form);
    for (;;) {
      const { done, value } = packing.next();
      if (!done) continue;
      returnWords(value.words);
      return { ...value, words: value.words.slice() };
    }
  };
  if (traits.topology !== "triangles") return { scales, own: strokes("own") };
  const firstVertices = prefixSum(rows.length, (slot) => shapes[slot].vertexCount);
  const streams = (isRich(traits) ? [0, 1] : [0]).map((stream) =>
    packVertices(stream, shapes, firstVertices[rows.length]).slice(),
  );
  const rowWords = packRows(rows, firstVertices).slice();
  const { levels, words } = packIndices(shapes, firstVertices, scales, Infinity);
  const faces = { firstVertices, streams, rows: rowWords, indices: { levels, words: words.slice() } };
  return { scales, faces, edges: withEdges ? strokes("edges") : undefined };
}

const offered = new WeakMap<Batch, Prepacked>();

export function offerPrepacked(batch: Batch, prepacked: Prepacked): void {
  offered.set(batch, prepacked);
}

/** Each is handed over once, and not after its batch has changed. Otherwise the page packs it from the shapes. */
export function takePrepacked<Name extends "faces" | "own" | "edges">(
  batch: Batch,
  name: Name,
): { packed: NonNullable<Prepacked[Name]>; scales: Float32Array } | undefined {
  const prepacked = offered.get(batch);
  const packed = prepacked?.[name];
  if (prepacked) prepacked[name] = undefined;
  return prepacked && packed && batch.edits === 0 ? { packed, scales: prepacked.scales } : undefined;
}
