import { mat4d, vec3d } from "wgpu-matrix";
import { cornersOf, seededRandom } from "../page/stage.js";

const CANDIDATES = 150;
const YAWS = Array.from({ length: 12 }, (_, i) => i * 30 + 10);

/** What the cameras need to know of a model: its size, its boundary and outermost points, and a place to stand inside it. */
export function surveyParts(parts) {
  const placed = parts.map((part) => ({ ...part, ...boundsOf(part), localFromWorld: mat4d.inverse(part.matrix) }));
  const extreme = (name, pick) =>
    [0, 1, 2].map((axis) => placed.map((part) => part[name][axis]).reduce((a, b) => pick(a, b)));
  return {
    parts: parts.length,
    triangles: parts.reduce((total, { geometry }) => total + geometry.indices.length / 3, 0),
    min: extreme("min", Math.min),
    max: extreme("max", Math.max),
    extremes: outermostOf(placed.flatMap(cornersOf)),
    standpoint: findStandpoint(placed),
  };
}

function boundsOf({ geometry: { positions }, matrix }) {
  const [min, max] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  const point = vec3d.create();
  for (let at = 0; at < positions.length; at += 3) {
    vec3d.transformMat4(vec3d.set(positions[at], positions[at + 1], positions[at + 2], point), matrix, point);
    vec3d.min(min, point, min);
    vec3d.max(max, point, max);
  }
  return { min, max };
}

/** The points that lie farthest in some of many directions: nearly the convex hull. */
function outermostOf(points) {
  const random = seededRandom(4);
  const farthest = Array.from({ length: 200 }, () => {
    const direction = [0, 1, 2].map(() => random() - 0.5);
    return points.reduce((a, b) => (vec3d.dot(b, direction) > vec3d.dot(a, direction) ? b : a));
  });
  return [...new Set(farthest)];
}

/** Of some seeded places among the middle parts, the roomiest that is enclosed, facing its longest view. */
function findStandpoint(parts) {
  const random = seededRandom(5);
  const middles = [0, 1, 2].map((axis) =>
    parts.map(({ min, max }) => (min[axis] + max[axis]) / 2).sort((a, b) => a - b),
  );
  const places = Array.from({ length: CANDIDATES }, () => {
    const [from, to] = [0.2, 0.8].map((share) => middles.map((sorted) => sorted[Math.floor(sorted.length * share)]));
    return standAt(
      parts,
      from.map((low, axis) => low + (to[axis] - low) * random()),
    );
  }).filter(Boolean);
  if (places.length === 0) throw new Error("found no place inside the model with a floor and a ceiling");
  const { room, ...best } = places.reduce((a, b) => (b.room > a.room ? b : a));
  return best;
}

/** Stands halfway between the floor and the ceiling of a point. It gives null in the open, or within a solid. */
function standAt(parts, [x, y, z]) {
  const [down, up] = [-1, 1].map((sign) => castRay(parts, [x, y, z], [0, sign, 0]));
  if (!down || !up || down.isBack || up.isBack) return null;
  const position = [x, y + (up.distance - down.distance) / 2, z];
  const hits = YAWS.map((yaw) => {
    const angle = (yaw * Math.PI) / 180;
    return { yaw, ...castRay(parts, position, [-Math.sin(angle), 0, -Math.cos(angle)]) };
  }).filter(({ distance }) => distance !== undefined);
  if (hits.length === 0) return null;
  hits.sort((a, b) => a.distance - b.distance);
  const clearance = Math.min(hits[0].distance, (up.distance + down.distance) / 2);
  // A ray that leaves the model adds nothing, so a balcony loses to a hall.
  const room = hits.reduce((total, { distance }) => total + Math.sqrt(distance), 0) * Math.sqrt(clearance);
  return { position, yaw: hits.at(-1).yaw, clearance, room };
}

/** The nearest triangle along a ray, as `{ distance, isBack }`, or null. */
function castRay(parts, origin, direction) {
  let nearest = null;
  for (const part of parts) {
    if (!crossesBox(part, origin, direction, nearest?.distance ?? Infinity)) continue;
    const from = vec3d.transformMat4(origin, part.localFromWorld);
    const along = vec3d.transformMat4Upper3x3(direction, part.localFromWorld);
    const { positions, indices } = part.geometry;
    const corner = (i) => positions.subarray(indices[i] * 3, indices[i] * 3 + 3);
    for (let i = 0; i < indices.length; i += 3) {
      const hit = hitTriangle(from, along, corner(i), corner(i + 1), corner(i + 2));
      if (hit && hit.distance < (nearest?.distance ?? Infinity)) nearest = hit;
    }
  }
  return nearest;
}

function crossesBox({ min, max }, origin, direction, reach) {
  let [enter, leave] = [0, reach];
  for (let axis = 0; axis < 3; axis++) {
    const low = (min[axis] - origin[axis]) / direction[axis];
    const high = (max[axis] - origin[axis]) / direction[axis];
    enter = Math.max(enter, Math.min(low, high));
    leave = Math.min(leave, Math.max(low, high));
  }
  return enter <= leave;
}

const [side1, side2, offset, p, q] = Array.from({ length: 5 }, () => vec3d.create());

/** Möller and Trumbore, "Fast, minimum storage ray/triangle intersection", 1997. */
function hitTriangle(origin, direction, a, b, c) {
  vec3d.cross(direction, vec3d.subtract(c, a, side2), p);
  const determinant = vec3d.dot(vec3d.subtract(b, a, side1), p);
  vec3d.cross(vec3d.subtract(origin, a, offset), side1, q);
  const u = vec3d.dot(offset, p) / determinant;
  const v = vec3d.dot(direction, q) / determinant;
  const distance = vec3d.dot(side2, q) / determinant;
  return u >= 0 && v >= 0 && u + v <= 1 && distance > 0 ? { distance, isBack: determinant < 0 } : null;
}
