import type { LoadContext } from "../load-context";
import { NumberList } from "../parts/number-list";
import { pacedLoop } from "../parts/paced-loop";
import { Polygons } from "../parts/polygons";
import { floatOrZero } from "../parts/scanner";
import { type CopyColor, colorsOf } from "./colors";
import type { Column, Table } from "./tables";
import type { PlyArrays, Vertices } from "./vertices";

/** Normals that lean further than this from their faces on average, about 78 degrees, were not meant for them. */
const LEAST_COSINE = 0.2;

/** Faces as lists of vertices, with what the file gives each beside those. */
interface FaceLists {
  corners: ArrayLike<number>;
  /** Where each face starts in `corners`, and where the last ends. */
  starts: Uint32Array;
  copyColor?: CopyColor;
  /** Two numbers for each corner. */
  texcoords?: Column;
  textureNumbers?: ArrayLike<number>;
}

/** The faces that have one texture, which is a place among the header's. */
export interface Surface {
  arrays: PlyArrays;
  texture: number;
}

/** The meshes of a "face" or "tristrips" element. */
export async function surfacesOf(context: LoadContext, vertices: Vertices, table: Table): Promise<Surface[]> {
  const column = table.column("corners");
  if (!column) throw new Error(`its "${table.element.name}" element has no list called "vertex_indices"`);
  const lists: FaceLists =
    table.element.name === "tristrips"
      ? await unstrip(context, column)
      : {
          corners: column.values.values,
          starts: column.starts.values,
          copyColor: await colorsOf(context, table),
          texcoords: table.column("texcoord"),
          textureNumbers: table.values("texnumber")?.[0],
        };
  return new Faces(context, vertices, lists).toSurfaces();
}

/** A strip ends with its list, or at an index of -1. */
async function unstrip(context: LoadContext, { values, starts }: Column): Promise<FaceLists> {
  const corners = new NumberList(Float64Array);
  const { data } = values;
  let [record, start] = [0, 0];
  await pacedLoop(context, values.length, (at) => {
    while (at === starts.data[record]) [record, start] = [record + 1, at];
    if (data[at] === -1) start = at + 1;
    if (at < start + 2) return;
    const isOdd = (at - start) & 1;
    corners.push3(data[at - 2 + isOdd], data[at - 1 - isOdd], data[at]);
  });
  return { corners: corners.values, starts: new Uint32Array(corners.length / 3 + 1).map((_, i) => i * 3) };
}

class Faces {
  private readonly polygons: Polygons;
  private readonly byTexture = new Map<number, NumberList<Uint32Array>>();
  /** Between the file's normals and their faces, summed over the corners. NaN once a corner has no normal. */
  private cosines = 0;
  private cornerCount = 0;

  constructor(
    private readonly context: LoadContext,
    private readonly vertices: Vertices,
    private readonly lists: FaceLists,
  ) {
    this.polygons = new Polygons(vertices.positions, lists.corners, lists.starts, 1);
  }

  async toSurfaces(): Promise<Surface[]> {
    const { context } = this;
    await pacedLoop(context, this.lists.starts.length - 1, (face) => this.inspect(face));
    const surfaces: Surface[] = [];
    for (const [texture, faces] of this.byTexture)
      surfaces.push({ texture, arrays: await this.toArrays(faces.values) });
    return surfaces;
  }

  private inspect(face: number): void {
    const { corners, starts, textureNumbers } = this.lists;
    const { normals } = this.vertices;
    const [start, end] = [starts[face], starts[face + 1]];
    if (end - start < 3) return this.context.warn("faces that have fewer than 3 vertices are left out");
    for (let at = start; at < end; at++) this.vertices.check(corners[at], "face", face);
    const normal = this.polygons.inspect(face);
    for (let at = start; normals && at < end; at++) {
      const i = corners[at] * 3;
      const hasNormal = normals[i] !== 0 || normals[i + 1] !== 0 || normals[i + 2] !== 0;
      const cosine = normals[i] * normal[0] + normals[i + 1] * normal[1] + normals[i + 2] * normal[2];
      // A scan's faces of no area often have no normals, and do not show.
      if (!hasNormal && (normal[0] || normal[1] || normal[2])) this.cosines = NaN;
      this.cosines += cosine;
      this.cornerCount++;
    }
    const texture = textureNumbers?.[face] ?? 0;
    if (!this.byTexture.has(texture)) {
      this.context.limit("nodes", this.byTexture.set(texture, new NumberList(Uint32Array)).size);
    }
    this.byTexture.get(texture)?.push(face);
  }

  private async toArrays(faces: Uint32Array): Promise<PlyArrays> {
    const { context, vertices } = this;
    const { corners, starts, copyColor, texcoords } = this.lists;
    // Faces share a vertex unless they each bring something of their own to it.
    const isShared = !copyColor && !texcoords && this.byTexture.size === 1;
    const copies = new Int32Array(isShared ? vertices.count : 0).fill(-1);
    const sources = new NumberList(Uint32Array);
    const indices = new NumberList(Uint32Array, faces.length * 3);
    const ring: number[] = [];
    await pacedLoop(context, faces.length, (i) => {
      let count = 0;
      for (let at = starts[faces[i]]; at < starts[faces[i] + 1]; at++) {
        const source = corners[at];
        const isNew = !isShared || copies[source] < 0;
        if (isNew && isShared) copies[source] = sources.length;
        ring[count++] = isNew ? sources.length : copies[source];
        if (isNew) sources.push(source);
      }
      this.polygons.triangulate(faces[i], ring, count, indices);
    });
    const cosine = this.cosines / this.cornerCount;
    const normalSign = Math.abs(cosine) >= LEAST_COSINE ? Math.sign(cosine) : 0;
    const arrays = await vertices.toArrays(sources.values, indices.values, normalSign);
    if (!isShared) await this.addFaceValues(faces, sources.length, arrays);
    return arrays;
  }

  /** Where each corner has a vertex of its own. */
  private async addFaceValues(faces: Uint32Array, vertexCount: number, arrays: PlyArrays): Promise<void> {
    const { starts, copyColor, texcoords } = this.lists;
    // With both, a face's colour is only the mean of its vertices'.
    const colors = copyColor && !arrays.colors ? (arrays.colors = new Float32Array(vertexCount * 4)) : undefined;
    const uv = texcoords && (arrays.uv ??= new Float32Array(vertexCount * 2));
    let vertex = 0;
    await pacedLoop(this.context, faces.length, (i) => {
      const face = faces[i];
      const count = starts[face + 1] - starts[face];
      if (colors) for (let corner = 0; corner < count; corner++) copyColor?.(face, colors, vertex + corner);
      if (uv) {
        const given = texcoords.values.data.subarray(texcoords.starts.data[face], texcoords.starts.data[face + 1]);
        if (given.length === count * 2) given.forEach((value, j) => (uv[vertex * 2 + j] = floatOrZero(value)));
      }
      vertex += count;
    });
  }
}
