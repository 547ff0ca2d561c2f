/** AP242's tessellated geometry, which the decoder does not read. */
import { Entity, type EntitySource } from "../entity";
import { type Value, parseInstance } from "../syntax";
import type { Excerpt, Look, Tessellation } from "../types";
import { type Face, joinFaces } from "./faces";

function numbersOf(value: Value | undefined): number[] {
  return Array.isArray(value) ? value.map((item) => (typeof item === "number" ? item : NaN)) : [];
}

function tripleOf(value: Value | undefined): number[] {
  const numbers = numbersOf(value);
  return numbers.length === 3 ? numbers : [NaN, NaN, NaN];
}

/** A list of triangles is read as strips of one triangle each. */
function trianglesOf(strips: Value[], fans: Value[]): number[][] {
  const ofStrip = (strip: number[]): number[][] =>
    strip.slice(2).map((corner, i) => (i % 2 ? [strip[i + 1], strip[i], corner] : [strip[i], strip[i + 1], corner]));
  const ofFan = (fan: number[]): number[][] => fan.slice(2).map((corner, i) => [fan[0], fan[i + 1], corner]);
  const triangles = [...strips.map(numbersOf).flatMap(ofStrip), ...fans.map(numbersOf).flatMap(ofFan)];
  return triangles.filter(([a, b, c]) => a !== b && b !== c && c !== a);
}

function readFace(entity: Entity, look: Look, unit: number): Face {
  const points = entity.entity(1)?.list(2) ?? [];
  const normals = entity.list(3);
  // A face links to its exact geometry here, and a surface set does not.
  const at = entity.is(/FACE$/) ? 5 : 4;
  const pointIndices = numbersOf(entity.list(at));
  const face: Face = { ...look, positions: [], normals: normals.length > 0 ? [] : null, indices: [] };
  const vertices = new Map<number, number>();
  for (const corner of trianglesOf(entity.list(at + 1), entity.list(at + 2)).flat()) {
    if (!vertices.has(corner)) {
      vertices.set(corner, vertices.size);
      const point = points[(pointIndices.length > 0 ? pointIndices[corner - 1] : corner) - 1];
      face.positions.push(...tripleOf(point).map((x) => x * unit));
      face.normals?.push(...tripleOf(normals[normals.length > 1 ? corner - 1 : 0]));
    }
    face.indices.push(vertices.get(corner) as number);
  }
  return face;
}

export function readTessellated({ entities, faces, units }: Excerpt): Tessellation {
  const parsed = new Map<number, Entity | undefined>();
  const source: EntitySource = {
    get(id) {
      if (parsed.has(id)) return parsed.get(id);
      const types = parseInstance(entities[id - 1]);
      return parsed.set(id, types ? new Entity(source, id, types) : undefined).get(id);
    },
  };
  const triangulated = [...faces].filter(([id]) => entities[id - 1].includes("TRIANGULATED"));
  const read = triangulated.flatMap(([id, look]) => {
    const entity = source.get(id);
    return entity ? readFace(entity, look, units.length) : [];
  });
  return joinFaces(read, triangulated.length);
}
