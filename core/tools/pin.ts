import { Component, type ComponentConfig } from "../component/component";
import { type Kind, boolean, expected, number, vec3 } from "../component/kinds";
import { configKeys } from "../component/options";
import { type Given, check, property, reference } from "../component/property";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import { inverseMat4, projectPoint3, transformPoint3, transformVec3, transposeMat4 } from "../math/matrix";
import { triangleNormal } from "../math/triangles";
import type { Numbers } from "../math/types";
import { addScaledVec3, distVec3, normalizeVec3, subVec3 } from "../math/vector";
import { lastPlaces } from "../picking/pick";
import { Ray } from "../raycast/ray";
import { RayCaster } from "../raycast/ray-caster";
import { View } from "../render/view";
import { Mesh } from "../objects/mesh";
import { IN_OPAQUE } from "../store/layout";
import { remains } from "./cut-away";

export interface PinConfig extends ComponentConfig {
  mesh?: Given<Mesh> | null;
  primIndex?: number;
  bary?: Numbers;
  /** Without a `primIndex`, one of these two places it. It then moves with its mesh, if it has one. */
  worldPos?: Numbers;
  localPos?: Numbers;
  /** The way that `offset` lifts it from there, in the world or in its mesh's coordinates. */
  normal?: Numbers;
  localNormal?: Numbers;
  offset?: number;
  occludable?: boolean;
}

/** A point and a unit normal, or zeros for none, in a mesh's coordinates. */
interface Place {
  position: Float64Array;
  normal: Float64Array;
}

/** The rest of a hit's fields, so that a hit is a config. */
const HIT_FIELDS = ["canvasPos", "origin", "direction", "viewPos", "uv", "primitive", "indices", "snapped"];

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
 * const hit = scene.pick({ canvasPos, pickSurface: true });
 * const pin = new Pin(scene, { ...hit, offset: 0.01, occludable: true });
 * ```
 */
@component("Pin")
@configKeys("worldPos", "localPos", "normal", "localNormal", ...HIT_FIELDS)
export class Pin<Config extends PinConfig = PinConfig> extends Component<Config> {
  /** The pin hides while this is hidden, and after it has been taken away. */
  @reference(() => Mesh) declare mesh: Mesh | null;
  /** Where its triangle starts in the geometry's indices, as a pick gives it. */
  @property(index, 0) declare primIndex: number;
  /** The weights of that triangle's corners. A point on the triangle has weights that add up to 1. */
  @property(vec3, [0.3, 0.3, 0.3]) declare bary: Numbers;
  /** How far it is lifted off the surface, in the mesh's own units. */
  @property(number, 0.2) declare offset: number;
  /** Whether it hides behind meshes that are opaque and pickable. */
  @property(boolean, false) declare occludable: boolean;

  /** Where it is, when that is not on a triangle. */
  declare private _place: Place | undefined;
  declare private _onTick: string;
  declare private _hasHadMesh: boolean;
  /** What the last tick saw. */
  declare private _known: Record<string, string>;
  declare private _occlusion: { key: string; isHidden: boolean } | undefined;

  override init(cfg: Config): void {
    super.init(cfg);
    this._known = {};
    // A hit on a cap or a crease has no triangle, so `{ mesh, primIndex, bary }` of it names no place but the mesh.
    const hit = "primIndex" in cfg && this.mesh ? lastPlaces.get(this.mesh) : undefined;
    if (cfg.primIndex == null) this._place = this._toPlace(cfg) ?? (hit && this._toPlace(hit));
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

  set worldPos(worldPos: Numbers) {
    this._place = this._toPlace({ worldPos }) ?? this._place;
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

  /** The unit normal of its surface, or zeros when it is on none. */
  get worldNormal(): Float64Array {
    const normal = this._locate()?.normal ?? new Float64Array(3);
    return normalizeVec3(this.mesh ? transformVec3(this.mesh.worldNormalMatrix, normal) : normal);
  }

  /** Whether it is in view, on a mesh that shows, not cut away by a Clip and, if it is `occludable`, not hidden. */
  get visible(): boolean {
    const { mesh, scene } = this;
    if (this.destroyed || (mesh ? !this._remainsOn(mesh) : this._hasHadMesh)) return false;
    const { viewport, clipFromView } = scene._viewpoint();
    const [x, y, z] = projectPoint3(clipFromView, this.viewPos);
    const isWithin = (at: number, size: number): boolean => (Math.abs(at) - 1) * size <= 2 * MARGIN;
    if (!(isWithin(x, viewport[2]) && isWithin(y, viewport[3]) && Math.abs(z) <= 1)) return false;
    return !(this.occludable && this._isOccluded(x, y));
  }

  /** A config that makes the same pin again. */
  getJSON(): Config {
    const { mesh, primIndex, bary, offset, occludable } = this;
    const { _place: place } = this;
    const at = place
      ? { localPos: [...place.position], localNormal: [...place.normal] }
      : { primIndex, bary: [...bary] };
    return { ...(mesh && { mesh: mesh.id }), ...at, offset, occludable } as Config;
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    if (this._place) draft.primIndex = null;
  }

  /** @internal */
  override _changed(name: string): void {
    if (name === "primIndex" || name === "bary") this._place = undefined;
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

  private _toPlace(given: PinConfig): Place | undefined {
    const read = (name: "worldPos" | "localPos" | "normal" | "localNormal"): Float64Array | undefined =>
      given[name] == null ? undefined : check(this, name, vec3, given[name]);
    const worldFromMesh = this.mesh?.worldMatrix;
    const [worldPos, normal] = [read("worldPos"), read("normal")];
    if (worldFromMesh && worldPos)
      transformPoint3(inverseMat4(worldFromMesh, new Float64Array(16)), worldPos.slice(), worldPos);
    if (worldFromMesh && normal)
      transformVec3(transposeMat4(worldFromMesh, new Float64Array(16)), normal.slice(), normal);
    const position = worldPos ?? read("localPos");
    return position && { position, normal: normalizeVec3(read("localNormal") ?? normal ?? new Float64Array(3)) };
  }

  private _locate(offset = this.offset): Place | undefined {
    if (this._place) {
      const { position, normal } = this._place;
      return { position: position.map((x, i) => x + normal[i] * offset), normal: normal.slice() };
    }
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

  private _remainsOn(mesh: Mesh): boolean {
    const foot = this._locate(0)?.position;
    return foot !== undefined && remains(mesh, transformPoint3(mesh.worldMatrix, foot));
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
