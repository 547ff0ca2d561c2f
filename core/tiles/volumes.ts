/** The bounding volumes of 3D Tiles, and the earth that regions lie on. */
import { emptyBox, growBox } from "../math/bounds";
import { identityMat4, mulMat4, transformPoint3, transformVec3 } from "../math/matrix";
import { type JsonValue, unsupportedExtension } from "./json-value";

/** The semi-major axis in metres and the squared eccentricity of WGS 84. */
const [RADIUS, ECCENTRICITY2] = [6_378_137, 6.69437999014e-3];

/** No ground is farther from the ellipsoid, in metres. */
const HIGHEST_GROUND = 12_000;

/** A region is sampled at the corners of so many cells each way. */
const REGION_CELLS = 4;

export interface Volume {
  kind: "box" | "region" | "sphere";
  numbers: number[];
}

export function readVolume(json: JsonValue): Volume {
  for (const [kind, count] of [
    ["box", 12],
    ["region", 6],
    ["sphere", 4],
  ] as const) {
    if (json.get(kind).exists) return { kind, numbers: json.get(kind).numbers(count) };
  }
  const [extension] = Object.keys(json.get("extensions").optional?.object() ?? {});
  if (extension) throw unsupportedExtension(extension);
  return json.refuse("a box, a region or a sphere");
}

/** @param fromEarth For a region, which no tile's transform moves. */
export function boxAround({ kind, numbers }: Volume, fromTile: Float64Array, fromEarth: Float64Array): Float64Array {
  if (kind === "region") return boxAroundRegion(numbers, fromEarth);
  const centre = transformPoint3(fromTile, numbers.slice(0, 3));
  const [, , , radius] = numbers;
  const halves = kind === "box" ? numbers.slice(3) : [radius, 0, 0, 0, radius, 0, 0, 0, radius];
  const [u, v, w] = [0, 3, 6].map((at) => transformVec3(fromTile, halves.slice(at, at + 3)));
  const box = new Float64Array(6);
  for (let i = 0; i < 3; i++) {
    const reach = kind === "box" ? Math.abs(u[i]) + Math.abs(v[i]) + Math.abs(w[i]) : Math.hypot(u[i], v[i], w[i]);
    box[i] = centre[i] - reach;
    box[i + 3] = centre[i] + reach;
  }
  return box;
}

/** In radians. A region may cross the antimeridian. */
export function widthOfRegion([west, , east]: number[]): number {
  return east - west + (east < west ? 2 * Math.PI : 0);
}

function boxAroundRegion(region: number[], fromEarth: Float64Array): Float64Array {
  const [west, south, , north, low, high] = region;
  const [across, along] = [widthOfRegion(region) / REGION_CELLS, (north - south) / REGION_CELLS];
  // How far the surface can bulge between samples.
  const bulge = ((RADIUS + Math.abs(high)) * (across ** 2 + along ** 2)) / 7;
  const box = emptyBox();
  for (let i = 0; i <= REGION_CELLS; i++) {
    for (let j = 0; j <= REGION_CELLS; j++) {
      for (const height of [low, high]) {
        const [x, y, z] = transformPoint3(fromEarth, earthPoint(west + i * across, south + j * along, height));
        growBox(box, 0, [x - bulge, y - bulge, z - bulge, x + bulge, y + bulge, z + bulge], 0);
      }
    }
  }
  return box;
}

function earthPoint(longitude: number, latitude: number, height: number): number[] {
  const normal = RADIUS / Math.sqrt(1 - ECCENTRICITY2 * Math.sin(latitude) ** 2);
  const fromAxis = (normal + height) * Math.cos(latitude);
  const z = (normal * (1 - ECCENTRICITY2) + height) * Math.sin(latitude);
  return [fromAxis * Math.cos(longitude), fromAxis * Math.sin(longitude), z];
}

/** The latitude is exact on the ellipsoid, and off by less than 0.001 degrees at the height of any ground. */
function placeOf([x, y, z]: ArrayLike<number> & Iterable<number>): [
  longitude: number,
  latitude: number,
  height: number,
] {
  const [longitude, latitude] = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y) * (1 - ECCENTRICITY2))];
  return [longitude, latitude, Math.hypot(x, y, z) - Math.hypot(...earthPoint(longitude, latitude, 0))];
}

/**
 * East, north and up from a tileset's own coordinates, if those are earth-centred; else the identity. The origin is
 * that of the root's transform where that lies at the model, and otherwise the middle of the root.
 */
export function groundFrame(root: Volume, transform: Float64Array): Float64Array {
  const { kind, numbers } = root;
  const box = boxAround(root, transform, identityMat4());
  const reach = Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / 2;
  const middle =
    kind === "region"
      ? earthPoint(numbers[0] + widthOfRegion(numbers) / 2, (numbers[1] + numbers[3]) / 2, numbers[4])
      : [...transformPoint3(transform, numbers.slice(0, 3))];
  const isOnGround = (point: number[]): boolean =>
    Math.abs(placeOf(point)[2]) < HIGHEST_GROUND + Math.min(reach, RADIUS / 2);
  if (!isOnGround(middle)) return identityMat4();
  const anchor = [...transform.subarray(12, 15)];
  const isAnchored = Math.hypot(...anchor.map((value, i) => value - middle[i])) < reach + HIGHEST_GROUND;
  const origin = isAnchored && isOnGround(anchor) ? anchor : middle;
  const [longitude, latitude] = placeOf(origin);
  const [sinLon, cosLon, sinLat, cosLat] = [longitude, latitude].flatMap((angle) => [Math.sin(angle), Math.cos(angle)]);
  const turn = Float64Array.of(
    ...[-sinLon, -sinLat * cosLon, cosLat * cosLon, 0],
    ...[cosLon, -sinLat * sinLon, cosLat * sinLon, 0],
    ...[0, cosLat, sinLat, 0],
    ...[0, 0, 0, 1],
  );
  return mulMat4(turn, [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -origin[0], -origin[1], -origin[2], 1]);
}
