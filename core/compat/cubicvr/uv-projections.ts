/** The ways in which a UVMapper lays an image over a triangle. Directions and origins are CubicVR's. */

export const AXES = ["x", "y", "z"] as const;
/** "uv" keeps the coordinates that a mesh has. */
export const PROJECTIONS = ["uv", "planar", "cylindrical", "spherical", "cubic"] as const;

export type ProjectionName = (typeof PROJECTIONS)[number];
export type UV = [u: number, v: number];

/** A triangle in the mapper's own frame. */
export interface Face {
  corners: number[][];
  normal: number[];
}

export interface Wrapping {
  axis: number;
  scale: ArrayLike<number>;
  wrapW: number;
  wrapH: number;
}

function flatten(point: number[], axis: number, scale: ArrayLike<number>): UV {
  const [x, y, z] = point.map((value, i) => value / scale[i]);
  return [0.5 + (axis === 0 ? z : -x), 0.5 + (axis === 1 ? z : y)];
}

/** A point's two coordinates across an axis, the second of which points to the seam. */
function across([x, y, z]: number[], axis: number): [number, number] {
  return axis === 0 ? [z, -y] : axis === 1 ? [x, z] : [-x, -y];
}

/** How far round an axis each corner is, in turns, with no jump within the triangle. */
function longitudes(corners: number[][], axis: number, direction: number): number[] {
  const turns = corners.map((point) => {
    const [side, front] = across(point, axis);
    const isOnAxis = Math.hypot(side, front) <= 1e-6 * Math.abs(point[axis]);
    return isOnAxis ? NaN : 1 + (direction * Math.atan2(side, front)) / (2 * Math.PI);
  });
  const first = turns.find((turn) => !Number.isNaN(turn)) ?? 1;
  const joined = turns.map((turn) => turn - Math.round(turn - first));
  // A pole has every longitude, and takes the one between its triangle's other corners.
  const known = joined.filter((turn) => !Number.isNaN(turn));
  const middle = known.length > 0 ? known.reduce((sum, turn) => sum + turn) / known.length : 1;
  return joined.map((turn) => (Number.isNaN(turn) ? middle : turn));
}

export const PROJECT: Record<Exclude<ProjectionName, "uv">, (face: Face, wrapping: Wrapping) => UV[]> = {
  planar: ({ corners }, { axis, scale }) => corners.map((point) => flatten(point, axis, scale)),

  cubic({ corners, normal }, { scale }) {
    const sizes = normal.map(Math.abs);
    const axis = sizes.lastIndexOf(Math.max(...sizes));
    // So that the image is not mirrored on either of two opposite sides.
    const isFlipped = axis === 1 ? normal[1] < 0 : normal[axis] > 0;
    return corners.map((point) => flatten(point, axis, scale)).map(([u, v]) => [isFlipped ? 1 - u : u, v]);
  },

  cylindrical: ({ corners }, { axis, scale, wrapW }) =>
    longitudes(corners, axis, axis === 1 ? -1 : 1).map((u, i) => [u * wrapW, 0.5 - corners[i][axis] / scale[axis]]),

  spherical: ({ corners }, { axis, wrapW, wrapH }) =>
    longitudes(corners, axis, 1).map((u, i) => {
      const latitude = Math.atan2(corners[i][axis], Math.hypot(...across(corners[i], axis))) / Math.PI;
      return [u * wrapW, (0.5 + (axis === 1 ? latitude : -latitude)) * wrapH];
    }),
};
