import { InvalidValue, type Kind, direction, expected, isList, oneOf, positive, vec2, vec3 } from "../component/kinds";
import { inverseMat4, projectPoint3, transformVec3, transposeMat4 } from "../math/matrix";
import { cross3Vec3, normalizeVec3 } from "../math/vector";
import { interpolate } from "../raycast/alpha-mask";
import { Ray } from "../raycast/ray";
import { type Contact, RayCaster } from "../raycast/ray-caster";
import { snap } from "../raycast/snap";
import { View } from "../render/view";
import type { Topology } from "../store/types";
import type { Mesh } from "../objects/mesh";
import type { Scene } from "../scene/scene";
import { SceneObject } from "../objects/scene-object";
import { type BrepFace, faceAt } from "./faces";

/** Lists of meshes, groups or their IDs. A group stands for all the meshes below it. */
export interface PickMask {
  /** Only these can be picked. */
  includeMeshes?: readonly (string | number | SceneObject)[];
  /** Picks pass through these. */
  excludeMeshes?: readonly (string | number | SceneObject)[];
}

export interface PickParams extends PickMask {
  /** CSS pixels from the canvas's top left. */
  canvasPos?: ArrayLike<number>;
  /** A ray in the world, used when there is no `canvasPos`. It has no end. */
  origin?: ArrayLike<number>;
  direction?: ArrayLike<number>;
  /** Whether the hit tells where on the mesh it lies. */
  pickSurface?: boolean;
  /** Moves the hit to the nearest corner or edge that shows, of a part or a cut, if there is one in reach. It implies `pickSurface`. */
  snap?: "vertex" | "edge";
  /** That reach, in CSS pixels. 12 by default. */
  snapRadius?: number;
}

/** What a pick found. The optional fields come with `pickSurface`. */
export interface Hit {
  mesh: Mesh;
  canvasPos?: Float64Array;
  /** The ray that was cast. */
  origin: Float64Array;
  direction: Float64Array;
  worldPos?: Float64Array;
  localPos?: Float64Array;
  viewPos?: Float64Array;
  /** A unit vector in the world. Lines and points have none. */
  normal?: Float64Array;
  uv?: Float64Array;
  /** What was hit. "cap" is the face that a Clip adds, which has no indices. */
  primitive?: Topology | "cap";
  /** Where the primitive starts in the geometry's indices, once strips, fans and loops are spelt out. */
  primIndex?: number;
  /** On a model from STEP or IGES, the face that the triangle belongs to. */
  face?: BrepFace;
  /** The primitive's vertices, and their weights at the hit. */
  indices?: Uint32Array;
  bary?: Float64Array;
  /** What the hit was moved to, if it was. */
  snapped?: "vertex" | "edge";
}

export const SNAP_RADIUS = 12;

/** What one pixel covers for each unit along a ray that no camera gives: about that of a usual window. */
const RAY_PIXEL_GROWTH = 0.002;

/** A pick's parameters, checked. */
export interface Query {
  camera: View;
  ray: Ray;
  limit: number;
  /** Where in the camera's view the ray starts, if it comes from there. */
  pixel?: [x: number, y: number];
  accepts: ((row: number) => boolean) | null;
  params: PickParams;
}

type Check = <V>(name: string, kind: Kind<V>, value: unknown) => V;

/** Runs `read`, and reports the wrong value that it meets. */
export function attempt<T>(scene: Scene, read: (checked: Check) => T): T | null {
  let field = "";
  try {
    return scene.destroyed ? null : read((name, kind, value) => ((field = name), kind(value, scene)));
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    scene.error(`A pick's ${field} ${error.message}`);
    return null;
  }
}

const list: Kind<unknown[] | undefined> = (value) =>
  value === undefined || value === null ? undefined : isList(value) ? Array.from(value) : expected("a list", value);

function rowsOf(scene: Scene, targets: unknown[]): Set<number> {
  const rows = new Set<number>();
  for (const target of targets) {
    const found = target instanceof SceneObject ? target : scene._find(target as string);
    if (!(found instanceof SceneObject) || found.scene !== scene)
      scene.warn(`A pick's mask names no object: "${target}"`);
    else found._walk((object) => rows.add((object as Mesh)._row));
  }
  return rows;
}

export function maskOf(scene: Scene, mask: PickMask | undefined, checked: Check): Query["accepts"] {
  const include = checked("includeMeshes", list, mask?.includeMeshes);
  const exclude = checked("excludeMeshes", list, mask?.excludeMeshes);
  const included = include && rowsOf(scene, include);
  const excluded = exclude && rowsOf(scene, exclude);
  return included || excluded ? (row) => (included?.has(row) ?? true) && !excluded?.has(row) : null;
}

/** The scene's camera as it is now, and where its viewport starts. */
export function cameraOf(scene: Scene): { camera: View; left: number; top: number } {
  scene._flush();
  const { viewFromWorld, clipFromView, viewport } = scene._viewpoint();
  return {
    camera: new View().set(viewFromWorld, clipFromView, viewport[2], viewport[3]),
    left: viewport[0],
    top: viewport[1],
  };
}

export function toQuery(scene: Scene, params: PickParams): Query | null {
  return attempt(scene, (checked) => {
    const { camera, left, top } = cameraOf(scene);
    const accepts = maskOf(scene, params, checked);
    if (params?.snap) checked("snap", oneOf("vertex", "edge"), params.snap);
    if (params?.snapRadius !== undefined) checked("snapRadius", positive, params.snapRadius);

    if (!params?.canvasPos && (params?.origin || params?.direction)) {
      const origin = checked("origin", vec3, params.origin ?? [0, 0, 0]);
      const forward = normalizeVec3(checked("direction", direction, params.direction ?? [0, 0, 1]));
      const ray = new Ray(origin, forward, 0, RAY_PIXEL_GROWTH);
      return { camera, ray, limit: Infinity, accepts, params };
    }
    const canvasPos = checked("canvasPos", vec2, params?.canvasPos);
    const [x, y] = [canvasPos[0] - left, canvasPos[1] - top];
    if (x < 0 || y < 0 || x > camera.width || y > camera.height) return null;
    const { near, far } = camera;
    const step = Math.max(1, Math.abs(near));
    const origin = camera.unproject(x, y, near);
    const along = camera.unproject(x, y, near + step).map((value, i) => value - origin[i]);
    const lengthPerDepth = Math.hypot(...along) / step;
    const growth = (camera.pixelSizeAt(near + step) - camera.pixelSizeAt(near)) / step / lengthPerDepth;
    const ray = new Ray(origin, normalizeVec3(along), camera.pixelSizeAt(near), growth);
    return { camera, ray, limit: (far - near) * lengthPerDepth, pixel: [x, y], accepts, params };
  });
}

function describeSurface(hit: Hit, contact: Contact, matrix: Float64Array, camera: View): void {
  const { position, primitive } = contact;
  const shape = hit.mesh.scene.store.objects.shape(contact.row);
  const shapeFromWorld = inverseMat4(matrix, new Float64Array(16));
  const local = primitive ? interpolate(shape.positions, 3, primitive) : projectPoint3(shapeFromWorld, position);
  hit.worldPos = position;
  hit.viewPos = projectPoint3(camera.viewFromWorld, position, new Float64Array(3));
  hit.localPos = hit.mesh._fromShape(local);
  if (!primitive) {
    hit.primitive = "cap";
    hit.normal = contact.normal;
    return;
  }
  const { vertices } = primitive;
  hit.primitive = vertices.length === 2 ? "lines" : shape.topology;
  if (hit.primitive === shape.topology) hit.primIndex = primitive.firstIndex;
  hit.indices = vertices;
  hit.bary = primitive.weights;
  if (shape.uv) hit.uv = interpolate(shape.uv, 2, primitive);
  if (vertices.length < 3) return;
  const face = faceAt(shape, primitive.firstIndex);
  if (face) hit.face = face;

  const side = (corner: number): number[] =>
    [0, 1, 2].map((i) => shape.positions[vertices[corner] * 3 + i] - shape.positions[vertices[0] * 3 + i]);
  const n = shape.normals ? interpolate(shape.normals, 3, primitive) : cross3Vec3(side(1), side(2), [0, 0, 0]);
  const m = transposeMat4(shapeFromWorld, shapeFromWorld);
  hit.normal = Float64Array.from(normalizeVec3(transformVec3(m, n)));
}

export function hitOn(mesh: Mesh, { ray, params }: Query): Hit {
  const hit: Hit = { mesh, origin: Float64Array.from(ray.origin), direction: Float64Array.from(ray.direction) };
  if (params.canvasPos) hit.canvasPos = Float64Array.of(params.canvasPos[0], params.canvasPos[1]);
  return hit;
}

/** The last hit on each mesh that told a place. */
export const lastPlaces = new WeakMap<Mesh, Pick<Hit, "localPos" | "normal">>();

export function announce(hit: Hit): Hit {
  if (hit.localPos) lastPlaces.set(hit.mesh, hit);
  hit.mesh.fire("picked", hit, true);
  hit.mesh.fire("pick", hit, true);
  return hit;
}

export function cast(scene: Scene, query: Query, accepts = query.accepts): Hit | null {
  const { camera, ray, limit, params } = query;
  const caster = new RayCaster(scene.store, camera, accepts ?? (() => true));
  const snapped = params.snap && snap(caster, ray, limit, params.snap, params.snapRadius ?? SNAP_RADIUS);
  const contact = snapped ?? caster.cast(ray, limit);
  if (!contact) return null;
  const hit = hitOn(scene.store.objects.owner(contact.row) as Mesh, query);
  if (params.pickSurface || params.snap) describeSurface(hit, contact, caster.matrixOf(contact.row), camera);
  if (snapped) hit.snapped = params.snap;
  return announce(hit);
}

export function pick(scene: Scene, params: PickParams): Hit | null {
  const query = toQuery(scene, params);
  return query && cast(scene, query);
}
