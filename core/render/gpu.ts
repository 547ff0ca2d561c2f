import type { Device, Shader, Texture } from "../../backends/device";
import { ClipPlanes } from "../store/clip-planes";
import type { Store } from "../store/store";
import { Bindings } from "./bindings";
import { Variants } from "./mirror/variants";
import { Geometries } from "./mirror/geometries";
import { Tables } from "./mirror/tables";
import { Textures } from "./mirror/textures";
import { Pipelines } from "./pipelines";
import { Ranges } from "./ranges";

/** What lasts from frame to frame on one device: the store's mirror, and the caches that passes draw on. */
export class Gpu {
  readonly bindings: Bindings;
  readonly pipelines: Pipelines;
  readonly tables: Tables;
  readonly geometries: Geometries;
  readonly textures: Textures;
  readonly variants: Variants;
  readonly clips = new ClipPlanes();
  readonly ranges: Ranges;
  /** Stands in where no light casts shadows. */
  readonly noShadowMaps: Texture;
  private contentVersion = -1;

  constructor(
    readonly device: Device,
    shaders: Readonly<Record<string, Shader>>,
    readonly store: Store,
    onError: (message: string) => void,
  ) {
    this.ranges = new Ranges(device.features.multiDraw ? 2 : 8);
    this.bindings = new Bindings(device);
    this.pipelines = new Pipelines(device, shaders, onError);
    this.tables = new Tables(device, store);
    this.geometries = new Geometries(device, store);
    this.textures = new Textures(device, onError);
    this.variants = new Variants(device, store, this.textures, this.bindings);
    this.noShadowMaps = this.createShadowMaps(1, 1);
  }

  /** Brings the mirror up to date for a new frame, but for the vertices, which wait until pipelines have been asked for. */
  sync(tighten: boolean): void {
    const { store } = this;
    this.ranges.clear();
    if (!tighten && store.contentVersion === this.contentVersion) return;
    this.contentVersion = store.contentVersion;
    store.batching.update(tighten);
    this.clips.update(store.clips.values());
    this.tables.sync();
    this.variants.sync();
  }

  createShadowMaps(size: number, layers: number): Texture {
    return this.device.createTexture({
      ...{ label: "shadow maps", format: "depth32float", dimension: "2d-array", renderable: true },
      ...{ width: size, height: size, layers },
    });
  }
}
