import { boxCenter, boxCorners, farthestAlong, isEmptyBox, nearestAlong } from "../math/bounds";
import { addScaledVec3, distVec3, dotVec3, subVec3 } from "../math/vector";
import { orthoMat4c, perspectiveMat4 } from "../math/view";
import { CASCADES, MAX_SHADOW_MAPS } from "../store/layout";
import type { Vector } from "../store/types";
import { type WorldLight, isDirectional } from "./lights";
import { lookAlong } from "./look-along";
import { View } from "./view";

/** What one shadow map sees. */
export interface ShadowView {
  light: WorldLight;
  view: View;
}

/** The texels at a map's border that lookups keep clear of, and a little more, so that neighbouring maps overlap. */
const BORDER_TEXELS = 6;

/** A cone wider than this, in radians from its axis, takes a whole cube of maps. */
const WIDEST_CONE = 1.2;

const CUBE_FACES = [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [0, 0, 0].fill(sign, axis, axis + 1)));

/**
 * The views of every light that casts shadows. Lights that would take more maps than there are get none.
 *
 * @param casters The box around all that casts shadows.
 */
export function shadowViews(
  lights: readonly WorldLight[],
  camera: View,
  casters: Vector,
  maxSize: number,
): ShadowView[] {
  const shadows: ShadowView[] = [];
  for (const light of lights) {
    if (!light.data.shadow || isEmptyBox(casters)) continue;
    const size = Math.min(maxSize, Math.max(32, Math.round(light.data.shadow.resolution)));
    const views = isDirectional(light) ? cascades(light, camera, casters, size) : fans(light, casters, size);
    if (shadows.length + views.length <= MAX_SHADOW_MAPS) shadows.push(...views.map((view) => ({ light, view })));
  }
  return shadows;
}

function widened(halfSide: number, size: number): number {
  return (halfSide * size) / (size - 2 * BORDER_TEXELS);
}

/** Maps for slices of the camera's view, finest first. The last takes in all the casters, and stands still. */
function cascades({ direction }: WorldLight, camera: View, casters: Vector, size: number): View[] {
  const center = boxCenter(casters);
  const radius = distVec3(center, casters) * 1.01 + 1e-6;
  const viewFromWorld = lookAlong(addScaledVec3(center, direction, -radius, new Float64Array(3)), direction);
  const axes = [0, 1].map((row) => [0, 4, 8].map((column) => viewFromWorld[column + row]));
  const wholeHalfSide = Math.max(
    1e-6,
    ...axes.map((axis) => farthestAlong([...axis, 0], 0, casters, 0) - dotVec3(axis, center)),
  );
  const square = (x: number, y: number, half: number): View =>
    new View().set(viewFromWorld, orthoMat4c(x - half, x + half, y - half, y + half, 0, 2 * radius), size, size);

  const views: View[] = [];
  const { near } = camera;
  const far = Math.min(camera.far, near + 1e4 * radius);
  const count = camera.isPerspective ? CASCADES : 1;
  // Mostly in equal ratios, which matches perspective, and partly in equal steps (Zhang et al., 2006).
  const splitAt = (t: number): number =>
    count > 1 ? 0.85 * near * (far / near) ** t + 0.15 * (near + (far - near) * t) : t ? far : near;
  for (let cascade = 0; cascade < count; cascade++) {
    const corners = [cascade, cascade + 1].flatMap((split) =>
      [0, 1, 2, 3].map((i) =>
        camera.unproject((i & 1) * camera.width, (i >> 1) * camera.height, splitAt(split / count)),
      ),
    );
    const middle = Float64Array.of(0, 1, 2).map((axis) => corners.reduce((sum, corner) => sum + corner[axis] / 8, 0));
    const reach = Math.max(...corners.map((corner) => distVec3(corner, middle)));
    // A sphere's square, in a few fixed sizes and on whole texels, keeps edges from crawling as the camera moves.
    const half = widened(2 ** (Math.ceil(Math.log2(reach) * 4) / 4), size);
    if (!(half < wholeHalfSide * 0.7)) break;
    const texel = (2 * half) / size;
    const [x, y] = axes.map((axis) => Math.round(dotVec3(axis, subVec3(middle, center, [0, 0, 0])) / texel) * texel);
    views.push(square(x, y, half));
  }
  return [...views, square(0, 0, widened(wholeHalfSide, size))];
}

/** One map for a spot light's cone, or six all round. */
function fans({ data, position, direction }: WorldLight, casters: Vector, size: number): View[] {
  const cone = data.kind === "spot" ? (data.cone?.[1] ?? Math.PI) : Math.PI;
  const corners = boxCorners(casters);
  const far =
    1.01 * Math.max(1e-6, ...[0, 1, 2, 3, 4, 5, 6, 7].map((i) => distVec3(corners.subarray(i * 4), position)));
  const angle = 2 * Math.atan(widened(cone > WIDEST_CONE ? 1 : Math.tan(Math.max(cone, 0.01)), size));
  return (cone > WIDEST_CONE ? CUBE_FACES : [direction]).map((forward) => {
    const view = new View().set(lookAlong(position, forward), perspectiveMat4(angle, 1, far * 5e-4, far), size, size);
    view.fitDepth(nearestAlong(view.depthPlane, 0, casters, 0), far);
    return view;
  });
}
