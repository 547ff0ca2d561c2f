/** Turning the triangles of a 3MF object into arrays. */
import type { GeometryArrays } from "../../geometry/geometry-arrays";
import type { LoadContext } from "../load-context";
import { NumberList } from "../parts/number-list";
import { pacedLoop } from "../parts/paced-loop";
import { LINEAR, UNPAINTED } from "../parts/surfaces";
import { TripleIndex } from "../parts/triple-index";
import { NONE } from "./attributes";
import type { MeshData, ObjectData } from "./parse-model";
import { OPAQUE_WHITE, type PropertyGroup, type TextureInfo } from "./properties";

/** What becomes a mesh: all of an object that has one texture, or none. */
export interface Piece {
  arrays: GeometryArrays;
  /** As 0xRRGGBBAA. White where the vertices carry colours. */
  color: number;
  isTranslucent: boolean;
  texture?: TextureInfo;
}

const GREY = Math.round(UNPAINTED[0] * 255) * 0x01010100 + 255;

/** A property's colour as 0xRRGGBBAA, or grey for one that is not there. */
export function shownColor(context: LoadContext, { part, id }: ObjectData, pid: number, index: number): number {
  const group = part.properties.groups.get(pid);
  if (!group || index >= group.colors.length) {
    if (pid !== NONE) context.warn(`object ${id} has a colour or material that is not in the file, and is grey there`);
    return GREY;
  }
  const color = group.colors.data[index];
  // Some exporters leave alpha at zero.
  return group.hasOpacity && color & 255 ? color : (color | 255) >>> 0;
}

/** Puts colours into the vertices only if they differ, since one material for all is lighter and can be changed. */
export async function colorPiece(context: LoadContext, arrays: GeometryArrays, packed: Uint32Array): Promise<Piece> {
  const isTranslucent = packed.some((color) => (color & 255) < 255);
  if (packed.every((color) => color === packed[0])) return { arrays, color: packed[0], isTranslucent };
  const colors = new Float32Array(packed.length * 4);
  await pacedLoop(context, packed.length, (vertex) => {
    for (let i = 0; i < 3; i++) colors[vertex * 4 + i] = LINEAR[(packed[vertex] >>> (24 - i * 8)) & 255];
    colors[vertex * 4 + 3] = (packed[vertex] & 255) / 255;
  });
  return { arrays: { ...arrays, colors }, color: OPAQUE_WHITE, isTranslucent };
}

/** Colours alone never split an object, so that it stays one closed shape for section caps. */
export async function piecesOf(context: LoadContext, object: ObjectData, mesh: MeshData): Promise<Piece[]> {
  const byTexture = new Map<TextureInfo | undefined, NumberList<Uint32Array>>();
  await pacedLoop(context, mesh.indices.length / 3, (triangle) => {
    const texture = groupOf(object, mesh, triangle)?.texture;
    if (!byTexture.has(texture)) byTexture.set(texture, new NumberList(Uint32Array));
    byTexture.get(texture)?.push(triangle);
  });
  const pieces: Piece[] = [];
  for (const [texture, { values }] of byTexture) {
    pieces.push({ ...(await weld(context, object, mesh, values, Boolean(texture))), texture });
  }
  return pieces;
}

function namesProperty({ properties }: MeshData, triangle: number): boolean {
  return triangle * 4 < properties.length && properties.data[triangle * 4 + 1] !== NONE;
}

function pidOf(object: ObjectData, mesh: MeshData, triangle: number): number {
  return namesProperty(mesh, triangle) ? mesh.properties.data[triangle * 4] : object.pid;
}

function groupOf(object: ObjectData, mesh: MeshData, triangle: number): PropertyGroup | undefined {
  return object.part.properties.groups.get(pidOf(object, mesh, triangle));
}

/** Makes a vertex for each mix of position and property that the triangles' corners have. */
async function weld(
  context: LoadContext,
  object: ObjectData,
  mesh: MeshData,
  triangles: Uint32Array,
  hasUv: boolean,
): Promise<Piece> {
  const indices = new Uint32Array(triangles.length * 3);
  const vertices = new TripleIndex(indices.length);
  await pacedLoop(context, triangles.length, (i) => {
    const triangle = triangles[i];
    const pid = pidOf(object, mesh, triangle);
    for (let corner = 0; corner < 3; corner++) {
      const index = namesProperty(mesh, triangle) ? mesh.properties.data[triangle * 4 + 1 + corner] : object.pindex;
      indices[i * 3 + corner] = vertices.indexOf(mesh.indices.data[triangle * 3 + corner], pid, index);
    }
  });

  context.reserveGeometry(vertices.size, indices.length);
  const keys = vertices.triples.data;
  const positions = new Float64Array(vertices.size * 3);
  const colors = new Uint32Array(vertices.size);
  const uv = hasUv ? new Float32Array(vertices.size * 2) : null;
  await pacedLoop(context, vertices.size, (vertex) => {
    const at = vertex * 3;
    const [pid, index] = [keys[at + 1], keys[at + 2]];
    for (let i = 0; i < 3; i++) positions[at + i] = mesh.positions.data[keys[at] * 3 + i];
    colors[vertex] = shownColor(context, object, pid, index);
    if (uv)
      for (let i = 0; i < 2; i++)
        uv[vertex * 2 + i] = object.part.properties.groups.get(pid)?.uv.data[index * 2 + i] ?? 0;
  });
  return colorPiece(context, { positions, uv, indices }, colors);
}
