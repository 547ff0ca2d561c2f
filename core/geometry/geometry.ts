import { Component, type ComponentConfig } from "../component/component";
import { InvalidValue } from "../component/kinds";
import { configKeys } from "../component/options";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import { boxCorners } from "../math/bounds";
import type { Numbers } from "../math/types";
import type { Mesh } from "../objects/mesh";
import { COMPONENTS, Shape } from "../store/shape";
import type { VertexArrayName } from "../store/types";
import { type GeometryArrays, type Primitive, checkVertexArray, toShapeArrays } from "./geometry-arrays";

/** What every kind of geometry takes. */
export interface ShapeConfig extends ComponentConfig {
  /** The angle between two faces, in degrees, above which their common edge is drawn. 2 by default. */
  edgeThreshold?: number;
}

export interface GeometryConfig extends ShapeConfig, GeometryArrays {}

/**
 * The shape of a Mesh: vertices, and the triangles, lines or points that they make. Any number of meshes can share one.
 *
 * The arrays are copied. To change one, assign to it; changing what a getter returned has no effect until then.
 * Arrays that are not valid are reported through the scene's `error` event, and leave the geometry as it was.
 *
 * ```ts
 * new Geometry(scene, { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2] });
 * ```
 */
@component("Geometry")
@configKeys("primitive", "indices", "edgeIndices", "edgeThreshold")
export class Geometry<Config extends ShapeConfig = GeometryConfig> extends Component<Config> {
  /** @internal */
  declare _shape: Shape;
  /** A strip, fan or loop as it was given. The shape holds it as a list. */
  declare private _given: { primitive: Primitive; indices: Uint32Array | null } | undefined;
  /** The config of a built-in shape, until its arrays are changed. */
  declare private _options: Draft | undefined;
  /** Arrays that had to be worked out for a getter. */
  declare private _copies: Partial<Record<VertexArrayName, Numbers>> | undefined;

  override init(cfg: Config): void {
    super.init(cfg);
    if (!this._attempt(() => this._build(this._arraysFrom(cfg), cfg.edgeThreshold))) this._build({}, undefined);
    else if (this._isShape) this._options = copyOptions(cfg);
  }

  /** @internal The arrays that a config describes. It may throw an InvalidValue. */
  _arraysFrom(cfg: Config): GeometryArrays {
    return cfg as GeometryArrays;
  }

  /** How the vertices are joined. */
  get primitive(): Primitive {
    return this._given?.primitive ?? this._shape.topology;
  }

  /** The angle between two faces, in degrees, above which their common edge is drawn. */
  get edgeThreshold(): number {
    return this._shape.edgeThreshold;
  }

  get positions(): Numbers | null {
    const shape = this._shape;
    const { origin } = shape;
    if (shape.vertexCount === 0) return null;
    return ((this._copies ??= {}).positions ??= origin
      ? Float64Array.from(shape.positions, (x, i) => x + origin[i % 3])
      : shape.positions);
  }

  set positions(values: ArrayLike<number> | null) {
    this._replace("positions", values);
  }

  get normals(): Numbers | null {
    return this._copyOf("normals");
  }

  set normals(values: ArrayLike<number> | null) {
    this._replace("normals", values);
  }

  /** For a normal map, as in glTF: `x, y, z` and a handedness of 1 or -1. */
  get tangents(): Numbers | null {
    return this._copyOf("tangents");
  }

  set tangents(values: ArrayLike<number> | null) {
    this._replace("tangents", values);
  }

  get uv(): Numbers | null {
    return this._copyOf("uv");
  }

  set uv(values: ArrayLike<number> | null) {
    this._replace("uv", values);
  }

  /** A second set of texture coordinates. */
  get uv2(): Numbers | null {
    return this._copyOf("uv2");
  }

  set uv2(values: ArrayLike<number> | null) {
    this._replace("uv2", values);
  }

  /** Linear RGBA for each vertex. */
  get colors(): Numbers | null {
    return this._copyOf("colors");
  }

  set colors(values: ArrayLike<number> | null) {
    this._replace("colors", values);
  }

  /** Do not change these: use `setArrays`. */
  get indices(): Uint32Array | null {
    if (this._given) return this._given.indices;
    return this._shape.indices.length > 0 ? this._shape.indices : null;
  }

  /** The edges that it was given, as pairs of vertices. Do not change these: use `setArrays`. */
  get edgeIndices(): Uint32Array | null {
    return this._shape.edgeIndices ?? null;
  }

  /** `[xmin, ymin, zmin, xmax, ymax, zmax]` in its own coordinates. */
  get aabb(): Float64Array {
    const { bounds, origin } = this._shape;
    return Float64Array.from(bounds, (x, i) => x + (origin?.[i % 3] ?? 0));
  }

  /** The eight corners of `aabb`, each as `x, y, z, 1`. */
  get obb(): Float64Array {
    return boxCorners(this.aabb);
  }

  /** Replaces all the arrays at once, with any number of vertices. */
  setArrays(arrays: GeometryArrays): void {
    const previous = this._shape;
    if (this.destroyed || !this._attempt(() => this._build(arrays, previous.edgeThreshold))) return;
    for (const mesh of this.scene.store.ownersOf(previous) as Mesh[]) mesh._reshape();
    for (const name of [...Object.keys(COMPONENTS), "indices"]) this._announce(name);
    this.fire("boundary", undefined, true);
  }

  /** Overwrites a run of vertices in one array. Only that run of a large geometry is sent to the GPU again. */
  update(name: VertexArrayName, values: ArrayLike<number>, firstVertex = 0): void {
    const count = Math.floor(values.length / COMPONENTS[name]);
    const shape = this._shape;
    this._attempt(() => {
      if (!shape[name]) throw new InvalidValue(`has no ${name} to update`);
      if (!(firstVertex >>> 0 === firstVertex && firstVertex + count <= shape.vertexCount)) {
        throw new InvalidValue(`${count} ${name} from vertex ${firstVertex} do not fit in ${shape.vertexCount}`);
      }
      this.scene.store.updateShape(shape, name, checkVertexArray(name, values, count), firstVertex);
      if (this._copies) this._copies[name] = undefined;
      if (this._options) this._options = undefined;
      this._announce(name);
      if (name !== "positions") return;
      for (const mesh of this.scene.store.ownersOf(shape) as Mesh[]) mesh._moved();
      this.fire("boundary", undefined, true);
    });
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    if (this._options) {
      const { components: _components, owner: _owner, after: _after, version: _version, ...options } = this._options;
      return void Object.assign(draft, options, { ...draft });
    }
    const { primitive, positions, indices, edgeThreshold } = this;
    const { normals, tangents, uv, uv2, colors } = this._shape;
    Object.assign(draft, { primitive, positions, normals, tangents, uv, uv2, colors, indices, edgeThreshold });
    if (this.edgeIndices) draft.edgeIndices = this.edgeIndices;
    if (this._isShape) draft.type = "xeogl.Geometry";
  }

  /** Whether its class works out its arrays. */
  private get _isShape(): boolean {
    return this._arraysFrom !== Geometry.prototype._arraysFrom;
  }

  /** @internal */
  override _dispose(): void {
    if (this._shape.rowCount === 0) return;
    for (const mesh of this.scene.store.ownersOf(this._shape) as Mesh[]) mesh.geometry = null;
  }

  /** Other shapes may share the store's array, so a caller who changes it must not get that one. */
  private _copyOf(name: VertexArrayName): Numbers | null {
    const values = this._shape[name];
    return values && ((this._copies ??= {})[name] ??= values.slice());
  }

  private _replace(name: VertexArrayName, values: ArrayLike<number> | null): void {
    if (values && values.length === this._shape[name]?.length) return this.update(name, values);
    const { primitive, positions, normals, tangents, uv, uv2, colors, edgeIndices } = this;
    // Indices that only count the vertices were not given, and follow a new number of them.
    const indices = this.indices?.every((index, i) => index === i) ? null : this.indices;
    this.setArrays({ primitive, positions, normals, tangents, uv, uv2, colors, indices, edgeIndices, [name]: values });
  }

  private _build(arrays: GeometryArrays, edgeThreshold: number | undefined): void {
    if (edgeThreshold !== undefined && !(edgeThreshold >= 0)) {
      throw new InvalidValue(`edgeThreshold must be an angle in degrees, not ${edgeThreshold}`);
    }
    this._shape = new Shape(this.scene.store.arena, toShapeArrays(arrays, edgeThreshold));
    const { primitive = "triangles", indices } = arrays;
    if (primitive !== this._shape.topology) {
      this._given = { primitive, indices: indices ? Uint32Array.from(indices) : null };
    } else if (this._given) {
      this._given = undefined;
    }
    if (this._copies) this._copies = undefined;
    if (this._options) this._options = undefined;
  }

  private _attempt(change: () => void): boolean {
    try {
      change();
      return true;
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      this.error(error.message);
      return false;
    }
  }
}

/** A caller may use one config, and one vector, for many shapes. */
function copyOptions(cfg: object): Draft {
  const options: Draft = { ...cfg };
  if (options.center) options.center = Array.from(options.center as Numbers);
  if (options.origin) options.origin = Array.from(options.origin as Numbers);
  return options;
}

/** A geometry of any kind. */
export type AnyGeometry = Geometry<ShapeConfig>;
