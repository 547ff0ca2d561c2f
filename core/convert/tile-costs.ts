/** About how many bytes parts take in a tile. The tiler plans by these, and the encoder instances by them. */

/** The JSON of an instanced shape's node, mesh and accessors. */
const GROUP_BYTES = 720;

/** An instance's translation, rotation and feature ID. */
const INSTANCE_BYTES = 12;

/** A merged part's feature ID, and the jump to its first vertex. */
const PART_BYTES = 10;

const mergedBytes = (shapeBytes: number, copies: number): number => (shapeBytes + PART_BYTES) * copies;
const instancedBytes = (shapeBytes: number, copies: number): number =>
  shapeBytes + GROUP_BYTES + INSTANCE_BYTES * copies;

export function instancingPays(shapeBytes: number, copies: number): boolean {
  return instancedBytes(shapeBytes, copies) < mergedBytes(shapeBytes, copies);
}

export function bytesOfCopies(shapeBytes: number, copies: number): number {
  return Math.min(instancedBytes(shapeBytes, copies), mergedBytes(shapeBytes, copies));
}

/** Adds up the bytes of parts as they are chosen. */
export class Tally {
  bytes = 0;
  private readonly copies = new Map<number, number>();

  /** What one more copy of a shape would add. */
  priceOf(shape: number, shapeBytes: number): number {
    const copies = this.copies.get(shape) ?? 0;
    return bytesOfCopies(shapeBytes, copies + 1) - bytesOfCopies(shapeBytes, copies);
  }

  add(shape: number, shapeBytes: number): void {
    this.bytes += this.priceOf(shape, shapeBytes);
    this.copies.set(shape, (this.copies.get(shape) ?? 0) + 1);
  }
}
