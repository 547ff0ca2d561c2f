/** Finds the face that a hit lies on. */
import { DEGTORAD } from "../../math/scalar";
import type { Vector } from "../../math/types";
import { addScaledVec3, addVec3, distVec3, dotVec3, lenVec3, mulVec3Scalar } from "../../math/vector";
import { normalizeVec3, subVec3, vec3 } from "../../math/vector";
import type { Mesh } from "../../objects/mesh";
import type { Hit } from "../../picking/pick";
import { covers } from "../../section/regions";
import { sectionOf } from "../../section/section";
import { ClipPlanes } from "../../store/clip-planes";
import { cylinderAround, cylinderThrough, radialOf } from "./cylinders";
import type { FaceMeasures } from "./measure-shapes";
import { Surface } from "./surface";
import { Triangles } from "./triangles";

/** Triangles whose normals are this near lie in one plane. Small ones, whose normals are rough, have more leeway. */
const [FLAT, ROUGHLY_FLAT] = [0.2, 5].map((degrees) => Math.cos(degrees * DEGTORAD));
/** The share of a part's size by which their corners may then be off the plane. */
const FLATNESS = 3e-5;

/** The triangles that hang together with one, in its plane. */
function facetOf(surface: Surface, seed: number): number[] {
  const { triangles } = surface;
  const sum = triangles.areaVector(seed);
  const [anchor] = triangles.cornersOf(seed);
  const tolerance = Math.max(triangles.size * FLATNESS, triangles.rounding);
  return surface.flood([seed], (triangle) => {
    const [own, normal] = [triangles.areaVector(triangle), normalizeVec3(sum, vec3())];
    const corners = triangles.cornersOf(triangle);
    const cosine = dotVec3(own, normal) / lenVec3(own);
    const isSliver =
      lenVec3(own) <= triangles.rounding * (distVec3(corners[0], corners[1]) + distVec3(corners[1], corners[2]));
    const isLevel = corners.every((corner) => Math.abs(dotVec3(subVec3(corner, anchor), normal)) <= tolerance);
    const belongs = cosine > FLAT || (isLevel && (isSliver || cosine > ROUGHLY_FLAT));
    if (belongs) addVec3(sum, own);
    return belongs;
  });
}

/** The part's cut that a hit on a cap lies in, whole, whatever other clips take from it. */
function capAt({ scene: { store } }: Mesh, worldPos: Float64Array, normal: Float64Array): FaceMeasures | null {
  const clips = new ClipPlanes().update(store.clips.values());
  const equations = clips.clips.map((_, i) => clips.planes.subarray(i * 4, i * 4 + 4));
  const missOf = (equation: Vector): number => Math.abs(dotVec3(equation, worldPos) + equation[3]);
  const [equation] = equations.filter((each) => dotVec3(each, normal) > FLAT).sort((a, b) => missOf(a) - missOf(b));
  if (!equation) return null;
  const { plane, regions } = sectionOf(store, equation);
  const region = regions.findLast((each) => covers(each, ...plane.fromWorld(worldPos)));
  if (!region) return null;
  const outline = region.rings.map((ring) =>
    Array.from({ length: ring.length / 2 }, (_, i) => plane.toWorld(ring[i * 2], ring[i * 2 + 1])),
  );
  return { area: region.area, outline, worldPos, normal, isFlat: true, cylinder: null };
}

/** It keeps what it has learnt of each mesh, and so serves only while none of them changes. */
export class FaceReader {
  private readonly surfaces = new Map<Mesh, Surface>();

  /** @param hit From a pick with `pickSurface`, at full detail. */
  read({ mesh, worldPos, primitive, primIndex, face, direction, normal: shaded }: Hit): FaceMeasures | null {
    if (primitive === "cap" && worldPos && shaded) return capAt(mesh, worldPos, shaded);
    if (primitive !== "triangles" || primIndex === undefined || !worldPos) return null;
    const surface =
      this.surfaces.get(mesh) ?? new Surface(new Triangles(mesh.scene.store.objects, [mesh._row], worldPos));
    this.surfaces.set(mesh, surface);
    const { triangles } = surface;
    const { origin } = triangles;

    const facet = facetOf(surface, primIndex / 3);
    const named = face && Array.from({ length: face.indexCount / 3 }, (_, i) => face.firstIndex / 3 + i);
    const found = named
      ? { patch: named, cylinder: cylinderThrough(triangles, named) }
      : cylinderAround(surface, facet);
    const patch = found?.patch ?? facet;
    const vectorOf = (some: number[]): Float64Array =>
      some.reduce((sum, triangle) => addVec3(sum, triangles.areaVector(triangle)), vec3());
    const area = triangles.area(patch);
    const isFlat = patch === facet || lenVec3(vectorOf(patch)) > area * FLAT;
    const fit = isFlat ? null : found?.cylinder;
    const radial = fit && radialOf(fit, subVec3(worldPos, origin, vec3()));
    const normal = normalizeVec3(radial ?? vectorOf(isFlat ? patch : facet), vec3());
    if (dotVec3(normal, direction) > 0) mulVec3Scalar(normal, -1);
    const center = radial && addScaledVec3(worldPos, radial, -1, vec3());
    return {
      area,
      outline: surface.outlineOf(patch).map((ring) => ring.map((at) => addVec3(triangles.point(at), origin, vec3()))),
      worldPos,
      normal: normal.map((x) => x + 0),
      isFlat,
      cylinder: fit && center ? { center, axis: vec3(fit.axis), diameter: 2 * fit.radius } : null,
    };
  }
}
