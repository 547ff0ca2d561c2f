/** Curves in one dimension, for t in 0..1. */

/** The weighted control points of a quadratic Bézier curve. */
export const b2p0 = (t: number, p: number): number => (1 - t) ** 2 * p;
export const b2p1 = (t: number, p: number): number => 2 * t * (1 - t) * p;
export const b2p2 = (t: number, p: number): number => t ** 2 * p;

/** The weighted control points of a cubic Bézier curve. */
export const b3p0 = (t: number, p: number): number => (1 - t) ** 3 * p;
export const b3p1 = (t: number, p: number): number => 3 * t * (1 - t) ** 2 * p;
export const b3p2 = (t: number, p: number): number => 3 * t ** 2 * (1 - t) * p;
export const b3p3 = (t: number, p: number): number => t ** 3 * p;

/** A quadratic Bézier curve. */
export function b2(t: number, p0: number, p1: number, p2: number): number {
  return b2p0(t, p0) + b2p1(t, p1) + b2p2(t, p2);
}

/** A cubic Bézier curve. */
export function b3(t: number, p0: number, p1: number, p2: number, p3: number): number {
  return b3p0(t, p0) + b3p1(t, p1) + b3p2(t, p2) + b3p3(t, p3);
}

/** The derivative of `b2`. */
export function tangentQuadraticBezier(t: number, p0: number, p1: number, p2: number): number {
  return 2 * (p1 - p0 + t * (p0 - 2 * p1 + p2));
}

/** The derivative of `b3`. */
export function tangentQuadraticBezier3(t: number, p0: number, p1: number, p2: number, p3: number): number {
  return 3 * b2(t, p1 - p0, p2 - p1, p3 - p2);
}

/** The sum of the derivatives of the four cubic Hermite basis functions. */
export function tangentSpline(t: number): number {
  return 1 - 6 * t * (1 - t);
}

/** The stretch from p1 to p2 of a uniform Catmull-Rom spline. */
export function catmullRomInterpolate(p0: number, p1: number, p2: number, p3: number, t: number): number {
  return b3(t, p1, p1 + (p2 - p0) / 6, p2 - (p3 - p1) / 6, p2);
}
