import type { Device, Shader, Texture } from "../../backends/device";
import { ClipPlanes } from "../store/clip-planes";
import type { Store } from "../store/store";
import { Bindings } from "./bindings";
import { CapMeshes } from "./mirror/cap-meshes";
import { Geometries } from "./mirror/geometries";
import { Tables } from "./mirror/tables";
import { Textures } from "./mirror/textures";
import { Variants } from "./mirror/variants";
import { Pipelines } from "./pipelines";
import { ShadowCache } from "./shadow-cache";
import { StylesInUse } from "./styles";

/** Who hears of what goes wrong. */
export interface Reporter {
  error(message: string): void;
  warn(message: string): void;
}

/** What lasts from frame to frame on one device: the store's mirror, and the caches that passes draw on. */
export class Gpu {
  readonly bindings: Bindings;
  readonly pipelines: Pipelines;
  readonly tables: Tables;
  readonly geometries: Geometries;
  readonly caps: CapMeshes;
  readonly textures: Textures;
  readonly variants: Variants;
  readonly shadows: ShadowCache;
  readonly styles: StylesInUse;
  readonly clips = new ClipPlanes();
  /** Stands in where no light casts shadows. */
  readonly noShadowMaps: Texture;
  private contentVersion = -1;

  constructor(
    readonly device: Device,
    shaders: Readonly<Record<string, Shader>>,
    readonly store: Store,
    reporter: Reporter,
  ) {
    this.bindings = new Bindings(device);
    this.pipelines = new Pipelines(device, shaders, (message) => reporter.error(message));
    this.tables = new Tables(device, store);
    this.geometries = new Geometries(device, store);
    this.caps = new CapMeshes(device, store);
    this.textures = new Textures(device, (message) => reporter.warn(message));
    this.variants = new Variants(device, store, this.textures, this.bindings);
    this.shadows = new ShadowCache(device, store);
    this.styles = new StylesInUse(store);
    this.noShadowMaps = this.shadows.createMaps(1, 1);
  }

  /**
   * Brings the mirror up to date for a new frame. Returns false if the deadline came before all the geometry was there.
   *
   * @param tighten Whether to cut loose chunks anew, which is wasted while their parts are still moving.
   */
  sync(tighten = false, deadline = Infinity): boolean {
    const { store } = this;
    if (tighten || store.contentVersion !== this.contentVersion) {
      this.contentVersion = store.contentVersion;
      store.batching.update(tighten);
      this.clips.update(store.clips.values());
      this.caps.keepOnly(this.clips.clips.length);
      this.tables.sync();
      this.variants.sync();
    }
    return this.geometries.upload(this.styles.edgeFlags, deadline);
  }
}
