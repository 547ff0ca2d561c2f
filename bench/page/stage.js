// What all entrants are given besides the model: the same background, camera and choice of parts.

/** A colour that no building has, so that a picture tells where something was drawn. */
export const BACKGROUND = [0.2, 0.4, 0.6];
/** Vertical, in degrees. */
export const FOV = 45;
export const TINT = [1, 0.3, 0.3];

/** The share of the view's width or height that a fitted model takes. The rest is room to orbit in. */
const FILL = 0.9;

const radians = (degrees) => (degrees * Math.PI) / 180;
const along = (point, direction, distance) => point.map((x, axis) => x + direction[axis] * distance);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const centerOf = ({ min, max }) => min.map((low, axis) => (low + max[axis]) / 2);
export const cornersOf = ({ min, max }) =>
  Array.from({ length: 8 }, (_, i) => min.map((low, axis) => ((i >> axis) & 1 ? max[axis] : low)));
const radiusOf = ({ min, max }) => Math.hypot(...min.map((low, axis) => max[axis] - low)) / 2;

/** The camera of a frame, which orbits by a degree a frame. `survey` is from models/survey.mjs. */
export function cameraAt(survey, view, frame, aspect) {
  const radius = radiusOf(survey);
  if (view === "inside") {
    const { position, yaw, clearance } = survey.standpoint;
    // The eye circles the standpoint, well clear of the nearest surface, so that near things pass before far ones.
    const eye = along(position, axesOf(yaw + frame, 0).back, clearance / 2);
    return { eye, look: position, near: Math.min(clearance / 8, radius / 200), far: radius * 10 };
  }
  const [yaw, pitch] = [35, survey.elevation ?? 25];
  const { look, distance } = fit(survey, axesOf(yaw, pitch), aspect);
  return { eye: along(look, axesOf(yaw + frame, pitch).back, distance), look, near: radius / 20, far: radius * 10 };
}

function axesOf(yawDegrees, pitchDegrees) {
  const [yaw, pitch] = [yawDegrees, pitchDegrees].map(radians);
  return {
    right: [Math.cos(yaw), 0, -Math.sin(yaw)],
    up: [-Math.sin(yaw) * Math.sin(pitch), Math.cos(pitch), -Math.cos(yaw) * Math.sin(pitch)],
    back: [Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch)],
  };
}

/** What to look at, and from how far, for the model's outermost points to fill the view. */
function fit(survey, { right, up, back }, aspect) {
  const center = centerOf(survey);
  const points = survey.extremes.map((point) => along(point, center, -1));
  const slope = Math.tan(radians(FOV / 2)) * FILL;
  // Two opposite sides of the view are pushed in until each touches a point. The eye is where they meet.
  const [across, upward] = [
    [right, slope * aspect],
    [up, slope],
  ].map(([axis, spread]) => {
    const reach = (sign) => Math.max(...points.map((point) => sign * dot(point, axis) + spread * dot(point, back)));
    return { shift: (reach(1) - reach(-1)) / 2, distance: (reach(1) + reach(-1)) / 2 / spread };
  });
  const look = along(along(center, right, across.shift), up, upward.shift);
  return { look, distance: Math.max(across.distance, upward.distance) };
}

/** Whether an element is the one in sixteen that an x-ray leaves solid. What follows a "~" only makes a name unique. */
export function staysSolid(name) {
  let hash = 0x811c9dc5; // FNV-1a
  for (const letter of name.split("~")[0]) hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193);
  return (hash >>> 8) % 16 === 0;
}

/** A Lehmer generator, so that every run draws the same scene. */
export function seededRandom(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}
