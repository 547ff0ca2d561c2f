import { Component, type ComponentConfig } from "../component/component";
import { boolean, mat4 } from "../component/kinds";
import { type Given, property, reference } from "../component/property";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import { identityMat4, mulMat4, normalMat4 } from "../math/matrix";
import type { Numbers } from "../math/types";

export interface TransformConfig extends ComponentConfig {
  matrix?: Numbers;
  parent?: Given<Transform, TransformConfig> | null;
  postMultiply?: boolean;
}

/**
 * A matrix in a chain. What is attached to it is transformed by it, then by its parent, and so on up to the root.
 * It fires `updated` whenever `leafMatrix` changes.
 *
 * ```ts
 * const spin = new Rotate(scene, { xyz: [0, 1, 0], angle: 30 });
 * new Mesh(scene, { transform: new Translate(scene, { parent: spin, xyz: [5, 0, 0] }) });
 * ```
 */
@component("Transform")
export class Transform<Config extends TransformConfig = TransformConfig> extends Component<Config> {
  /** Its own matrix, column-major. A subclass computes it from its other properties. */
  @property(mat4, [...identityMat4()]) declare matrix: Numbers;
  /** The next transform up the chain. */
  @reference(() => Transform) declare parent: Transform | null;
  /** Whether its parent applies after it, as usual, or before it. */
  @property(boolean, true) declare postMultiply: boolean;

  declare private _leaf: Float64Array | undefined;
  declare private _soundParent: Transform | null;

  override init(cfg: Config): void {
    super.init(cfg);
    this._changed("parent");
    this._refresh();
  }

  /** The product of all matrices from here up to the root. */
  get leafMatrix(): Float64Array {
    if (!this._leaf) {
      const leaf = new Float64Array(this.matrix);
      const above = this.parent?.leafMatrix;
      this._leaf = !above ? leaf : this.postMultiply ? mulMat4(above, leaf, leaf) : mulMat4(leaf, above, leaf);
    }
    return this._leaf;
  }

  /** What `matrix` does to normals. */
  get normalMatrix(): Float64Array {
    return normalMat4(this.matrix);
  }

  /** What `leafMatrix` does to normals. */
  get leafNormalMatrix(): Float64Array {
    return normalMat4(this.leafMatrix);
  }

  /** @internal The matrix that a subclass's properties describe. */
  _compute(): Float64Array | null {
    return null;
  }

  /** @internal */
  _refresh(): void {
    const matrix = this._compute();
    // Planes are set one at a time and may meet on the way. The last sound matrix holds until they part.
    if (matrix?.every(Number.isFinite)) this.matrix = matrix;
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    if (this._compute()) draft.matrix = null;
  }

  /** @internal */
  override _changed(name: string): void {
    if (name !== "matrix" && name !== "parent" && name !== "postMultiply") return this._refresh();
    if (name === "parent" && this._refuseCycle()) return;
    this._leaf = undefined;
    this._notifyDependents();
    this.fire("updated", true, true);
  }

  private _refuseCycle(): boolean {
    const { parent } = this;
    let ancestor = parent;
    while (ancestor && ancestor !== this) ancestor = ancestor.parent;
    if (ancestor) {
      this.parent = this._soundParent;
      this.error(`parent cannot be "${parent?.id}": that would make this transform its own ancestor`);
    }
    this._soundParent = this.parent;
    return ancestor !== null;
  }
}
