import type { Component } from "../component/component";
import { mulMat4 } from "../math/matrix";
import { toMatrix } from "./local-transform";
import type { Scene } from "../scene/scene";
import type { SceneObject } from "./scene-object";

/** Carries moves down a scene's tree to the store, lazily: each moved subtree is visited once, when somebody asks. */
export class Hierarchy {
  /** Whether any object has had a `boundary` subscriber. Until then, moves need not look for one. */
  isWatched = false;
  private stale: SceneObject[] = [];
  /** The world matrices of objects that have children. Leaves, which are most, keep none. */
  private readonly worldMatrices = new Map<SceneObject, Float64Array>();
  /** Those that have fired `boundary` in this task, and whether they owe another. */
  private readonly announced = new Map<Component, boolean>();
  private readonly scratch = new Float64Array(16);

  constructor(private readonly scene: Scene) {}

  add(object: SceneObject): void {
    this.markStale(object);
    this.announceAbove(object, false, false);
  }

  remove(object: SceneObject): void {
    this.worldMatrices.delete(object);
    this.announceAbove(object, false, false);
  }

  move(object: SceneObject): void {
    this.markStale(object);
    if (this.isWatched) object._walkMade((below) => below._events?.emit("boundary", undefined));
    this.announceAbove(object);
  }

  /**
   * Fires `boundary` on an object's ancestors and the scene. Their boundaries are costly to work out, so each fires
   * once at once, and once more for all the other changes of the same task.
   */
  announceAbove(object: SceneObject, inclusive = false, atOnce = true): void {
    if (this.isWatched) {
      for (let above = inclusive ? object : object._parent; above; above = above._parent) this.announce(above, atOnce);
    }
    this.announce(this.scene, atOnce);
  }

  /** Brings the store up to date. */
  flush(): void {
    if (this.stale.length === 0) return;
    const { stale } = this;
    this.stale = [];
    for (const object of stale) {
      if (!object._stale || object.destroyed) continue;
      let top = object;
      for (let above = object._parent; above; above = above._parent) if (above._stale) top = above;
      top._walkMade(this.settle);
    }
  }

  worldMatrixOf(object: SceneObject): Float64Array {
    this.flush();
    return this.compute(object, new Float64Array(16));
  }

  private readonly settle = (object: SceneObject): void => {
    object._stale = false;
    const isKept = object._children !== undefined;
    const matrix = isKept ? (this.worldMatrices.get(object) ?? new Float64Array(16)) : this.scratch;
    if (isKept) this.worldMatrices.set(object, matrix);
    object._settled(this.compute(object, matrix));
  };

  private compute(object: SceneObject, matrix: Float64Array): Float64Array {
    const { transform, _parent: parent, _basis: basis } = object;
    toMatrix(object._local, matrix);
    if (basis) mulMat4(matrix, basis, matrix);
    if (transform) mulMat4(transform.leafMatrix, matrix, matrix);
    if (!parent) return matrix;
    // A parent has no matrix yet if it was a leaf when it last moved. Its own parent then has one.
    if (!this.worldMatrices.has(parent)) this.worldMatrices.set(parent, this.compute(parent, new Float64Array(16)));
    mulMat4(this.worldMatrices.get(parent) as Float64Array, matrix, matrix);
    return matrix;
  }

  private markStale(object: SceneObject): void {
    if (!object._stale) this.stale.push(object);
    object._stale = true;
    this.scene.store.changed();
  }

  private announce(component: Component, atOnce: boolean): void {
    if (!component.hasSubs("boundary")) return;
    if (this.announced.size === 0) queueMicrotask(() => this.announceOwed());
    const owes = this.announced.has(component) || !atOnce;
    this.announced.set(component, owes);
    if (!owes) component.fire("boundary", undefined, true);
  }

  private announceOwed(): void {
    const owing = [...this.announced].filter(([, owes]) => owes);
    // Cleared afterwards, so that a listener who moves something cannot start an endless round.
    for (const [component] of owing) component.fire("boundary", undefined, true);
    this.announced.clear();
  }
}
