/** Points in a plane, as `x, y, x, y...`. As a ring, its last point joins its first. */
export type Path = number[];

/** `[xmin, ymin, xmax, ymax]` */
export type Extent = [number, number, number, number];

/** Positive when the ring runs anticlockwise. Measured from its first point, as it may lie far from zero. */
export function signedArea(ring: Path): number {
  const [x, y] = ring;
  let sum = 0;
  for (let i = 2; i + 3 < ring.length; i += 2)
    sum += (ring[i] - x) * (ring[i + 3] - y) - (ring[i + 2] - x) * (ring[i + 1] - y);
  return sum / 2;
}

export function distance(dx: number, dy: number): number {
  return Math.sqrt(dx * dx + dy * dy);
}

export function perimeterOf(ring: Path): number {
  let sum = 0;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2)
    sum += distance(ring[i] - ring[j], ring[i + 1] - ring[j + 1]);
  return sum;
}

export function extentOf(path: Path): Extent {
  const extent: Extent = [path[0], path[1], path[0], path[1]];
  for (let i = 2; i < path.length; i += 2) {
    extent[0] = Math.min(extent[0], path[i]);
    extent[1] = Math.min(extent[1], path[i + 1]);
    extent[2] = Math.max(extent[2], path[i]);
    extent[3] = Math.max(extent[3], path[i + 1]);
  }
  return extent;
}

export function joinExtents(a: Extent, b: Extent): Extent {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

export function holdsExtent(outer: Extent, inner: Extent, margin = 0): boolean {
  return (
    outer[0] - margin <= inner[0] &&
    outer[1] - margin <= inner[1] &&
    outer[2] + margin >= inner[2] &&
    outer[3] + margin >= inner[3]
  );
}

/** Visits each pair of extents that come within `margin` of each other (sweep and prune). */
export function visitOverlaps(extents: Extent[], margin: number, visit: (a: number, b: number) => void): void {
  const order = extents.map((_, i) => i).sort((a, b) => extents[a][0] - extents[b][0]);
  for (let i = 0; i < order.length; i++) {
    const a = extents[order[i]];
    for (let j = i + 1; j < order.length; j++) {
      const b = extents[order[j]];
      if (b[0] > a[2] + margin) break;
      if (b[1] <= a[3] + margin && a[1] <= b[3] + margin) visit(order[i], order[j]);
    }
  }
}

/** By the even-odd rule. */
export function encloses(ring: Path, x: number, y: number): boolean {
  let isInside = false;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    if (ring[i + 1] > y === ring[j + 1] > y) continue;
    if (x < ring[i] + ((y - ring[i + 1]) / (ring[j + 1] - ring[i + 1])) * (ring[j] - ring[i])) isInside = !isInside;
  }
  return isInside;
}

export function reversed(path: Path): Path {
  const result: Path = [];
  for (let i = path.length - 2; i >= 0; i -= 2) result.push(path[i], path[i + 1]);
  return result;
}

/** The ring without the points that lie in line with their neighbours, as where a face's diagonal was cut. */
export function cornersOf(ring: Path, tolerance: number): Path {
  const isInLine = (path: Path, a: number, b: number, x: number, y: number): boolean => {
    const dx = x - path[a];
    const dy = y - path[a + 1];
    return Math.abs((path[b] - path[a]) * dy - (path[b + 1] - path[a + 1]) * dx) <= tolerance * distance(dx, dy);
  };
  const kept: Path = [];
  for (let i = 0; i < ring.length; i += 2) {
    while (kept.length >= 4 && isInLine(kept, kept.length - 4, kept.length - 2, ring[i], ring[i + 1])) kept.length -= 2;
    kept.push(ring[i], ring[i + 1]);
  }
  while (kept.length >= 6) {
    if (isInLine(kept, kept.length - 4, kept.length - 2, kept[0], kept[1])) kept.length -= 2;
    else if (isInLine(kept, kept.length - 2, 0, kept[2], kept[3])) kept.splice(0, 2);
    else break;
  }
  return kept;
}

/** Whether it always turns the same way, and goes round once. */
export function isConvex(ring: Path): boolean {
  const { length } = ring;
  let turns = 0;
  let reversals = 0;
  for (let i = 0; i < length; i += 2) {
    const j = (i + 2) % length;
    const k = (i + 4) % length;
    const [before, after] = [ring[j] - ring[i], ring[k] - ring[j]];
    turns += Math.sign(before * (ring[k + 1] - ring[j + 1]) - (ring[j + 1] - ring[i + 1]) * after);
    if (before > 0 !== after > 0) reversals++;
  }
  return Math.abs(turns) * 2 === length && reversals <= 2;
}
