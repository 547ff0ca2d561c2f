import { Component, type ComponentConfig } from "../component/component";
import { boolean, vec3 } from "../component/kinds";
import { type Given, property, reference } from "../component/property";
import { component } from "../component/registry";
import { AABBGeometry } from "../geometry/boundary-geometry";
import type { PhongMaterial } from "../materials/phong-material";
import type { Numbers } from "../math/types";
import type { Mesh } from "../objects/mesh";
import { guideMesh } from "./guide-mesh";

export interface AABBHelperConfig extends ComponentConfig {
  target?: Given<Component> | null;
  color?: Numbers | null;
  visible?: boolean;
}

/**
 * Draws the axis-aligned box around something, and follows it.
 *
 * ```ts
 * new AABBHelper(scene, { target: pump, color: [1, 0.5, 0] });
 * ```
 */
@component("AABBHelper")
export class AABBHelper extends Component<AABBHelperConfig> {
  /** A Mesh, Group, Model or Scene. Without one, nothing shows. */
  @reference(() => Component) declare target: Component | null;
  /** Green when it is null. */
  @property(vec3, null) declare color: Numbers | null;
  @property(boolean, true) declare visible: boolean;

  declare private _box: AABBGeometry;
  declare private _mesh: Mesh;

  override init(cfg: AABBHelperConfig): void {
    super.init(cfg);
    this._box = new AABBGeometry(this);
    this._mesh = guideMesh(this, this._box, { lineWidth: 4 });
    this._changed("target");
  }

  /** @internal */
  override _changed(name: string): void {
    if (name === "target") this._box.target = this.target;
    (this._mesh.material as PhongMaterial).diffuse = this.color ?? [0, 1, 0];
    this._mesh.visible = this.visible && this._box.target !== null;
  }
}
