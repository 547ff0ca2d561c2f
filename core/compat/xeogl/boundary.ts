import { Component, type ComponentConfig } from "../../component/component";
import { type Given, reference } from "../../component/property";
import { component } from "../../component/registry";
import { OBB3ToSphere3 } from "../../math/boundaries";
import { boxCenter, boxCorners, emptyBox } from "../../math/bounds";

export type Bounded = Component & { aabb?: Float64Array; obb?: Float64Array };

/** The `worldBoundary` or `localBoundary` of a component. It fires `updated` and `boundary` when that changes. */
@component("Boundary3D")
export class Boundary3D extends Component<ComponentConfig & { target?: Given<Component> }> {
  /** Whose boundary it is. */
  @reference(() => Component) declare target: Bounded | null;

  declare private _unwatch: (() => void) | undefined;

  override init(cfg: ComponentConfig): void {
    super.init(cfg);
    this._changed("target");
  }

  /** `[xmin, ymin, zmin, xmax, ymax, zmax]`. */
  get aabb(): Float64Array {
    return this.target?.aabb ?? emptyBox();
  }

  /** Eight corners, each as `x, y, z, 1`. */
  get obb(): Float64Array {
    return this.target?.obb ?? boxCorners(this.aabb);
  }

  get center(): Float64Array {
    return boxCenter(this.aabb);
  }

  /** `[x, y, z, radius]`. */
  get sphere(): Float64Array {
    return OBB3ToSphere3(this.obb);
  }

  /** @internal */
  override _changed(name: string): void {
    if (name !== "target") return;
    this._unwatch?.();
    const { target } = this;
    const id = target?.on("boundary", () => ["updated", "boundary"].forEach((event) => this.fire(event, true, true)));
    this._unwatch = () => target?.off(id);
  }

  /** @internal */
  override _dispose(): void {
    this._unwatch?.();
  }
}

const boundaries = new WeakMap<Component, Boundary3D>();

/** Made when first asked for, and again after it has been destroyed. */
export function boundaryOf(target: Component): Boundary3D {
  const known = boundaries.get(target);
  if (known && (!known.destroyed || target.destroyed)) return known;
  // Not the target's own, since a Model would list it and clear it with its content.
  const boundary = new Boundary3D(target.scene, { target: target.destroyed ? undefined : target });
  target.on("destroyed", () => boundary.destroy());
  boundaries.set(target, boundary);
  return boundary;
}
