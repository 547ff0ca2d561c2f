import { refuse, toFinite, toName } from "../../animation/key-values";
import { isList } from "../../component/kinds";
import { type AnyGeometry, Geometry } from "../../geometry/geometry";
import type { Material } from "../../materials/material";
import { eulerToQuaternion, vec3ApplyQuaternion } from "../../math/compose";
import { conjugateQuaternion } from "../../math/rotation";
import { cross3Vec3, subVec3 } from "../../math/vector";
import { Mesh } from "../../objects/mesh";
import { SceneObject } from "../../objects/scene-object";
import { COMPONENTS } from "../../store/shape";
import { get } from "./get";
import { AXES, type Face, PROJECT, PROJECTIONS, type ProjectionName, type UV } from "./uv-projections";

export interface UVMapperConfig {
  /** "planar" by default. */
  projectionMode?: ProjectionName | number;
  /** The axis that a plane faces, or that a cylinder or sphere turns about. "x" by default. */
  projectionAxis?: (typeof AXES)[number] | number;
  /** The extent of one copy of the image along each axis. */
  scale?: ArrayLike<number>;
  center?: ArrayLike<number>;
  /** Euler angles, in degrees. */
  rotation?: ArrayLike<number>;
  /** The copies around a cylinder or sphere. */
  wrapW?: number;
  /** The copies from pole to pole of a sphere. */
  wrapH?: number;
}

function toTriple(name: string, value: unknown): number[] {
  if (!isList(value)) refuse(`A UVMapper's ${name}`, "3 numbers", value);
  return [0, 1, 2].map((i) => toFinite(`Each of a UVMapper's ${name}`, value[i]));
}

/** Gives meshes texture coordinates, by projecting an image onto their geometry. */
export class UVMapper {
  readonly projectionMode: ProjectionName;
  readonly projectionAxis: (typeof AXES)[number];
  readonly scale: number[];
  readonly center: number[];
  readonly rotation: number[];
  readonly wrapW: number;
  readonly wrapH: number;

  constructor(definition?: UVMapperConfig | string) {
    const cfg = (get(definition) ?? {}) as UVMapperConfig;
    this.projectionMode = toName("A UVMapper's projectionMode", PROJECTIONS, cfg.projectionMode ?? "planar");
    this.projectionAxis = toName("A UVMapper's projectionAxis", AXES, cfg.projectionAxis ?? "x");
    this.scale = toTriple("scale", cfg.scale ?? [1, 1, 1]);
    this.center = toTriple("center", cfg.center ?? [0, 0, 0]);
    this.rotation = toTriple("rotation", cfg.rotation ?? [0, 0, 0]);
    this.wrapW = toFinite("A UVMapper's wrapW", cfg.wrapW ?? 1);
    this.wrapH = toFinite("A UVMapper's wrapH", cfg.wrapH ?? 1);
  }

  /** Maps a geometry, or those of the meshes in an object: all of them, or those that have a material. */
  apply(target: SceneObject | AnyGeometry, material?: Material): this {
    const geometries = new Set<AnyGeometry>();
    if (target instanceof Geometry) geometries.add(target);
    else if (!(target instanceof SceneObject)) refuse("A UVMapper's target", "an object or a geometry", target);
    else {
      // Brings a Landscape's tiles up to date with its heights.
      target.scene._hierarchy.flush();
      target._walk((mesh) => {
        if (mesh instanceof Mesh && (!material || mesh.material === material)) geometries.add(mesh.geometry);
      });
    }
    for (const geometry of geometries) this.map(geometry);
    return this;
  }

  private map(geometry: AnyGeometry): void {
    const { positions, _shape: shape } = geometry;
    if (this.projectionMode === "uv" || !positions || shape.topology !== "triangles") return;
    const project = PROJECT[this.projectionMode];
    const wrapping = { ...this, axis: AXES.indexOf(this.projectionAxis) };
    const turnBack = conjugateQuaternion(eulerToQuaternion(this.rotation));
    const points = Array.from({ length: shape.vertexCount }, (_, vertex) => {
      const offset = subVec3(positions.slice(vertex * 3, vertex * 3 + 3), this.center);
      return vec3ApplyQuaternion(turnBack, offset, [0, 0, 0]);
    });
    const cornerUvs: UV[] = [];
    for (let at = 0; at < shape.indices.length; at += 3) {
      cornerUvs.push(...project(faceOf([0, 1, 2].map((corner) => points[shape.indices[at + corner]])), wrapping));
    }
    setCornerUvs(geometry, cornerUvs);
  }
}

function faceOf(corners: number[][]): Face {
  const [first, second] = [1, 2].map((corner) => subVec3(corners[corner], corners[0], [0, 0, 0]));
  return { corners, normal: cross3Vec3(first, second, [0, 0, 0]) };
}

/** A vertex whose triangles disagree on its coordinates, as they do along a seam, is doubled. */
function setCornerUvs(geometry: AnyGeometry, cornerUvs: UV[]): void {
  const { vertexCount, indices: given } = geometry._shape;
  /** For each vertex: the old one that it is a copy of, its coordinates, and the next copy of the same. */
  const sources = Array.from({ length: vertexCount }, (_, vertex) => vertex);
  const uvs: UV[] = [];
  const nextCopy: number[] = [];
  const indices = given.map((source, corner) => {
    const [u, v] = cornerUvs[corner];
    for (let vertex = source; ; vertex = nextCopy[vertex] ??= sources.push(source) - 1) {
      const held = (uvs[vertex] ??= [u, v]);
      if (Math.abs(held[0] - u) + Math.abs(held[1] - v) < 1e-6) return vertex;
    }
  });
  const [positions, normals, uv2, colors] = (["positions", "normals", "uv2", "colors"] as const).map((name) => {
    const [values, size] = [geometry[name], COMPONENTS[name]];
    return (
      values &&
      new Float64Array(sources.length * size).map((_, i) => values[sources[(i / size) | 0] * size + (i % size)])
    );
  });
  const uv = sources.flatMap((_, vertex) => uvs[vertex] ?? [0, 0]);
  geometry.setArrays({ positions, normals, uv, uv2, colors, indices });
}
