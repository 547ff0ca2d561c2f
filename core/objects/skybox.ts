import { Component, type ComponentConfig } from "../component/component";
import { boolean, positive, text } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { buildBoxGeometry } from "../geometry/box-geometry";
import { Geometry } from "../geometry/geometry";
import { type Encoding, encodingName } from "../materials/images";
import { PhongMaterial } from "../materials/phong-material";
import { Texture } from "../materials/texture";
import { Mesh } from "./mesh";

export interface SkyboxConfig extends ComponentConfig {
  src?: string;
  encoding?: Encoding;
  size?: number;
  active?: boolean;
}

/** The column and row, in the cross, of each face of a BoxGeometry. */
const CELLS = [
  [1, 1],
  [2, 1],
  [1, 0],
  [0, 1],
  [1, 2],
  [3, 1],
];

/** Keeps half a texel inside each cell, so that the blank corners of the cross do not show along the seams. */
function crossUv(boxUv: number[], width: number, height: number): number[] {
  return boxUv.map((value, i) => {
    const [cells, pixels] = i & 1 ? [3, height] : [4, width];
    return (CELLS[i >> 3][i & 1] + value) / cells + (0.5 - value) / pixels;
  });
}

/**
 * A backdrop that turns with the view but never comes nearer. It gives no light, and is no part of picks, clips,
 * shadows or boundaries. It shows once its image has loaded, and then fires `loaded`.
 *
 * ```ts
 * new Skybox(scene, { src: "sky.jpg" });
 * ```
 */
@component("Skybox")
export class Skybox extends Component<SkyboxConfig> {
  /** The URL of a cross, four squares by three: +Y, then -Z, -X, +Z and +X in a row, then -Y. */
  @property(text, null) declare src: string | null;
  /** How the image's colours are stored. */
  @property(encodingName, "sRGB") declare encoding: Encoding;
  /** Half its side. It hides what lies beyond, and its corners must be nearer than the camera's `far`. */
  @property(positive, 1000) declare size: number;
  /** Whether it shows. */
  @property(boolean, true) declare active: boolean;

  declare private _mesh: Mesh;
  declare private _texture: Texture;

  override init(cfg: SkyboxConfig): void {
    super.init(cfg);
    const box = buildBoxGeometry();
    const geometry = new Geometry(this, box);
    const texture = (this._texture = new Texture(this, { minFilter: "linear" }));
    this._mesh = new Mesh(this, {
      geometry,
      material: new PhongMaterial(this, { unlit: true, diffuseMap: texture, frontface: "cw" }),
      rotation: [0, -90, 0],
      stationary: true,
      ...{ pickable: false, clippable: false, collidable: false, castShadow: false, receiveShadow: false },
    });
    texture.on("loaded", () => {
      const { width = 1, height = 1 } = this._picture ?? {};
      geometry.uv = crossUv(box.uv ?? [], width, height);
      this._changed();
      this.fire("loaded", this.src);
    });
    texture.on("error", (message: string) => {
      this._changed();
      this.fire("error", message);
    });
    this._changed();
  }

  /** @internal */
  override _changed(): void {
    const { src, encoding, size } = this;
    Object.assign(this._texture, { src, encoding });
    this._mesh.scale = [size, size, size];
    this._mesh.visible = this.active && this._picture !== undefined;
  }

  private get _picture(): { width: number; height: number } | undefined {
    return this._texture._bind()?.texture.levels[0]?.[0];
  }
}
