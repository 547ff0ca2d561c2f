export const MAX_DOUBLE: number = Number.MAX_VALUE;
export const MIN_DOUBLE: number = Number.MIN_VALUE;
export const DEGTORAD: number = Math.PI / 180;
export const RADTODEG: number = 180 / Math.PI;

/** The value in min..max that is nearest to the given one. */
export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}

/** The remainder of a / b. A value that is already below b is returned as it is. */
export function fmod(a: number, b: number): number {
  return a < b ? a : a % b;
}

/** A random version 4 UUID. Unlike `crypto.randomUUID`, it works on a page that is not served securely. */
export function createUUID(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
