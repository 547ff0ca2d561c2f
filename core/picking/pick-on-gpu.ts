import type { Rectangle } from "../../backends/device";
import { vec4 } from "../component/kinds";
import type { Ray } from "../raycast/ray";
import { RayCaster } from "../raycast/ray-caster";
import { withFullDetail } from "../objects/detail";
import { PICK_REACH } from "../store/layout";
import { lookAlong } from "../render/look-along";
import { View } from "../render/view";
import type { Mesh } from "../objects/mesh";
import { type Hit, type PickMask, type PickParams, type Query, announce, attempt, cameraOf } from "./pick";
import { SNAP_RADIUS, cast, hitOn, maskOf, pick, toQuery } from "./pick";
import type { Scene } from "../scene/scene";

/** A view of one pixel, whose line of sight is the ray. */
function viewAlong({ origin, direction, pixelGrowth }: Ray): View {
  const zoom = 2 / pixelGrowth;
  const endless = [zoom, 0, 0, 0, 0, zoom, 0, 0, 0, 0, -1, -1, 0, 0, -2e-4, 0];
  return new View().set(lookAlong(origin, direction), endless, 1, 1);
}

/** Has the GPU list the rows that show in a part of a view. It asks again if the device is lost meanwhile. */
async function rowsShown<T>(
  scene: Scene,
  prepare: () => (T & Pick<Query, "camera" | "accepts"> & { view: View; rectangle: Rectangle }) | null,
): Promise<{ asked: T; rows: Set<number> } | null> {
  while (!scene.destroyed) {
    await scene._display.connection.opening;
    const { renderer } = scene._display;
    if (!renderer) continue;
    const asked = prepare();
    if (!asked) return null;
    // Until the answer is in, a row that is freed must not come to mean another mesh.
    const picking = renderer.pick(asked);
    const rows = await scene.store.objects.rows.withoutReuse(picking);
    if (rows && !scene.destroyed) return { asked, rows };
  }
  return null;
}

export async function pickAsync(scene: Scene, params: PickParams): Promise<Hit | null> {
  return scene._streamed.size > 0 ? pickBeyond(scene, params, -Infinity) : pickLoaded(scene, params);
}

/**
 * What is loaded tells about how far the ray gets, and so which tiles it needs at full detail. If those let it further,
 * it is followed further.
 */
async function pickBeyond(scene: Scene, params: PickParams, reached: number): Promise<Hit | null> {
  const query = toQuery(scene, params);
  if (!query) return null;
  const { ray, camera, accepts, limit } = query;
  const distance = new RayCaster(scene.store, camera, accepts ?? (() => true)).cast(ray, limit)?.distance ?? limit;
  if (distance <= reached) return pickLoaded(scene, params);
  const reach = Math.min(limit, distance * 1.1);
  const pixels = params.snap ? (params.snapRadius ?? SNAP_RADIUS) : PICK_REACH;
  const isOnRay = (box: Float64Array): boolean => ray.meetsBox(box, 0, pixels * ray.pixelSizeIn(box, 0), reach);
  // A tile that cannot be loaded has been reported, and its coarser level is what shows.
  return withFullDetail(scene, isOnRay, () => pickBeyond(scene, params, reach)).catch(() => pickLoaded(scene, params));
}

async function pickLoaded(scene: Scene, params: PickParams): Promise<Hit | null> {
  // What a pointer snaps to may lie beside the pixel that it is on.
  if (params?.snap) return pick(scene, params);
  const shown = await rowsShown(scene, () => {
    const query = toQuery(scene, params);
    if (!query) return null;
    const view = query.pixel ? query.camera : viewAlong(query.ray);
    const [x, y] = query.pixel ?? [0.5, 0.5];
    return { ...query, view, rectangle: { x: x - 0.5, y: y - 0.5, width: 1, height: 1 } };
  });
  const [row] = shown?.rows ?? [];
  if (!shown || row === undefined) return null;
  // The ray tells where on that part. On a part's very rim, which the GPU rounds, it decides the part too.
  const hit = cast(scene, shown.asked, (other) => other === row);
  if (hit) return hit;
  // But the ray knows nothing of where a custom shader has moved a part.
  const { objects } = scene.store;
  const mesh = objects.owner(row) as Mesh | undefined;
  return mesh && objects.surface(row).variant.custom ? announce(hitOn(mesh, shown.asked)) : cast(scene, shown.asked);
}

export async function pickRect(scene: Scene, corners: ArrayLike<number>, mask: PickMask): Promise<Mesh[]> {
  const shown = await rowsShown(scene, () =>
    attempt(scene, (checked) => {
      const { camera, left, top } = cameraOf(scene);
      const accepts = maskOf(scene, mask, checked);
      const [x0, y0, x1, y1] = checked("rectangle", vec4, corners);
      const x = Math.max(0, Math.floor(Math.min(x0, x1) - left));
      const y = Math.max(0, Math.floor(Math.min(y0, y1) - top));
      const width = Math.min(Math.ceil(camera.width), Math.max(x + 1, Math.ceil(Math.max(x0, x1) - left))) - x;
      const height = Math.min(Math.ceil(camera.height), Math.max(y + 1, Math.ceil(Math.max(y0, y1) - top))) - y;
      const isWithin = width > 0 && height > 0 && Math.max(x0, x1) >= left && Math.max(y0, y1) >= top;
      return isWithin ? { camera, accepts, view: camera, rectangle: { x, y, width, height } } : null;
    }),
  );
  return [...(shown?.rows ?? [])].flatMap((row) => (scene.store.objects.owner(row) as Mesh | undefined) ?? []);
}
