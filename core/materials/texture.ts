import type { AddressMode, Filter } from "../../backends/device";
import { Component, type ComponentConfig } from "../component/component";
import { type Kind, boolean, expected, number, numbers, oneOf, text, vec2 } from "../component/kinds";
import { type Given, check, peek, property, reference } from "../component/property";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import type { Numbers } from "../math/types";
import type { MapBinding, TextureData } from "../store/types";
import { type Encoding, type Picture, encodingName, pictureOrLevels } from "./images";
import { isVideo, requestImage, watchFrames, whenDecoded } from "./images";

/** The filter within a level, and the one between levels. */
const MIN_FILTERS = {
  nearest: ["nearest"],
  linear: ["linear"],
  nearestMipmapNearest: ["nearest", "nearest"],
  nearestMipmapLinear: ["nearest", "linear"],
  linearMipmapNearest: ["linear", "nearest"],
  linearMipmapLinear: ["linear", "linear"],
} satisfies Record<string, Filter[]>;

const WRAPS = {
  repeat: "repeat",
  mirroredRepeat: "mirror-repeat",
  clampToEdge: "clamp-to-edge",
} satisfies Record<string, AddressMode>;

export type MinFilter = keyof typeof MIN_FILTERS;
export type Wrap = keyof typeof WRAPS;

export interface TextureConfig extends ComponentConfig {
  src?: string;
  image?: Picture | Picture[];
  source?: Given<Texture, TextureConfig>;
  translate?: Numbers;
  scale?: Numbers;
  rotate?: number;
  matrix?: Numbers;
  flipY?: boolean;
  texCoord?: 0 | 1;
  minFilter?: MinFilter;
  magFilter?: Filter;
  wrapS?: Wrap;
  wrapT?: Wrap;
  encoding?: Encoding;
}

const wrap = oneOf(...Object.keys(WRAPS));
const uvSet: Kind<number> = (value) => (value === 0 || value === 1 ? value : expected("0 or 1", value));

/**
 * An image for a material's maps. Texture coordinates (0, 0) are its top left corner.
 *
 * It fires `loaded` once it has pixels to show. An image that cannot be loaded warns and fires `error`, and materials
 * are drawn without it.
 *
 * ```ts
 * material.diffuseMap = new Texture(scene, { src: "brick.jpg", scale: [4, 4] });
 * ```
 */
@component("Texture")
export class Texture extends Component<TextureConfig> {
  /** The URL of an image. Setting it clears `image`. */
  @property(text, null) declare src: string | null;
  /**
   * An image, bitmap, canvas, video or raw RGBA pixels, or an array of mip levels. Setting it clears `src`. A video is
   * followed as it plays; after drawing on a canvas, call `update`.
   */
  @property(pictureOrLevels, null) declare image: Picture | Picture[] | null;
  /** Another Texture whose pixels, filters and wraps this one shows, through its own transform. */
  @reference(() => Texture) declare source: Texture | null;

  /** Added to the texture coordinates, after `rotate` and `scale`. */
  @property(vec2, [0, 0]) declare translate: Numbers;
  /** Multiplies the texture coordinates, after `rotate`: 2 repeats the image twice. */
  @property(vec2, [1, 1]) declare scale: Numbers;
  /** Turns the texture coordinates about (0, 0), in degrees from u towards v. */
  @property(number, 0) declare rotate: number;
  /** `[a, b, c, d, e, f]` for u' = a u + b v + c and v' = d u + e v + f. It replaces the three above. */
  @property(numbers(6), null) declare matrix: Numbers | null;
  /** Turns the image upside down, for coordinates that start at its bottom left. */
  @property(boolean, false) declare flipY: boolean;
  /** Which coordinates of a Geometry it reads: 0 for `uv`, 1 for `uv2`. */
  @property(uvSet, 0) declare texCoord: 0 | 1;

  /** How it is read where it is drawn smaller than it is. */
  @property(oneOf(...Object.keys(MIN_FILTERS)), "linearMipmapLinear") declare minFilter: MinFilter;
  /** How it is read where it is drawn larger than it is. */
  @property(oneOf("linear", "nearest"), "linear") declare magFilter: Filter;
  /** What lies to its left and right. */
  @property(wrap, "repeat") declare wrapS: Wrap;
  /** What lies above and below it. */
  @property(wrap, "repeat") declare wrapT: Wrap;

  // One object each for life, since batches know them by identity.
  declare private _data: TextureData;
  declare private _transform: Float64Array;
  declare private _encoding: Encoding | undefined;
  /** Ends the wait for an image, or the watch on a video. Undefined when there is no picture, or it failed. */
  declare private _feed: AbortController | undefined;

  override init(cfg: TextureConfig): void {
    super.init(cfg);
    this._data = { levels: [], sampler: { magFilter: "linear", minFilter: "linear" }, version: 0 };
    this._transform = new Float64Array(6);
    this.encoding = cfg.encoding;
    this._writeSampler();
    this._load();
  }

  /** How its colours are stored. Until it is set, colour maps follow the scene's `gammaInput`. Other maps ignore it. */
  get encoding(): Encoding {
    return this._encoding ?? "linear";
  }

  set encoding(value: Encoding | null | undefined) {
    this._encoding = value ? (check(this, "encoding", encodingName, value) ?? this._encoding) : undefined;
    this._changed("encoding");
    this._announce("encoding");
  }

  /** Shows what has been drawn on its canvas, or written to its pixels, since they were last read. */
  update(): void {
    const origin = this._origin();
    origin._data.version++;
    origin._notifyDependents();
  }

  /** @internal Null when it has no pixels and expects none. */
  _bind(): MapBinding | null {
    const { _feed, _data, _encoding } = this._origin();
    const encoding = this._encoding ?? _encoding;
    if (!_feed) return null;
    const encoded = encoding && encoding !== "linear";
    return { texture: _data, transform: this._transform, secondUv: this.texCoord === 1, encoded };
  }

  /** @internal */
  override _changed(name: string): void {
    if (name === "src" || name === "image") {
      if (this[name] !== null) Reflect.set(this, name === "src" ? "_image" : "_src", null);
      else if (this.src ?? this.image) return;
      this._load();
    } else if (name === "source" && this._origin().source) {
      this.source = null;
      this.error("source leads back to this texture; give it one that has an image of its own");
    } else if (/Filter|wrap/.test(name)) {
      this._writeSampler();
    }
    this._writeTransform();
    this._notifyDependents();
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    const image = this.image as Partial<HTMLImageElement & HTMLCanvasElement> | null;
    const url = image?.localName === "img" ? image.src : image?.toDataURL?.();
    if (image && !url) this.warn("image is not saved: only a URL, an <img> or a <canvas> can be");
    Object.assign(draft, { src: url ?? this.src, image: null, encoding: this._encoding });
  }

  /** @internal */
  override _dispose(): void {
    this._feed?.abort();
  }

  /** The end of the chain of sources, or the last link before it comes round again. */
  private _origin(start: Texture = this): Texture {
    return this.source && this.source !== start ? this.source._origin(start) : this;
  }

  private _writeSampler(): void {
    const [minFilter, mipmapFilter] = MIN_FILTERS[this.minFilter] as Filter[];
    const addressModes = { addressModeU: WRAPS[this.wrapS], addressModeV: WRAPS[this.wrapT] };
    this._data.sampler = { magFilter: this.magFilter, minFilter, mipmapFilter, ...addressModes, maxAnisotropy: 8 };
    this._data.version++;
  }

  private _writeTransform(): void {
    const [x, y] = peek(this as Texture, "translate");
    const [width, height] = peek(this as Texture, "scale");
    const angle = (this.rotate * Math.PI) / 180;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [a, b, c, d, e, f] = this.matrix ?? [width * cos, -width * sin, x, height * sin, height * cos, y];
    this._transform.set(this.flipY ? [a, b, c, -d, -e, 1 - f] : [a, b, c, d, e, f]);
  }

  /** Starts on a new picture. The old one shows until that is ready. */
  private _load(): void {
    this._feed?.abort();
    for (const event of ["loaded", "error"]) this._events?.retained.delete(event);
    const image = this.src ? requestImage(this.src) : this.image;
    if (!image) return this._show([]);
    const levels = [image].flat();
    const { signal } = (this._feed = new AbortController());
    const fail = (error: Error): void => {
      if (signal.aborted) return;
      this._show([]);
      this.warn(error.message);
      this.fire("error", error.message);
    };
    const pending = levels.flatMap((level) => whenDecoded(level) ?? []);
    if (isVideo(image)) {
      const failVideo = (): void => fail(new Error(`cannot play the video "${image.currentSrc}"`));
      if (image.error) return failVideo();
      image.addEventListener("error", failVideo, { signal });
      watchFrames(image, signal, () => (this._data.levels[0]?.[0] === image ? this.update() : this._show(levels)));
    } else if (pending.length > 0) {
      this.scene._track(Promise.all(pending).then(() => void (signal.aborted || this._show(levels)), fail));
    } else {
      this._show(levels);
    }
  }

  private _show(levels: Picture[]): void {
    this._data.levels = levels.map((level) => [level]);
    this._data.version++;
    if (levels.length === 0) {
      this._feed?.abort();
      this._feed = undefined;
    }
    this._notifyDependents();
    if (levels.length > 0) this.fire("loaded", this.src ?? this.image);
  }
}
