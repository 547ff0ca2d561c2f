import type { Device, Shader } from "../../backends/device";
import { ClipPlanes } from "../store/clip-planes";
import type { Store } from "../store/store";
import { Bindings } from "./bindings";
import { Finishes } from "./mirror/finishes";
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
  readonly finishes: Finishes;
  readonly clips = new ClipPlanes();
  readonly ranges: Ranges;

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
    this.finishes = new Finishes(device, store, this.textures, this.bindings);
  }

  /** Brings the mirror up to date, for a new frame. */
  sync(tighten: boolean): void {
    this.store.batching.update(tighten);
    this.clips.update(this.store.clips.values());
    this.tables.sync();
    this.geometries.sync();
    this.finishes.sync();
    this.bindings.beginFrame();
    this.ranges.clear();
  }
}
