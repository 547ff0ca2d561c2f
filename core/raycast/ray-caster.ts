import { inverseMat4, transformVec3 } from "../math/matrix";
import { triangleNormal } from "../math/triangles";
import type { View } from "../render/view";
import type { Batch } from "../store/batch";
import { ClipPlanes } from "../store/clip-planes";
import * as L from "../store/layout";
import type { Store } from "../store/store";
import { type Weighted, isMaskedOut } from "./alpha-mask";
import { Cuts, isCutAway } from "./cuts";
import { type Primitives, primitivesOf, snapTargetsOf } from "./primitives";
import { type Meeting, Ray, meetSegment, meetTriangle } from "./ray";

/** A place on a row that a ray has found. */
export interface Contact {
  row: number;
  distance: number;
  position: Float64Array;
  /** The primitive's first index and its vertices, with their weights. A cut has none of these. */
  primitive: (Weighted & { firstIndex: number }) | null;
  /** Of a triangle: the way that the side which was met faces. Of a cut: towards what is cut away. */
  normal?: Float64Array;
}

/** Lines are found within this many pixels of their sides when they are wide, so boxes are grown by it. */
const WIDEST_REACH = 32;

/**
 * Casts rays through the store: batches, chunks, parts, then each part's own hierarchy. It sees what the pick pass
 * draws: caps, billboards, and lines and points within a few pixels, but no culled back faces, and nothing that is cut
 * away or masked out.
 */
export class RayCaster {
  readonly cuts: Cuts;
  private readonly clips: ClipPlanes;
  private readonly corners = new Float64Array(9);
  private readonly meeting: Meeting = { distance: 0, u: 0, v: 0, isAnticlockwise: false, gap: 0 };

  /** @param camera What billboards face. */
  constructor(
    private readonly store: Store,
    private readonly camera: View,
    private readonly accepts: (row: number) => boolean,
  ) {
    store.batching.update();
    this.clips = new ClipPlanes().update(store.clips.values());
    this.cuts = new Cuts(store, this.clips, accepts);
  }

  /** The nearest contact within `limit`. */
  cast(ray: Ray, limit: number): Contact | null {
    const { objects } = this.store;
    const reach = { limit };
    let nearest: Contact | null = null;
    const marginOf = (batch: Batch): number => (batch.traits.topology === "triangles" ? 0 : WIDEST_REACH);
    this.visitRows(ray, reach, marginOf, (row) => {
      const shape = objects.shape(row);
      const primitives = primitivesOf(shape);
      const isStroke = shape.topology !== "triangles";
      const pixels = isStroke ? this.reachOf(row) : 0;
      const { backfaces, clockwise } = objects.surface(row).variant;
      const frontIsAnticlockwise = clockwise === objects.isMirrored(row);
      this.visitMeetings(ray, row, primitives, pixels, reach, (firstIndex, meeting) => {
        if (!isStroke && !backfaces && meeting.isAnticlockwise !== frontIsAnticlockwise) return;
        // Strokes are drawn a little nearer than they are, to win over the faces that they lie on.
        const shown = meeting.distance - ray.pixelSizeAt(meeting.distance) * pixels * L.STROKE_LIFT;
        const contact = shown < reach.limit && this.contactAt(ray, row, primitives, firstIndex, meeting.u, meeting.v);
        if (!contact || isMaskedOut(this.store, row, contact.primitive!)) return;
        if (!isStroke) contact.normal = this.normalOfTriangle(meeting.isAnticlockwise);
        nearest = contact;
        reach.limit = shown;
      });
    });
    return this.cuts.cast(ray, reach.limit) ?? nearest;
  }

  /** Of each crease, line or point within some pixels of a ray: its ends, or the place on it that is nearest. */
  creasesNear(ray: Ray, limit: number, target: "vertex" | "edge", pixels: number): Contact[] {
    const contacts: Contact[] = [];
    const visit = (row: number): void => {
      const primitives = snapTargetsOf(this.store.objects.shape(row));
      this.visitMeetings(ray, row, primitives, pixels, { limit }, (firstIndex, meeting) => {
        for (const u of target === "vertex" ? [0, 1] : [meeting.u]) {
          const contact = this.contactAt(ray, row, primitives, firstIndex, u, 0);
          if (contact) contacts.push(contact);
        }
      });
    };
    this.visitRows(ray, { limit }, () => pixels, visit);
    return contacts;
  }

  /** World from the row's shape, as it is drawn. */
  matrixOf(row: number): Float64Array {
    const { axes: ownAxes, translations, placements } = this.store.objects;
    const placement = placements[row];
    const isBillboard = placement & (L.FACES_CAMERA | L.TURNS_TO_CAMERA);
    const axes = isBillboard ? this.camera.billboardAxes(Boolean(placement & L.TURNS_TO_CAMERA)) : null;
    const matrix = new Float64Array(16);
    for (let i = 0; i < 9; i++) matrix[i + Math.floor(i / 3)] = axes?.[i] ?? ownAxes[row * 9 + i];
    for (let i = 0; i < 3; i++)
      matrix[12 + i] = translations[row * 3 + i] + (placement & L.MOVES_WITH_CAMERA ? this.camera.eye[i] : 0);
    matrix[15] = 1;
    return matrix;
  }

  /** Of the triangle that is being visited, towards the ray. */
  private normalOfTriangle(isAnticlockwise: boolean): Float64Array {
    const [a, b, c] = [0, 3, 6].map((at) => this.corners.subarray(at, at + 3));
    return isAnticlockwise ? triangleNormal(a, b, c) : triangleNormal(a, c, b);
  }

  private reachOf(row: number): number {
    const { objects, materials } = this.store;
    const width = materials.read(
      objects.surface(row).row,
      L.SURFACE_SIZES,
      objects.shape(row).topology === "lines" ? 1 : 2,
    );
    return Math.min(WIDEST_REACH, Math.max(L.PICK_REACH, width / 2));
  }

  private visitRows(
    ray: Ray,
    reach: { limit: number },
    pixelsOf: (batch: Batch) => number,
    visit: (row: number) => void,
  ): void {
    const { flags, bounds } = this.store.objects;
    const met: { batch: Batch; chunk: number; margin: number; entry: number }[] = [];
    for (const batch of this.store.batching.batches) {
      if (!(batch.any & L.IN_PICK)) continue;
      const reachOfStrokes = pixelsOf(batch) && pixelsOf(batch) * ray.pixelSizeIn(batch.bounds, 0) * L.STROKE_LIFT;
      // The boxes of parts that follow the camera do not say where they are.
      const margin = batch.traits.placement ? Infinity : reachOfStrokes;
      if (!ray.meetsBox(batch.bounds, 0, margin, reach.limit)) continue;
      for (let chunk = 0; chunk < batch.chunkCount; chunk++) {
        const entry = ray.enterBox(batch.chunkBounds, chunk * 6, margin, reach.limit);
        if (entry < Infinity) met.push({ batch, chunk, margin, entry });
      }
    }
    // Nearest first, so that a hit rules out all that lies behind it.
    for (const { batch, chunk, margin, entry } of met.sort((a, b) => a.entry - b.entry)) {
      if (entry > Math.max(0, reach.limit)) break;
      for (let slot = batch.chunkStarts[chunk]; slot < batch.chunkStarts[chunk + 1]; slot++) {
        const row = batch.rows[slot];
        if (flags[row] & L.IN_PICK && ray.meetsBox(bounds, row * 6, margin, reach.limit) && this.accepts(row))
          visit(row);
      }
    }
  }

  /** Visits each primitive of a row that the ray goes through, or for strokes passes within some pixels of. */
  private visitMeetings(
    ray: Ray,
    row: number,
    primitives: Primitives,
    pixels: number,
    reach: { limit: number },
    visit: (firstIndex: number, meeting: Meeting) => void,
  ): void {
    const { corners, meeting } = this;
    const { objects } = this.store;
    const { positions } = objects.shape(row);
    const { indices } = primitives;
    const m = this.matrixOf(row);
    for (let axis = 0; axis < 3; axis++) m[12 + axis] -= ray.origin[axis];

    let localRay: Ray | null = null;
    let margin = 0;
    if (primitives.hasHierarchy && !(pixels > 0 && objects.placements[row])) {
      const inverse = inverseMat4(m, new Float64Array(16).fill(NaN));
      // A part that is squashed flat has no inverse, and all its primitives are tried.
      if (inverse?.every(Number.isFinite)) {
        localRay = new Ray([inverse[12], inverse[13], inverse[14]], transformVec3(inverse, ray.direction, [0, 0, 0]));
        margin = pixels && pixels * ray.pixelSizeIn(objects.bounds, row * 6) * Math.hypot(...inverse.slice(0, 12));
      }
    }
    primitives.search(localRay, margin, reach, (firstIndex) => {
      for (let corner = 0; corner < 3; corner++) {
        const at = indices[firstIndex + Math.min(corner, primitives.corners - 1)] * 3;
        for (let i = 0; i < 3; i++) {
          corners[corner * 3 + i] =
            m[i] * positions[at] + m[4 + i] * positions[at + 1] + m[8 + i] * positions[at + 2] + m[12 + i];
        }
      }
      const meets =
        primitives.corners === 3
          ? meetTriangle(ray.direction, corners, meeting)
          : meetSegment(ray.direction, corners, meeting) && meeting.gap <= pixels * ray.pixelSizeAt(meeting.distance);
      if (meets) visit(firstIndex, meeting);
    });
  }

  /** A point of the primitive that is being visited, or null where that is cut away. */
  private contactAt(
    ray: Ray,
    row: number,
    primitives: Primitives,
    firstIndex: number,
    u: number,
    v: number,
  ): Contact | null {
    const { corners: c } = this;
    const offset = Float64Array.of(0, 1, 2).map((i) => c[i] + (c[3 + i] - c[i]) * u + (c[6 + i] - c[i]) * v);
    const position = offset.map((x, i) => x + ray.origin[i]);
    if (isCutAway(this.store, this.clips, row, position)) return null;
    const distance = offset.reduce((sum, x, i) => sum + x * ray.direction[i], 0);
    const vertices = primitives.indices.slice(firstIndex, firstIndex + primitives.corners);
    const weights = primitives.corners === 1 ? Float64Array.of(1, 0, 0) : Float64Array.of(1 - u - v, u, v);
    return { row, distance, position, primitive: { firstIndex, vertices, weights } };
  }
}
