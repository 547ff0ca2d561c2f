import { distVec3, dotVec3, subVec3 } from "../math/vector";
import { type Meeting, Ray, meetSegment } from "./ray";
import type { Contact, RayCaster } from "./ray-caster";

export type SnapTarget = "vertex" | "edge";

interface Candidate extends Contact {
  /** How far from the ray it shows. */
  pixels: number;
}

/**
 * The corner, or the point of an edge, that shows nearest a ray within some pixels.
 *
 * A pointer on a surface means that surface, and one on or beside a cut means the cut. So what lies behind those is
 * passed over, even though it shows: a stair below a wall in a plan, or the floor beside a table.
 */
export function snap(caster: RayCaster, ray: Ray, limit: number, target: SnapTarget, radius: number): Contact | null {
  const inReach = (contacts: Contact[]): Candidate[] =>
    contacts
      .map((each) => ({
        ...each,
        pixels: distVec3(ray.pointAt(each.distance), each.position) / ray.pixelSizeAt(each.distance),
      }))
      .filter(({ distance, pixels }) => distance >= 0 && distance <= limit && pixels <= radius)
      .sort((a, b) => a.pixels - b.pixels);
  const shows = (contact: Contact): boolean => isInSight(caster, ray, contact);
  const outline = outlineNear(caster, ray, radius);
  const under = caster.cast(ray, limit);
  const cap = under?.primitive === null ? under : undefined;
  const cut = cap ?? inReach(outline.edge).find(shows);

  const isMeant = (candidate: Candidate): boolean => {
    const pixelSize = ray.pixelSizeAt(candidate.distance);
    if (cut && heightOver(cut, candidate) < -pixelSize / 100) return false;
    return !under || candidate.row === under.row || heightOver(under, candidate) >= -radius * pixelSize;
  };
  const creases = inReach(caster.creasesNear(ray, limit, target, radius)).filter(isMeant);
  const cuts = inReach(outline[target]).filter((each) => !cap || isMeant(each));
  return [...cuts, ...creases].sort((a, b) => a.pixels - b.pixels).find(shows) ?? null;
}

/** How far a contact lies before the plane of another, or 0 if that has none. */
function heightOver({ position, normal }: Contact, other: Contact): number {
  return normal ? dotVec3(subVec3(other.position, position, [0, 0, 0]), normal) : 0;
}

/** The corners of the cuts near a ray, and the point of each of their edges that is nearest to it. */
function outlineNear(caster: RayCaster, ray: Ray, radius: number): Record<SnapTarget, Contact[]> {
  const found: Record<SnapTarget, Contact[]> = { vertex: [], edge: [] };
  const meeting: Meeting = { distance: 0, u: 0, v: 0, isAnticlockwise: false, gap: 0 };
  for (const { row, from, to, normal } of caster.cuts.edgesNear(ray, radius)) {
    const contactAt = (t: number): Contact => {
      const position = from.map((x, i) => x + (to[i] - x) * t);
      const distance = dotVec3(subVec3(position, ray.origin, [0, 0, 0]), ray.direction);
      return { row, distance, position, primitive: null, normal };
    };
    meetSegment(
      ray.direction,
      Float64Array.from([...from, ...to], (x, i) => x - ray.origin[i % 3]),
      meeting,
    );
    found.vertex.push(contactAt(0), contactAt(1));
    found.edge.push(contactAt(meeting.u));
  }
  return found;
}

/** Whether nothing lies before a contact, seen from where the ray comes. */
function isInSight(caster: RayCaster, ray: Ray, { position, distance }: Contact): boolean {
  // The apex of the ray's cone, or for parallel rays a point straight before the contact.
  const from = ray.pixelGrowth > 0 ? ray.origin : position.map((x, i) => x - ray.direction[i] * distance);
  const length = distVec3(from, position);
  const direction = position.map((x, i) => (x - from[i]) / length);
  return caster.cast(new Ray(from, direction), length - ray.pixelSizeAt(distance)) === null;
}
