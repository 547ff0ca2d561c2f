import type { PlacedGeometry } from "web-ifc";
import { TripleIndex } from "../../parts/triple-index";
import { messageOf } from "../../transfer";
import type { Batch, Piece, Product, ShapeData } from "../types";
import { type IfcFile, free } from "./ifc-file";

/** Milliseconds of work in a batch: short enough for parts to show as they come. */
const BATCH_TIME = 40;

/** web-ifc gives a position and a normal. */
const VERTEX_FLOATS = 6;

/** Drops web-ifc's normals, which are those of the faces, and joins the vertices that only they kept apart. */
function weld(vertices: Float32Array, corners: Uint32Array): ShapeData | null {
  const points = new TripleIndex(vertices.length / VERTEX_FLOATS);
  const indices = new Uint32Array(corners.length);
  for (let i = 0; i < corners.length; i++) {
    const at = corners[i] * VERTEX_FLOATS;
    if (!Number.isFinite(vertices[at] + vertices[at + 1] + vertices[at + 2])) return null;
    indices[i] = points.indexOf(vertices[at], vertices[at + 1], vertices[at + 2]);
  }
  return { positions: new Float32Array(points.triples.values), indices };
}

/** Two counts and 64 bits of hash, so that shapes can be told apart without keeping them. */
function fingerprint({ positions, indices }: ShapeData): string {
  let [first, second] = [1, 2];
  for (const words of [new Uint32Array(positions.buffer), indices]) {
    for (let i = 0; i < words.length; i++) {
      first = Math.imul(first ^ words[i], 0x9e3779b1);
      first ^= first >>> 15;
      second = Math.imul(second + words[i], 0x85ebca6b);
      second ^= second >>> 13;
    }
  }
  return `${positions.length} ${indices.length} ${first} ${second}`;
}

/** Works out the pieces of products, a batch at a time. Equal shapes are sent once, be they mapped or merely alike. */
export class Tessellator {
  private readonly shapeNumbers = new Map<string, number>();
  private done = 0;
  private faultCount = 0;
  private firstFault = "";

  constructor(
    private readonly file: IfcFile,
    private readonly products: Product[],
  ) {}

  get warnings(): string[] {
    const count = this.faultCount === 1 ? "1 object" : `${this.faultCount} objects`;
    return this.faultCount > 0 ? [`${count} may lack some faces, such as ${this.firstFault}`] : [];
  }

  next(): Batch {
    const products: Product[] = [];
    const shapes: ShapeData[] = [];
    for (const end = performance.now() + BATCH_TIME; this.done < this.products.length;) {
      const product = this.products[this.done++];
      products.push({ ...product, pieces: product.entityType === "IfcProject" ? [] : this.piecesOf(product, shapes) });
      if (performance.now() > end) break;
    }
    return { products, shapes, done: this.done };
  }

  private piecesOf({ line, entityType, name }: Product, shapes: ShapeData[]): Piece[] {
    const { api, id, complaints } = this.file;
    const subject = `${entityType} #${line} "${name}"`;
    const pieces: Piece[] = [];
    complaints.length = 0;
    try {
      // The geometry is there only during the callback.
      api.StreamMeshes(id, [line], ({ geometries }) => {
        for (let i = 0; i < geometries.size(); i++) {
          const piece = this.toPiece(geometries.get(i), shapes);
          if (piece) pieces.push(piece);
        }
        free(geometries);
      });
    } catch (error) {
      throw new Error(`the shape of ${subject} cannot be built (${messageOf(error)}); the file is damaged`, {
        cause: error,
      });
    }
    if (complaints.length > 0 && this.faultCount++ === 0) this.firstFault = `${subject} (${complaints[0]})`;
    return pieces;
  }

  private toPiece(placed: PlacedGeometry, shapes: ShapeData[]): Piece | null {
    const { api, id, complaints } = this.file;
    const geometry = api.GetGeometry(id, placed.geometryExpressID);
    const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
    const corners = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
    free(geometry);
    if (corners.length === 0) return null;
    const { flatTransformation: matrix, color, hasColor } = placed;
    const shape = matrix.every(Number.isFinite) ? weld(vertices, corners) : null;
    if (!shape) {
      complaints.push("a coordinate is not a finite number");
      return null;
    }
    const key = fingerprint(shape);
    if (!this.shapeNumbers.has(key)) {
      this.shapeNumbers.set(key, this.shapeNumbers.size);
      shapes.push(shape);
    }
    const rgba = [color.x, color.y, color.z, color.w] as const;
    return {
      shape: this.shapeNumbers.get(key) as number,
      matrix,
      color: hasColor && rgba.every(Number.isFinite) ? rgba : null,
    };
  }
}
