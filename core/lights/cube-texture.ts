import { Component, type ComponentConfig } from "../component/component";
import { type Kind, boolean, clamped, expected } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { type Encoding, type Picture, encodingName, picture, requestImage, whenDecoded } from "../materials/images";
import type { EnvironmentMap, TextureData } from "../store/types";
import { type Surroundings, offerSurroundings } from "./surroundings";

export interface CubeTextureConfig extends ComponentConfig {
  src?: (string | Picture)[];
  flipY?: boolean;
  encoding?: Encoding;
  intensity?: number;
}

const sixFaces: Kind<(string | Picture)[]> = (value, cube) =>
  Array.isArray(value) && value.length === 6
    ? value.map((face) => (typeof face === "string" ? face : picture(face ?? {}, cube)))
    : expected("six URLs or images, for +X, -X, +Y, -Y, +Z and -Z", value);

function upsideDown(face: Picture): Picture {
  const { width, height } = face;
  if ("data" in face) {
    const data = face.data.slice();
    for (let y = 0; y < height; y++) {
      data.set(face.data.subarray(y * width * 4, (y + 1) * width * 4), (height - 1 - y) * width * 4);
    }
    return data instanceof Uint8ClampedArray
      ? { width, height, data: new Uint8Array(data.buffer) }
      : { width, height, data };
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  context?.scale(1, -1);
  context?.drawImage(face, 0, -height, width, height);
  return canvas;
}

/**
 * Six square images that make a cube around the scene: the base of LightMap and ReflectionMap. It fires `loaded` when
 * it has them all. If one cannot be loaded it warns, fires `error` and gives no light.
 */
@component("CubeTexture")
export class CubeTexture extends Component<CubeTextureConfig> {
  /** URLs or images of one size, for +X, -X, +Y, -Y, +Z and -Z. */
  @property(sixFaces, null) declare src: (string | Picture)[] | null;
  /** Turns each image upside down. */
  @property(boolean, false) declare flipY: boolean;
  /** How its colours are stored. Photographs are "sRGB". */
  @property(encodingName, "linear") declare encoding: Encoding;
  /** Multiplies its light. */
  @property(clamped(0), 1) declare intensity: number;

  declare private _texture: TextureData | undefined;
  /** The images last asked for. Earlier ones that arrive late are dropped. */
  declare private _wanted: Picture[];

  override init(cfg: CubeTextureConfig): void {
    super.init(cfg);
    this._changed("src");
  }

  /** @internal */
  override _changed(name?: string): void {
    if (name === "src" || name === "flipY") this._load();
    const { _texture: texture, intensity } = this;
    offerSurroundings(this, texture ? this._offer({ texture, intensity, encoded: this.encoding !== "linear" }) : {});
  }

  /** @internal What its cube is to the scene. */
  _offer(_map: EnvironmentMap): Surroundings {
    return {};
  }

  /** @internal */
  override _dispose(): void {
    this._wanted = [];
    offerSurroundings(this, null);
  }

  private _load(): void {
    for (const event of ["loaded", "error"]) this._events?.retained.delete(event);
    const faces = (this.src ?? []).flatMap((face) => (typeof face === "string" ? (requestImage(face) ?? []) : face));
    this._wanted = faces;
    if (faces.length < 6) return void (this._texture = undefined);
    const show = (): void => {
      if (this._wanted !== faces) return;
      if (faces.some(({ width, height }) => width !== faces[0].width || height !== width)) {
        const sizes = faces.map(({ width, height }) => `${width} x ${height}`);
        throw new Error(`src must be six squares of one size, not ${sizes.join(", ")}`);
      }
      const sampler = { magFilter: "linear", minFilter: "linear", mipmapFilter: "linear" } as const;
      this._texture = { levels: [this.flipY ? faces.map(upsideDown) : faces], sampler, version: 0 };
      this._changed();
      this.fire("loaded", this.src);
    };
    const fail = (error: Error): void => {
      if (this._wanted !== faces) return;
      this._texture = undefined;
      this._changed();
      this.warn(error.message);
      this.fire("error", error.message);
    };
    this.scene._track(Promise.all(faces.map(whenDecoded)).then(show).catch(fail));
  }
}
