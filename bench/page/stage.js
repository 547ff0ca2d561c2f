// What all entrants are given besides the scene: the same lights and the same camera.

export const AMBIENT = 0.4;
/** One directional light, fixed in the world. `direction` is the way that its light travels. */
export const SUN = { intensity: 0.6, direction: [-0.36, -0.8, -0.48] };
export const FOV = 45;
export const TINT = [1, 0.3, 0.3];

/** The camera of a frame. It orbits by a degree a frame, with the whole scene in view. */
export function cameraAt({ center, radius, elevation }, frame) {
  const [yaw, pitch, halfFov] = [35 + frame, elevation, FOV / 2].map((degrees) => (degrees * Math.PI) / 180);
  const distance = radius / Math.sin(halfFov);
  const toEye = [Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch)];
  const eye = center.map((x, axis) => x + toEye[axis] * distance);
  return { eye, look: center, near: distance - 1.1 * radius, far: distance + 1.1 * radius };
}

/** Calls `make` once for a geometry that several parts use. */
export function oncePerGeometry(make) {
  const made = new Map();
  return (geometry) => {
    if (geometry.uses === 1) return make(geometry);
    if (!made.has(geometry)) made.set(geometry, make(geometry));
    return made.get(geometry);
  };
}
