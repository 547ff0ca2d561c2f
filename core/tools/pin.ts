import { Component, type ComponentConfig } from "../component/component";
import { type Kind, boolean, expected, number, vec3 } from "../component/kinds";
import { type Given, property, reference } from "../component/property";
import { component } from "../component/registry";
import { projectPoint3, transformPoint3, transformVec3 } from "../math/matrix";
import { triangleNormal } from "../math/triangles";
import type { Numbers } from "../math/types";
import { addScaledVec3, distVec3, normalizeVec3, subVec3 } from "../math/vector";
import { Ray } from "../raycast/ray";
import { RayCaster } from "../raycast/ray-caster";
import { View } from "../render/view";
import { Mesh } from "../objects/mesh";
import { IN_OPAQUE } from "../store/layout";

export interface PinConfig extends ComponentConfig {
  mesh?: Given<Mesh> | null;
  primIndex?: number;
  bary?: Numbers;
  offset?: number;
  occludable?: boolean;
}

const CORNERS = { points: 1, lines: 2, triangles: 3 };
/** CSS pixels by which a pin may lie outside the viewport, with part of its mark still inside. */
const MARGIN = 10;
/** The share of its distance that is not searched for what hides a pin, so that its own surface does not. */
const CLEARANCE = 1e-4;

const index: Kind<number> = (value) =>
  Number.isInteger(value) && (value as number) >= 0 ? (value as number) : expected("a whole number from 0 up", value);

/**
 * A point that stays on the surface of a Mesh as that moves, and knows where it is on the canvas and whether it shows.
 * It fires `localPos`, `worldPos`, `worldNormal`, `canvasPos` and `visible` on the tick after each has changed.
 *
 * ```ts
 * const { mesh, primIndex, bary } = scene.pick({ canvasPos, pickSurface: true });
 * const pin = new Pin(scene, { mesh, primIndex, bary, offset: 0.01, occludable: true });
 * ```
 */
@component("Pin")
export class Pin<Config extends PinConfig = PinConfig> extends Component<Config> {
  /** The pin hides while this is hidden, and after it has been taken away. */
  @reference(() => Mesh) declare mesh: Mesh | null;
  /** Where its triangle starts in the geometry's indices, as a pick gives it. */
  @property(index, 0) declare primIndex: number;
  /** The weights of that triangle's corners. A point on the triangle has weights that add up to 1. */
  @property(vec3, [0.3, 0.3, 0.3]) declare bary: Numbers;
  /** How far it is lifted off the triangle, in the mesh's own units. */
  @property(number, 0.2) declare offset: number;
  /** Whether it hides behind meshes that are opaque and pickable. */
  @property(boolean, false) declare occludable: boolean;

  declare private _onTick: string;
  declare private _hasHadMesh: boolean;
  /** What the last tick saw. */
  declare private _known: Record<string, string>;
  declare private _occlusion: { key: string; isHidden: boolean } | undefined;

  override init(cfg: Config): void {
    super.init(cfg);
    this._known = {};
    this._changed("mesh");
    this._onTick = this.scene.on("tick", () => this._refresh());
  }

  /** In its mesh's coordinates. */
  get localPos(): Float64Array {
    return this._locate()?.position ?? new Float64Array(3);
  }

  get worldPos(): Float64Array {
    return this.mesh ? transformPoint3(this.mesh.worldMatrix, this.localPos) : this.localPos;
  }

  /** In the camera's coordinates. */
  get viewPos(): Float64Array {
    return transformPoint3(this.scene.camera.viewMatrix, this.worldPos);
  }

  /** In CSS pixels from the canvas's top left. */
  get canvasPos(): Float64Array {
    const { clipFromView, viewport } = this.scene._viewpoint();
    const [x, y] = projectPoint3(clipFromView, this.viewPos);
    return Float64Array.of(viewport[0] + ((1 + x) * viewport[2]) / 2, viewport[1] + ((1 - y) * viewport[3]) / 2);
  }

  /** The unit normal of its triangle, or zeros when it is on none. */
  get worldNormal(): Float64Array {
    const normal = this._locate()?.normal;
    return normal && this.mesh
      ? normalizeVec3(transformVec3(this.mesh.worldNormalMatrix, normal))
      : new Float64Array(3);
  }

  /** Whether it is in view, on a mesh that shows, not cut away by a Clip and, if it is `occludable`, not hidden. */
  get visible(): boolean {
    const { mesh, scene } = this;
    if (this.destroyed || (mesh ? !mesh.visible || mesh.culled || !this._locate() : this._hasHadMesh)) return false;
    const { viewport, clipFromView } = scene._viewpoint();
    const [x, y, z] = projectPoint3(clipFromView, this.viewPos);
    const isWithin = (at: number, size: number): boolean => (Math.abs(at) - 1) * size <= 2 * MARGIN;
    if (!(isWithin(x, viewport[2]) && isWithin(y, viewport[3]) && Math.abs(z) <= 1)) return false;
    return !(mesh?.clippable && this._isCutAway(mesh)) && !(this.occludable && this._isOccluded(x, y));
  }

  /** A config that makes the same pin again. */
  getJSON(): Config {
    const { mesh, primIndex, bary, offset, occludable } = this;
    return { ...(mesh && { mesh: mesh.id }), primIndex, bary: [...bary], offset, occludable } as Config;
  }

  /** @internal */
  override _changed(name: string): void {
    this._hasHadMesh ||= this.mesh !== null;
    if ((name === "mesh" || name === "primIndex") && this.mesh && !this._locate()) {
      const count = this.mesh.geometry._shape.indices.length;
      this.error(`primIndex ${this.primIndex} starts no primitive of "${this.mesh.id}", which has ${count} indices`);
    }
  }

  /** @internal */
  override _dispose(): void {
    this.scene.off(this._onTick);
  }

  /** @internal Fires the events of what has changed since the last time. */
  _refresh(): void {
    for (const name of ["localPos", "worldPos", "worldNormal", "canvasPos", "visible"] as const) {
      if (!this.hasSubs(name)) continue;
      const value = this[name];
      if (this._known[name] === String(value)) continue;
      this._known[name] = String(value);
      this.fire(name, value, true);
    }
  }

  private _locate(offset = this.offset): { position: Float64Array; normal: Float64Array } | undefined {
    if (!this.mesh) return undefined;
    const { topology, indices, positions, origin } = this.mesh.geometry._shape;
    const vertices = indices.subarray(this.primIndex, this.primIndex + CORNERS[topology]);
    if (vertices.length < CORNERS[topology]) return undefined;
    const corners = Array.from(vertices, (vertex) =>
      [0, 1, 2].map((i) => positions[vertex * 3 + i] + (origin?.[i] ?? 0)),
    );
    const normal = corners.length === 3 ? triangleNormal(corners[0], corners[1], corners[2]) : new Float64Array(3);
    const position = normal.map((x) => x * offset);
    corners.forEach((corner, i) => addScaledVec3(position, corner, this.bary[i], position));
    return { position, normal };
  }

  private _isCutAway(mesh: Mesh): boolean {
    const { clips } = this.scene.store;
    if (clips.size === 0) return false;
    const foot = transformPoint3(mesh.worldMatrix, this._locate(0)?.position ?? [0, 0, 0]);
    return [...clips.values()].some(
      ({ active, position, direction }) =>
        active && foot.reduce((sum, x, i) => sum + (x - position[i]) * direction[i], 0) > 0,
    );
  }

  /** Casts the ray that `scene.pick` would, without the events of a pick. `x` and `y` go from -1 to 1. */
  private _isOccluded(x: number, y: number): boolean {
    const { scene, worldPos } = this;
    const { store } = scene;
    scene._flush();
    const { viewFromWorld, clipFromView } = scene._viewpoint();
    const key = [store.version, worldPos, viewFromWorld, clipFromView].join();
    if (this._occlusion?.key !== key) {
      const view = new View().set(viewFromWorld, clipFromView, 2, 2);
      const origin = view.unproject(1 + x, 1 - y, view.near);
      const ray = new Ray(origin, normalizeVec3(subVec3(worldPos, origin, [0, 0, 0])));
      const caster = new RayCaster(store, view, (row) => (store.objects.flags[row] & IN_OPAQUE) !== 0);
      this._occlusion = { key, isHidden: caster.cast(ray, distVec3(origin, worldPos) * (1 - CLEARANCE)) !== null };
    }
    return this._occlusion.isHidden;
  }
}
