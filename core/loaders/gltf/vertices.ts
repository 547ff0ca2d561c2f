import { type Values, isFinite } from "./accessors";
import type { Asset } from "./asset";
import type { PrimitiveInfo } from "./schema";

/** A primitive's arrays as a decompressor gives them, in place of its accessors' own. */
export interface Unpacked {
  indices?: Values;
  attributes: Map<number, Values>;
}

/** For each vertex, its new index plus one while it is being renumbered. All zeros in between. */
let renumbering = new Uint32Array(1024);

/**
 * The vertices of one primitive. Those that its indices pass over are left out: exporters often give all the
 * primitives of a model one long list, which would otherwise be copied for each and swell its boundary.
 */
export class Vertices {
  readonly indices: Values | undefined;
  readonly positions: Values;
  /** The length that each of its accessors must have. */
  private readonly given: number;
  /** The vertices to keep, when that is not all of them. */
  private kept: Uint32Array | undefined;

  constructor(
    private readonly asset: Asset,
    readonly primitive: PrimitiveInfo,
    private readonly unpacked?: Unpacked,
  ) {
    const { accessors } = asset;
    const position = primitive.attributes.POSITION as number;
    accessors.widthOf(position, "POSITION", 3);
    const all = this.source(position);
    this.given = all.length / 3;
    let indices = unpacked?.indices;
    if (!indices && primitive.indices !== undefined) {
      accessors.widthOf(primitive.indices, "indices", 1);
      indices = accessors.read(primitive.indices);
    }
    this.indices = indices && this.renumber(indices);
    this.positions = this.gather(all, 3);
    if (!isFinite(this.positions)) throw new Error(`accessors[${position}] holds a position that is not finite`);
  }

  get count(): number {
    return this.positions.length / 3;
  }

  /** The values of an accessor for these vertices. Numbers that are not finite become 0, with a warning. */
  read(index: number | undefined, role: string, width: number, otherWidth = width): Values | undefined {
    if (index === undefined) return undefined;
    const found = this.asset.accessors.widthOf(index, role, width, otherWidth);
    const all = this.source(index);
    if (all.length !== this.given * found) {
      throw new Error(`accessors[${index}] (${role}) has ${all.length / found} elements for ${this.given} positions`);
    }
    const values = this.gather(all, found);
    if (isFinite(values)) return values;
    this.asset.context.warn(`some ${role} values are not finite, and were read as 0`);
    return values.map((value) => (Number.isFinite(value) ? value : 0));
  }

  private source(index: number): Values {
    return this.unpacked?.attributes.get(index) ?? this.asset.accessors.read(index);
  }

  private renumber(indices: Values): Values {
    const { given } = this;
    const marks = given <= renumbering.length ? renumbering : new Uint32Array(given);
    // A very long one is not worth holding on to.
    if (given <= 1 << 22) renumbering = marks;
    let used = 0;
    for (let i = 0; i < indices.length; i++) {
      const index = indices[i];
      if (index >>> 0 !== index || index >= given) {
        marks.fill(0);
        const name = `accessors[${this.primitive.indices}]`;
        throw new Error(`${name} holds the index ${index}, which is out of range for ${given} vertices`);
      }
      marks[index] ||= ++used;
    }
    if (used === given) {
      marks.fill(0, 0, given);
      return indices;
    }
    const kept = (this.kept = new Uint32Array(used));
    const renumbered = new Uint32Array(indices.length);
    for (let i = 0; i < indices.length; i++) kept[(renumbered[i] = marks[indices[i]] - 1)] = indices[i];
    for (let i = 0; i < used; i++) marks[kept[i]] = 0;
    return renumbered;
  }

  private gather(all: Values, width: number): Values {
    const { kept } = this;
    if (!kept) return all;
    const values = new Float32Array(kept.length * width);
    for (let i = 0; i < kept.length; i++) {
      for (let k = 0; k < width; k++) values[i * width + k] = all[kept[i] * width + k];
    }
    return values;
  }
}
