import type { Texture } from "../../../backends/device";
import { emptyBox, growBox } from "../../math/bounds";
import { mulMat4 } from "../../math/matrix";
import { isFaces } from "../../store/batch";
import { IN_SHADOW, MOVES_WITH_CAMERA, MODE_DEPTH } from "../../store/layout";
import type { ObjectTable } from "../../store/object-table";
import type { Frame } from "../frame";
import type { TextureHandle } from "../frame-graph";
import type { Gpu } from "../gpu";
import { Lighting, type ShadowMaps } from "../lighting";
import type { WorldLight } from "../lights";
import { WRITE_DEPTH } from "../picture";
import { shadowViews } from "../shadow-views";
import type { View } from "../view";
import { Visibility } from "../visibility";

/** The shadow maps of a device. A map is drawn again only when its casters, the clips or its light's view change. */
export class Shadows {
  private maps: Texture | null = null;
  /** What each layer holds. */
  private stamps: string[] = [];
  private readonly visibility = new Visibility();
  private casters = { version: -1, box: emptyBox(), haveBillboards: false };

  constructor(private readonly gpu: Gpu) {}

  /** Adds a pass for each map that is out of date. Gives null if no light casts shadows. */
  addPasses(frame: Frame, lights: readonly WorldLight[]): ShadowMaps | null {
    const { gpu } = this;
    const { view } = frame.sight;
    const anyCasts = lights.some((light) => light.data.shadow);
    const shadows = anyCasts ? shadowViews(lights, view, this.findCasters(), gpu.device.features.maxTextureSize) : [];
    const size = Math.max(0, ...shadows.map((shadow) => shadow.view.width));
    if (this.maps && (this.maps.width !== size || this.stamps.length < shadows.length)) {
      this.maps.destroy();
      this.maps = null;
    }
    if (!this.maps && size > 0) {
      this.maps = gpu.createShadowMaps(size, shadows.length);
      this.stamps = shadows.map(() => "");
    }
    frame.shadowMaps = shadows.map((shadow, layer) => this.addPass(frame, shadow.view, layer));
    if (!anyCasts) return null;
    // Cascades follow the camera.
    frame.isRenewable = false;
    return {
      texture: this.maps ?? gpu.noShadowMaps,
      lights: shadows.map((shadow) => shadow.light),
      floats: shadows.flatMap((shadow) => packMap(shadow.view, view, size)),
    };
  }

  private addPass(frame: Frame, view: View, layer: number): TextureHandle {
    const { store, clips } = this.gpu;
    const map = frame.graph.importTexture(`shadow map ${layer}`, this.maps as Texture, [0], layer);
    const facing = this.casters.haveBillboards ? frame.camera.billboardAxes(false) : null;
    const stamp = [store.casterVersion, clips.version, view.width, view.eye, view.clipFromRelative, facing].join();
    if (stamp === this.stamps[layer]) return map;
    const list = frame.list(
      { pass: IN_SHADOW, paint: MODE_DEPTH, twoSided: true, target: { formats: [], samples: 1, depth: WRITE_DEPTH } },
      {
        sight: { view, visibility: this.visibility.update(store.batching, view, clips), group: frame.bindView(view) },
        lighting: new Lighting(frame),
        batches: (batch) => isFaces(batch) && !(batch.traits.placement & MOVES_WITH_CAMERA),
      },
    );
    frame.graph.addPass("shadow", { depth: map }, (pass) => {
      pass.setViewport({ x: 0, y: 0, width: view.width, height: view.height });
      list.record(pass);
      this.stamps[layer] = stamp;
    });
    return map;
  }

  private findCasters(): Float64Array {
    const { objects, casterVersion: version } = this.gpu.store;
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

const MAP_FROM_CLIP = [0.5, 0, 0, 0, 0, -0.5, 0, 0, 0, 0, 1, 0, 0.5, 0.5, 0, 1];

/** The `ShadowMap` of wgsl/lib/lights.wgsl, for positions that are relative to a camera. */
function packMap(map: View, { eye }: View, layerSize: number): number[] {
  const matrix = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...eye.map((x, i) => x - map.eye[i]), 1);
  mulMat4(MAP_FROM_CLIP, mulMat4(map.clipFromRelative, matrix, matrix), matrix);
  const texelSize = map.pixelSizeAt(0);
  return [...matrix, texelSize, map.pixelSizeAt(1) - texelSize, map.width / layerSize, 1 / layerSize];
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
