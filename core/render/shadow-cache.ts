import type { Device, Texture } from "../../backends/device";
import { emptyBox, growBox } from "../math/bounds";
import { IN_SHADOW, MOVES_WITH_CAMERA } from "../store/layout";
import type { ObjectTable } from "../store/object-table";
import type { Store } from "../store/store";
import type { WorldLight } from "./lights";
import { type ShadowView, shadowViews } from "./shadow-views";
import type { View } from "./view";

/** The shadow maps of a device, which last until their casters, the clips or their lights' views change. */
export class ShadowCache {
  texture: Texture | null = null;
  /** What each layer holds. */
  stamps: string[] = [];
  private casters = { version: -1, box: emptyBox(), haveBillboards: false };
  private fitted: { key: string; views: { lightIndex: number; view: View }[] } = { key: "", views: [] };

  constructor(
    private readonly device: Device,
    private readonly store: Store,
  ) {}

  get haveBillboards(): boolean {
    return this.casters.haveBillboards;
  }

  /**
   * Gives a view for each layer, and sizes the texture to suit.
   *
   * @param keepsCascades Leaves the cascades where they are, so that a moving camera draws no map again. What they miss
   * falls in the map of all the casters.
   */
  fit(lights: readonly WorldLight[], camera: View, keepsCascades: boolean): ShadowView[] {
    const box = lights.some(({ data }) => data.shadow) ? this.findCasters() : emptyBox();
    const describe = ({ data, direction, position }: WorldLight): unknown =>
      data.shadow && [data.kind, data.cone, data.shadow.resolution, direction, data.kind !== "directional" && position];
    const key = [box, ...lights.map(describe)].join(";");
    if (!keepsCascades || key !== this.fitted.key) {
      const shadows = shadowViews(lights, camera, box, this.device.features.maxTextureSize);
      this.fitted = { key, views: shadows.map(({ light, view }) => ({ lightIndex: lights.indexOf(light), view })) };
    }
    const { views } = this.fitted;
    const size = Math.max(0, ...views.map(({ view }) => view.width));
    if (this.texture && (this.texture.width !== size || this.stamps.length < views.length)) {
      this.texture.destroy();
      this.texture = null;
    }
    if (!this.texture && size > 0) {
      this.texture = this.createMaps(size, views.length);
      this.stamps = views.map(() => "");
    }
    return views.map(({ lightIndex, view }) => ({ light: lights[lightIndex], view }));
  }

  createMaps(size: number, layers: number): Texture {
    const shape = { width: size, height: size, layers, dimension: "2d-array" } as const;
    return this.device.createTexture({ label: "shadow maps", format: "depth32float", renderable: true, ...shape });
  }

  private findCasters(): Float64Array {
    const { objects, casterVersion: version } = this.store;
    if (this.casters.version === version) return this.casters.box;
    const box = emptyBox();
    let haveBillboards = false;
    for (let row = 1; row < objects.rows.end; row++) {
      const placement = objects.placements[row];
      if (!(objects.flags[row] & IN_SHADOW) || placement & MOVES_WITH_CAMERA) continue;
      if (placement) haveBillboards = true;
      if (placement) growBox(box, 0, sweptBounds(objects, row), 0);
      else if (objects.surface(row).variant.custom) growBox(box, 0, withRoomToMove(objects.bounds, row * 6), 0);
      else growBox(box, 0, objects.bounds, row * 6);
    }
    this.casters = { version, box, haveBillboards };
    return box;
  }
}

/** The box that a billboard stays within, however it turns. */
function sweptBounds(objects: ObjectTable, row: number): number[] {
  const { bounds } = objects.shape(row);
  const reach = Math.hypot(...[0, 1, 2].map((axis) => Math.max(-bounds[axis], bounds[axis + 3])));
  return [0, 1, 2, 3, 4, 5].map((i) => objects.translations[row * 3 + (i % 3)] + (i < 3 ? -reach : reach));
}

/** Nobody knows how far a custom shader moves vertices, so the maps allow for half the box's longest side. */
function withRoomToMove(boxes: Float64Array, at: number): Float64Array {
  const box = boxes.slice(at, at + 6);
  const room = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / 2;
  return box.map((value, i) => value + (i < 3 ? -room : room));
}
