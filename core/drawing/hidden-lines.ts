import Flatbush from "flatbush";
import { distance } from "../section/rings";
import type { Body } from "./bodies";
import { trimSegment } from "./half-spaces";
import { Occluder } from "./occluder";
import type { Pacer } from "./pacer";

/** The clock is read once for this many edges. */
const EDGES_PER_CHECK = 64;

/**
 * Hidden-line removal in object space, after Roberts: from each edge, the stretch behind each triangle is taken away.
 * No picture is made, so the ends of what is left are exact. Bodies are indexed by their boxes and triangles within
 * their body, and a body that one triangle hides whole, as a floor does most of what is below it, is never opened.
 */
export class HiddenLines {
  /** Nearest first. */
  private readonly bodies: Body[];
  private readonly index: Flatbush;
  private readonly occluders = new Map<Body, Occluder>();
  private readonly covered = new Set<Body>();
  /** Those whose intersections with all others have been found. */
  private readonly intersected = new Set<Body>();
  /** The triangle that finished off the last edge, and is likely to hide the next. */
  private lastOccluder: Occluder | null = null;
  private lastTriangle = 0;
  private readonly ends = new Float64Array(6);
  private readonly stretch = new Float64Array(2);
  /** What is left of the edge in hand, as pairs of fractions. */
  private spans: number[] = [];

  /** @param bodies At least one. */
  constructor(
    bodies: readonly Body[],
    private readonly pacer: Pacer,
  ) {
    this.bodies = bodies.toSorted((a, b) => b.box[5] - a.box[5]);
    this.index = new Flatbush(bodies.length, 8);
    for (const { box, tolerance: margin } of this.bodies)
      this.index.add(box[0] - margin, box[1] - margin, box[3] + margin, box[4] + margin);
    this.index.finish();
  }

  /** Sets aside the bodies that are plainly hidden, which spares work and changes nothing. */
  cull(): Promise<void> {
    return this.pacer.each(this.bodies, (body) => {
      const { box, tolerance } = body;
      const isAround = ({ box: outer }: Body): boolean => outer[3] >= box[3] && outer[4] >= box[4];
      const hides = (other: Body): boolean => isAround(other) && this.occluderOf(other).hidesBox(box, tolerance);
      if (this.before(box[0], box[1], box[0], box[1], box[5]).some(hides)) this.covered.add(body);
    });
  }

  /** What shows of a body's edges and intersections, as `x, y, x, y` for each segment. */
  async segmentsOf(body: Body): Promise<number[]> {
    const segments: number[] = [];
    if (this.covered.has(body)) return segments;
    const { ends, pacer } = this;
    const points = body.points();
    const edges = body.edges(points);
    for (let edge = 0; edge * 2 < edges.length; edge++) {
      if (edge % EDGES_PER_CHECK === 0 && pacer.isDue) await pacer.turn();
      for (let i = 0; i < 3; i++) {
        ends[i] = points[edges[edge * 2] * 3 + i];
        ends[i + 3] = points[edges[edge * 2 + 1] * 3 + i];
      }
      if (trimSegment(ends, body.planes)) this.addWhatShows(segments, body.tolerance);
    }
    if (segments.length > 0) await this.addIntersections(segments, body);
    return segments;
  }

  /** Where a body passes through another, as a roof into a wall, the two make a crease that neither has as an edge. */
  private async addIntersections(segments: number[], body: Body): Promise<void> {
    const { box, tolerance } = body;
    const others = this.before(box[0], box[1], box[3], box[4], box[2]).filter(
      (other) => other.box[2] < box[5] && !this.intersected.has(other),
    );
    this.intersected.add(body);
    const own = this.occluderOf(body);
    for (const other of others) {
      if (this.pacer.isDue) await this.pacer.turn();
      const { box: around } = other;
      for (const [i, triangle] of own.near(around[0], around[1], around[3], around[4]).entries()) {
        if (i % EDGES_PER_CHECK === 0 && this.pacer.isDue) await this.pacer.turn();
        const p = own.cornersOf(triangle);
        if (Math.max(p[2], p[5], p[8]) < around[2] || Math.min(p[2], p[5], p[8]) > around[5]) continue;
        const [left, right] = [Math.min(p[0], p[3], p[6]), Math.max(p[0], p[3], p[6])];
        const [bottom, top] = [Math.min(p[1], p[4], p[7]), Math.max(p[1], p[4], p[7])];
        const occluder = this.occluderOf(other);
        for (const each of occluder.near(left, bottom, right, top)) {
          if ((occluder !== own || each > triangle) && occluder.meets(each, p, tolerance, this.ends))
            this.addWhatShows(segments, tolerance);
        }
      }
    }
  }

  /** Of the segment in `ends`. */
  private addWhatShows(segments: number[], tolerance: number): void {
    const { ends } = this;
    this.findSpans(tolerance);
    for (const t of this.spans) segments.push(ends[0] + (ends[3] - ends[0]) * t, ends[1] + (ends[4] - ends[1]) * t);
  }

  private findSpans(tolerance: number): void {
    const { ends } = this;
    const left = Math.min(ends[0], ends[3]) - tolerance;
    const right = Math.max(ends[0], ends[3]) + tolerance;
    const bottom = Math.min(ends[1], ends[4]) - tolerance;
    const top = Math.max(ends[1], ends[4]) + tolerance;
    // Anything shorter is a crack between two triangles, or an edge seen from its end.
    const shortest = (2 * tolerance) / distance(ends[3] - ends[0], ends[4] - ends[1]);
    this.spans = shortest < 1 ? [0, 1] : [];
    if (!(shortest < 1) || (this.lastOccluder && this.erase(this.lastOccluder, this.lastTriangle, tolerance, shortest)))
      return;
    for (const body of this.before(left, bottom, right, top, Math.min(ends[2], ends[5]) + tolerance)) {
      const occluder = this.occluderOf(body);
      for (const triangle of occluder.near(left, bottom, right, top)) {
        if (!this.erase(occluder, triangle, tolerance, shortest)) continue;
        this.lastOccluder = occluder;
        this.lastTriangle = triangle;
        return;
      }
    }
  }

  /** Takes from the spans what a triangle hides, and returns whether that was the last of them. */
  private erase(occluder: Occluder, triangle: number, tolerance: number, shortest: number): boolean {
    const { spans, stretch } = this;
    if (!occluder.hides(triangle, this.ends, tolerance, stretch)) return false;
    const kept: number[] = [];
    for (let i = 0; i < spans.length; i += 2) {
      const before = Math.min(spans[i + 1], stretch[0]);
      const after = Math.max(spans[i], stretch[1]);
      if (before - spans[i] > shortest) kept.push(spans[i], before);
      if (spans[i + 1] - after > shortest) kept.push(after, spans[i + 1]);
    }
    this.spans = kept;
    return kept.length === 0;
  }

  /** The bodies that overlap a rectangle and reach nearer than a depth, nearest first. */
  private before(left: number, bottom: number, right: number, top: number, z: number): Body[] {
    const { bodies, covered } = this;
    const found = this.index.search(left, bottom, right, top, (i) => bodies[i].box[5] > z && !covered.has(bodies[i]));
    return found.sort((a, b) => a - b).map((i) => bodies[i]);
  }

  private occluderOf(body: Body): Occluder {
    let occluder = this.occluders.get(body);
    if (!occluder) this.occluders.set(body, (occluder = new Occluder(body)));
    return occluder;
  }
}
