import { Component } from "../component/component";
import { checkNumbers } from "../component/kinds";
import { type Given, check, reference } from "../component/property";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import { boxCorners } from "../math/bounds";
import type { Numbers } from "../math/types";
import type { Vector } from "../store/types";
import { Geometry, type ShapeConfig } from "./geometry";
import type { GeometryArrays } from "./geometry-arrays";

export interface BoundaryGeometryConfig extends ShapeConfig {
  target?: Given<Component> | null;
}

export interface AABBGeometryConfig extends BoundaryGeometryConfig {
  targetAABB?: Numbers;
}

export interface OBBGeometryConfig extends BoundaryGeometryConfig {
  targetOBB?: Numbers;
}

const EDGES = [0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 7, 7, 4, 0, 4, 1, 5, 2, 6, 3, 7];

/** Drops each corner's fourth number. The boundary of nothing is not finite, and shrinks to a point. */
function toPositions(corners: Vector): number[] {
  const positions = Array.from(corners).filter((_, i) => i % 4 < 3 && i < 32);
  return positions.every(Number.isFinite) ? positions : positions.fill(0);
}

/** The twelve edges of a box, which can follow the boundary of another component. */
export abstract class BoundaryGeometry<Config extends BoundaryGeometryConfig> extends Geometry<Config> {
  /** What it follows: a Mesh, Group, Model or Scene, or anything else that has a boundary and fires `boundary`. */
  @reference(() => Component) declare target: Component | null;

  declare private _unfollow: (() => void) | undefined;

  override init(cfg: Config): void {
    super.init(cfg);
    this._changed("target");
  }

  /** @internal */
  override _arraysFrom(): GeometryArrays {
    return { primitive: "lines", positions: toPositions(boxCorners([-1, -1, -1, 1, 1, 1])), indices: EDGES };
  }

  /** @internal Eight corners as `x, y, z, 1`, or undefined when the target has no such boundary. */
  abstract _cornersOf(target: { aabb?: Vector; obb?: Vector }): Vector | undefined;

  /** @internal */
  override _changed(name: string): void {
    if (name !== "target") return;
    this._unfollow?.();
    const { target } = this;
    if (!target) return;
    if (!this._cornersOf(target as object)) {
      this.target = null;
      return this.error(`target is a ${target.type}, which has no such boundary`);
    }
    const follow = (): void => this._moveTo(this._cornersOf(target as object) as Vector);
    const subscription = target.on("boundary", follow);
    this._unfollow = () => target.off(subscription);
    follow();
  }

  /** @internal Shows a box that was given outright, and stops following. */
  _fix(name: string, value: Numbers | undefined, length: 6 | 32): void {
    const box = value && check(this, name, (given) => checkNumbers(given, length), value);
    if (!box) return;
    this.target = null;
    this._moveTo(length === 6 ? boxCorners(box) : box);
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    if (this.target) return;
    if (this instanceof AABBGeometry) draft.targetAABB = this.aabb;
    else draft.targetOBB = Array.from(this.positions ?? []).flatMap((x, i) => (i % 3 < 2 ? x : [x, 1]));
  }

  /** @internal */
  override _dispose(): void {
    this._unfollow?.();
    super._dispose();
  }

  private _moveTo(corners: Vector): void {
    const positions = toPositions(corners);
    const current = this.positions ?? [];
    // A mesh that shows this box may be part of the target, and must not push it outwards by rounding for ever.
    const tolerance = 1e-6 * Math.hypot(...[0, 1, 2].map((axis) => positions[18 + axis] - positions[axis]));
    if (positions.every((x, i) => Math.abs(x - current[i]) <= tolerance)) return;
    this.setArrays({ primitive: "lines", positions, indices: EDGES });
  }
}

/**
 * The edges of an axis-aligned box in world space. Make the Mesh that shows it not `collidable`.
 *
 * ```ts
 * new Mesh(scene, { geometry: new AABBGeometry(scene, { target: pump }), collidable: false });
 * ```
 */
@component("AABBGeometry")
export class AABBGeometry extends BoundaryGeometry<AABBGeometryConfig> {
  override init(cfg: AABBGeometryConfig): void {
    super.init(cfg);
    if (!this.target) this.targetAABB = cfg.targetAABB;
  }

  /** Shows `[xmin, ymin, zmin, xmax, ymax, zmax]` in place of a `target`. */
  set targetAABB(aabb: Numbers | undefined) {
    this._fix("targetAABB", aabb, 6);
  }

  /** @internal */
  _cornersOf({ aabb }: { aabb?: Vector }): Vector | undefined {
    return aabb && boxCorners(aabb);
  }
}

/**
 * The edges of an oriented box in world space. Make the Mesh that shows it not `collidable`.
 *
 * ```ts
 * new Mesh(scene, { geometry: new OBBGeometry(scene, { target: pump }), collidable: false });
 * ```
 */
@component("OBBGeometry")
export class OBBGeometry extends BoundaryGeometry<OBBGeometryConfig> {
  override init(cfg: OBBGeometryConfig): void {
    super.init(cfg);
    if (!this.target) this.targetOBB = cfg.targetOBB;
  }

  /** Shows eight corners, each as `x, y, z, 1`, in place of a `target`. */
  set targetOBB(obb: Numbers | undefined) {
    this._fix("targetOBB", obb, 32);
  }

  /** @internal */
  _cornersOf(target: { aabb?: Vector; obb?: Vector }): Vector | undefined {
    return target.obb ?? (target.aabb && boxCorners(target.aabb));
  }
}
