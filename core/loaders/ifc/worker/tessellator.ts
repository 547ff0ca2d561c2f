import { IFCBUILDINGELEMENTPROXY, IFCRELVOIDSELEMENT, type PlacedGeometry } from "web-ifc";
import { mat4n, vec3n } from "wgpu-matrix";
import type { Srgba } from "../../parts/surfaces";
import { TripleIndex } from "../../parts/triple-index";
import { messageOf } from "../../transfer";
import type { Batch, Piece, Product, ShapeData } from "../types";
import { linesIn } from "./attributes";
import { ColourMaps } from "./colour-maps";
import type { Faults } from "./faults";
import { type IfcFile, free } from "./ifc-file";
import type { Editor } from "./repairs/editor";
import { windOutwards } from "./winding";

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

/** One item of a product, as web-ifc has built it: in the file's unit, about the centre of its box. */
interface Built {
  item: number;
  /** Null if a coordinate is not a finite number. */
  shape: ShapeData | null;
  matrix: number[];
  color: Srgba | null;
}

/** Works out the pieces of products, a batch at a time. Equal shapes are sent once, be they mapped or merely alike. */
export class Tessellator {
  private readonly file: IfcFile;
  private readonly shapeNumbers = new Map<string, number>();
  private readonly colourMaps: ColourMaps;
  private openings: Map<number, number[]> | undefined;
  private done = 0;

  /** @param metres In the file's unit of length. */
  constructor(
    private readonly editor: Editor,
    private readonly products: Product[],
    private readonly metres: number,
    private readonly faults: Faults,
  ) {
    this.file = editor.file;
    this.colourMaps = new ColourMaps(this.file);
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

  private piecesOf(product: Product, shapes: ShapeData[]): Piece[] {
    const { line, entityType, name } = product;
    const { complaints } = this.file;
    complaints.length = 0;
    try {
      const items = this.build(line);
      this.faults.inspect(product, complaints.splice(0), !items.some(({ shape }) => shape?.indices.length));
      if (items.some(({ shape }) => !shape))
        this.faults.add(product, "lack some faces", "a size is not a finite number");
      const isPainted = items.some(({ item }) => this.colourMaps.of(item)?.isOneColor === false);
      const uncut = isPainted ? this.buildUncut(line) : null;
      return items.flatMap((built) => {
        const whole = uncut?.get(built.item)?.shift() ?? built;
        return built.shape?.indices.length ? this.toPiece(built, built.shape, whole.matrix, shapes) : [];
      });
    } catch (error) {
      const cause = `cannot be built (${messageOf(error)}); the file is damaged`;
      throw new Error(`the shape of ${entityType} #${line} "${name}" ${cause}`, { cause: error });
    }
  }

  private build(line: number): Built[] {
    const { api, id } = this.file;
    const items: Built[] = [];
    // The geometry is there only during the callback. web-ifc is not left to scale it, since it can mistake the unit.
    api.StreamMeshes(
      id,
      [line],
      ({ geometries }) => {
        for (let i = 0; i < geometries.size(); i++) items.push(this.take(geometries.get(i)));
        free(geometries);
      },
      false,
    );
    return items;
  }

  private take({ geometryExpressID: item, flatTransformation: matrix, color, hasColor }: PlacedGeometry): Built {
    const { api, id } = this.file;
    const geometry = api.GetGeometry(id, item);
    const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
    const corners = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
    free(geometry);
    const rgba = [color.x, color.y, color.z, color.w] as const;
    return {
      item,
      shape: corners.length === 0 || matrix.every(Number.isFinite) ? weld(vertices, corners) : null,
      matrix,
      color: hasColor && rgba.every(Number.isFinite) ? rgba : null,
    };
  }

  /** An opening moves the centre of what it cuts. This builds a twin that has none, and lists what it has of each item. */
  private buildUncut(line: number): Map<number, Built[]> | null {
    const { file } = this;
    this.openings ??= file.relate(IFCRELVOIDSELEMENT, "RelatingBuildingElement", "RelatedOpeningElement");
    if (!this.openings.has(line)) return null;
    const [placement, shape] = file.rawAttributes(line).slice(5);
    const twin = this.editor.add(IFCBUILDINGELEMENTPROXY, ...Array(5).fill(null), placement, shape, null, null);
    const byItem = new Map<number, Built[]>();
    for (const built of this.build(linesIn(twin)[0])) {
      if (!byItem.get(built.item)?.push(built)) byItem.set(built.item, [built]);
    }
    return byItem;
  }

  /** @param uncutMatrix Where the item would be placed if no opening had cut it. */
  private toPiece({ item, matrix, color }: Built, shape: ShapeData, uncutMatrix: number[], shapes: ShapeData[]): Piece {
    const { colourMaps, shapeNumbers } = this;
    const map = colourMaps.of(item);
    const isPainted = map?.isOneColor === false;
    const key = fingerprint(shape) + (isPainted ? ` ${item}` : "");
    if (!shapeNumbers.has(key)) {
      shapeNumbers.set(key, shapeNumbers.size);
      windOutwards(shape);
      const toUncut = isPainted && mat4n.multiply(mat4n.inverse(uncutMatrix), matrix);
      shapes.push(toUncut ? colourMaps.paint(item, shape, (point) => vec3n.transformMat4(point, toUncut)) : shape);
    }
    // Colours at the vertices tint the material's.
    const [red, green, blue] = map?.isOneColor ? map.colors[0] : [1, 1, 1];
    return {
      shape: shapeNumbers.get(key) as number,
      matrix: matrix.map((value, i) => (i % 4 === 3 ? value : value * this.metres)),
      color: map ? [red, green, blue, map.opacity ?? color?.[3] ?? 1] : color,
    };
  }
}
