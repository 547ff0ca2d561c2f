import { Component, type ComponentConfig } from "../component/component";
import { boolean, vec2, vec3 } from "../component/kinds";
import { type Given, property, reference } from "../component/property";
import { component } from "../component/registry";
import { Geometry, type GeometryConfig } from "../geometry/geometry";
import { buildVectorTextGeometry } from "../geometry/vector-text-geometry";
import type { PhongMaterial } from "../materials/phong-material";
import { isEmptyBox } from "../math/bounds";
import { vec3PairToQuaternion } from "../math/rotation";
import type { Numbers } from "../math/types";
import { distVec3, normalizeVec3 } from "../math/vector";
import { Clip, type ClipConfig } from "../objects/clip";
import type { Mesh } from "../objects/mesh";
import { guideMesh } from "./guide-mesh";

export interface ClipHelperConfig extends ComponentConfig {
  clip?: Given<Clip, ClipConfig> | null;
  planeSize?: Numbers;
  autoPlaneSize?: boolean;
  color?: Numbers;
  solid?: boolean;
  visible?: boolean;
}

// A little to the side that is cut away, so that the plane does not fight with the clip's cap.
const SQUARE = [-0.5, -0.5, 0.001, 0.5, -0.5, 0.001, 0.5, 0.5, 0.001, -0.5, 0.5, 0.001];
const ARROW = [0, 0, 0, 0, 0, 0.25, 0.02, 0, 0.2, -0.02, 0, 0.2, 0, 0.02, 0.2, 0, -0.02, 0.2];

/**
 * Shows where a Clip is: a rectangle in its plane, an arrow along its `dir`, and its ID.
 *
 * ```ts
 * new ClipHelper(scene, { clip, autoPlaneSize: true });
 * ```
 */
@component("ClipHelper")
export class ClipHelper extends Component<ClipHelperConfig> {
  /** Without one, nothing shows. */
  @reference(() => Clip) declare clip: Clip | null;
  /** The rectangle's width and height. */
  @property(vec2, [1, 1]) declare planeSize: Numbers;
  /** Keeps `planeSize` at half the diagonal of the scene's boundary. */
  @property(boolean, false) declare autoPlaneSize: boolean;
  @property(vec3, [0.4, 0.4, 0.4]) declare color: Numbers;
  /** Whether the rectangle has a translucent fill. */
  @property(boolean, true) declare solid: boolean;
  @property(boolean, true) declare visible: boolean;

  declare private _parts: Record<"frame" | "fill" | "arrow" | "label", Mesh>;
  declare private _onBoundary: string | undefined;
  /** The text and size that the label's geometry was made for. */
  declare private _labelled: string | undefined;

  override init(cfg: ClipHelperConfig): void {
    super.init(cfg);
    const frame = new Geometry<GeometryConfig>(this, { primitive: "line-loop", positions: SQUARE });
    const fill = new Geometry<GeometryConfig>(this, { primitive: "triangle-fan", positions: SQUARE });
    const arrow = new Geometry<GeometryConfig>(this, {
      primitive: "lines",
      positions: ARROW,
      indices: [0, 1, 1, 2, 1, 3, 1, 4, 1, 5],
    });
    this._parts = {
      frame: guideMesh(this, frame, { lineWidth: 2 }),
      fill: guideMesh(this, fill, { alpha: 0.3, alphaMode: "blend", backfaces: true }),
      arrow: guideMesh(this, arrow, { lineWidth: 3 }),
      label: guideMesh(this, new Geometry(this), { lineWidth: 2 }, { billboard: "spherical" }),
    };
    this._changed("autoPlaneSize");
  }

  /** @internal */
  override _changed(name: string): void {
    if (name === "autoPlaneSize") {
      this.scene.off(this._onBoundary);
      if (this.autoPlaneSize) {
        this._onBoundary = this.scene.on("boundary", () => this._fitToScene());
        this._fitToScene();
      }
    }
    const { clip, _parts: parts } = this;
    for (const mesh of Object.values(parts)) {
      mesh.visible = this.visible && clip !== null && (this.solid || mesh !== parts.fill);
      (mesh.material as PhongMaterial).diffuse = this.color;
    }
    if (clip) this._place(clip);
  }

  /** @internal */
  override _dispose(): void {
    this.scene.off(this._onBoundary);
  }

  private _place({ id, pos: position, dir, _cutDir }: Clip): void {
    const { frame, fill, arrow, label } = this._parts;
    const [width, height] = this.planeSize;
    const side = Math.min(width, height);
    const facing = (way: Numbers) => vec3PairToQuaternion([0, 0, 1], normalizeVec3(way, [0, 0, 0]));
    const quaternion = facing(_cutDir);
    for (const mesh of [frame, fill]) Object.assign(mesh, { position, quaternion, scale: [width, height, side] });
    Object.assign(arrow, { position, quaternion: facing(dir), scale: [side, side, side] });
    label.position = position;

    // A billboard has no scale, so the size is in the geometry.
    const size = Math.abs(side) * 0.07;
    if (this._labelled === `${size} ${id}`) return;
    this._labelled = `${size} ${id}`;
    label.geometry.setArrays(buildVectorTextGeometry({ text: id, size, origin: [size / 3, size / 3, 0] }));
  }

  private _fitToScene(): void {
    const box = this.scene.aabb;
    const side = isEmptyBox(box) ? 0 : distVec3(box, box.subarray(3)) / 2;
    if (side > 0 && this.planeSize.some((length) => length !== side)) this.planeSize = [side, side];
  }
}
