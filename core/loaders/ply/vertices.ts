import type { GeometryArrays } from "../../geometry/geometry-arrays";
import type { LoadContext } from "../load-context";
import { normalizeAt } from "../parts/corners";
import { NumberList } from "../parts/number-list";
import { pacedLoop } from "../parts/paced-loop";
import { LARGEST_NUMBER, floatOrZero } from "../parts/scanner";
import { type CopyColor, colorsOf } from "./colors";
import type { Table } from "./tables";

/** Arrays that can still be written to. */
export interface PlyArrays extends GeometryArrays {
  normals?: Float32Array;
  uv?: Float32Array;
  colors?: Float32Array;
}

/** The "vertex" element of a file. */
export class Vertices {
  private constructor(
    private readonly context: LoadContext,
    private readonly table: Table,
    readonly positions: Float64Array,
    /** Each is one long, or zero. */
    readonly normals: Float32Array | undefined,
    private readonly copyColor: CopyColor | undefined,
  ) {}

  static async of(context: LoadContext, table: Table | undefined): Promise<Vertices> {
    if (!table) throw new Error("the file holds no vertices");
    const axes = table.values("x", "y", "z");
    if (!axes) throw new Error('its vertices lack one of the properties "x", "y" and "z"');
    const directions = table.values("nx", "ny", "nz");
    const positions = new Float64Array(table.count * 3);
    const normals = directions && new Float32Array(table.count * 3);
    await pacedLoop(context, table.count, (vertex) => {
      for (let i = 0; i < 3; i++) positions[vertex * 3 + i] = axes[i][vertex];
      if (!normals) return;
      for (let i = 0; i < 3; i++) normals[vertex * 3 + i] = directions[i][vertex];
      normalizeAt(normals, vertex * 3);
    });
    return new Vertices(context, table, positions, normals, await colorsOf(context, table));
  }

  get count(): number {
    return this.table.count;
  }

  /** Throws unless a face or an edge can use the vertex. */
  check(vertex: number, user: string, record: number): void {
    if (vertex >>> 0 !== vertex || vertex >= this.count) {
      throw new Error(`${user} ${record} uses vertex ${vertex}, which is out of range: there are ${this.count}`);
    }
    if (!this.isFinite(vertex))
      throw new Error(`${user} ${record} uses vertex ${vertex}, whose position is not a number`);
  }

  /** All of them, as a point cloud. */
  async toPoints(): Promise<PlyArrays> {
    const sources = new NumberList(Uint32Array, this.count);
    await pacedLoop(this.context, this.count, (vertex) => this.isFinite(vertex) && sources.push(vertex));
    if (sources.length === 0) throw new Error("none of its points has a position that is a number");
    const lost = this.count - sources.length;
    if (lost > 0) this.context.warn(`${lost} of its points have no position, and are left out`);
    const indices = sources.values.map((_, i) => i);
    return { primitive: "points", ...(await this.toArrays(sources.values, indices)) };
  }

  /**
   * @param sources For each vertex of the result, the file's that it is a copy of.
   * @param normalSign 1 for the file's normals, -1 for their opposites, and 0 for none.
   */
  async toArrays(sources: Uint32Array, indices: Uint32Array, normalSign = 0): Promise<PlyArrays> {
    const { context, copyColor, normals: given } = this;
    const count = sources.length;
    context.reserveGeometry(count, indices.length);
    const coordinates = this.table.values("u", "v");
    const positions = new Float64Array(count * 3);
    const normals = given && normalSign !== 0 ? new Float32Array(count * 3) : undefined;
    const uv = coordinates && new Float32Array(count * 2);
    const colors = copyColor && new Float32Array(count * 4);
    await pacedLoop(context, count, (vertex) => {
      const source = sources[vertex];
      for (let i = 0; i < 3; i++) {
        positions[vertex * 3 + i] = this.positions[source * 3 + i];
        if (given && normals) normals[vertex * 3 + i] = given[source * 3 + i] * normalSign;
        if (uv && i < 2) uv[vertex * 2 + i] = floatOrZero(coordinates[i][source]);
      }
      if (colors) copyColor(source, colors, vertex);
    });
    return { positions, normals, uv, colors, indices };
  }

  private isFinite(vertex: number): boolean {
    const { positions } = this;
    const at = vertex * 3;
    return Math.abs(positions[at]) + Math.abs(positions[at + 1]) + Math.abs(positions[at + 2]) < LARGEST_NUMBER;
  }
}
