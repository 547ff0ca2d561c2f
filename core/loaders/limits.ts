/** How much a file may ask for. Past a limit it is refused, before the memory is taken. */
export interface Limits {
  /** Of all its files together; again of all that comes out of archives; and again of its vertices and pixels. */
  bytes: number;
  /** Groups and meshes, counting each instance. */
  nodes: number;
  /** Of nodes within nodes. */
  depth: number;
  /** The width or height of an image, in pixels. */
  textureSize: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  bytes: 2 ** 32,
  nodes: 4_000_000,
  depth: 100_000,
  textureSize: 16_384,
};

/** It ends the load even where the file at fault could be done without. */
export class OverLimit extends Error {}

/** Throws when `amount` is past a limit. `what` is the subject of the message, such as `image "wall.png"`. */
export function checkLimit(limits: Limits, name: keyof Limits, amount: number, what: string): void {
  if (amount <= limits[name]) return;
  throw new OverLimit(
    `${what} needs ${name} ${amount}, over the limit of ${limits[name]}; raise limits.${name} to load it`,
  );
}
