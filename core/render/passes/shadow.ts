import type { Texture } from "../../../backends/device";
import { mulMat4 } from "../../math/matrix";
import { type Batch, isFaces } from "../../store/batch";
import { IN_SHADOW, MODE_DEPTH, MOVES_WITH_CAMERA } from "../../store/layout";
import type { Frame } from "../frame";
import type { TextureHandle } from "../frame-graph";
import { Lighting } from "../lighting";
import { worldLights } from "../lights";
import { type Picture, WRITE_DEPTH } from "../picture";
import type { UniformValues } from "../uniforms";
import type { View } from "../view";

/** The error that a caster's level of detail may have, in texels: less than a surface is lifted off itself. */
const TOLERANCE = 0.4;

const CASTERS = {
  label: "shadow",
  flag: IN_SHADOW,
  mode: MODE_DEPTH,
  twoSided: true,
  target: { formats: [], samples: 1, depth: WRITE_DEPTH },
};

/** Draws the shadow maps that are out of date, and gives the frame its lighting. */
export function addShadowPass(frame: Frame, picture: Picture): Picture {
  const { shadows, noShadowMaps } = frame.gpu;
  const lights = worldLights(frame.store.lights.values(), frame.view);
  const layers = shadows.fit(lights, frame.view, frame.isDraft).map(({ light, view }, layer) => ({
    light,
    handle: addMapPass(frame, view, layer),
    uniforms: mapUniforms(view, frame.view, (shadows.texture as Texture).width),
  }));
  const anyCasts = lights.some(({ data }) => data.shadow);
  frame.lighting = new Lighting(frame, lights, anyCasts ? { texture: shadows.texture ?? noShadowMaps, layers } : null);
  return picture;
}

function addMapPass(frame: Frame, view: View, layer: number): TextureHandle {
  const { store, clips, shadows } = frame.gpu;
  const map = frame.graph.importTexture(`shadow map ${layer}`, shadows.texture as Texture, [0], layer);
  const facing = shadows.haveBillboards ? frame.setup.camera.billboardAxes(false) : null;
  const tolerance = store.settings.levelOfDetail ? TOLERANCE : 0;
  const stamp = [
    store.casterVersion,
    clips.version,
    view.width,
    view.eye,
    view.clipFromRelative,
    facing,
    tolerance,
  ].join();
  if (stamp === shadows.stamps[layer]) return map;
  const list = frame.list(CASTERS, { sight: frame.sightOf(view), batches: casts, tolerance });
  frame.graph.addPass("shadow", { depth: map }, (pass) => {
    pass.setViewport({ x: 0, y: 0, width: view.width, height: view.height });
    list.record(pass);
    shadows.stamps[layer] = stamp;
  });
  return map;
}

function casts(batch: Batch): boolean {
  return isFaces(batch) && !(batch.traits.placement & MOVES_WITH_CAMERA);
}

const MAP_FROM_CLIP = [0.5, 0, 0, 0, 0, -0.5, 0, 0, 0, 0, 1, 0, 0.5, 0.5, 0, 1];

/** The `ShadowMap` of wgsl/lib/lights.wgsl, for positions that are relative to a camera. */
function mapUniforms(map: View, { eye }: View, layerSize: number): UniformValues {
  const matrix = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...eye.map((x, i) => x - map.eye[i]), 1);
  mulMat4(MAP_FROM_CLIP, mulMat4(map.clipFromRelative, matrix, matrix), matrix);
  const texelSize = [map.pixelSizeAt(0), map.pixelSizeAt(1) - map.pixelSizeAt(0)];
  return { mapFromRelative: matrix, texelSize, extent: map.width / layerSize, texel: 1 / layerSize };
}
