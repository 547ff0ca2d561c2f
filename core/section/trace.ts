/**
 * A run through a graph, as steps. Step `s` goes from vertex `ends[s]` to `ends[s ^ 1]` along edge `s >> 1`, so an
 * even step follows its edge's direction and an odd one goes against it.
 */
export type Walk = number[];

/** Splits a graph into simple cycles, and the open walks that are left. It keeps to the edges' directions where it can. */
export function trace(ends: number[], vertexCount: number): { cycles: Walk[]; open: Walk[] } {
  const graph = new Graph(ends, vertexCount);
  const cycles: Walk[] = [];
  // Loose ends are set aside first, or a walk could enter a cycle by one fin and leave it by another.
  const loose = graph.prune();
  const stranded = graph.walkAll(cycles);
  const onCycles = new Set(stranded.length > 0 ? cycles.flat().map((step) => ends[step]) : []);
  for (const walk of stranded) {
    // Two cells that share a wall: the first took the wall, and the second ends on it.
    if (onCycles.has(ends[walk[0]]) && onCycles.has(ends[walk[walk.length - 1] ^ 1])) cycles.push(walk);
    else for (const step of walk) loose.push(step);
  }
  for (const step of loose) graph.setFree(step, true);
  return { cycles, open: loose.length > 0 ? graph.walkAll(cycles) : [] };
}

class Graph {
  /** The steps that leave each vertex, as linked lists. */
  private readonly firstStep: number[];
  private readonly nextStep: number[] = [];
  /** Of each edge, whether it is still to be walked; of each vertex, how many such edges it has. */
  private readonly isFree: boolean[];
  private readonly degrees: number[];
  /** For each vertex of the walk in progress, how many steps led to it. Otherwise -1. */
  private readonly depths: number[];

  constructor(
    private readonly ends: number[],
    vertexCount: number,
  ) {
    this.firstStep = new Array<number>(vertexCount).fill(-1);
    this.depths = this.firstStep.slice();
    this.degrees = new Array<number>(vertexCount).fill(0);
    this.isFree = new Array<boolean>(ends.length / 2).fill(false);
    for (let step = 0; step < ends.length; step++) {
      this.nextStep.push(this.firstStep[ends[step]]);
      this.firstStep[ends[step]] = step;
      if (step & 1 && ends[step] !== ends[step ^ 1]) this.setFree(step, true);
    }
  }

  setFree(step: number, isFree: boolean): void {
    this.isFree[step >> 1] = isFree;
    this.degrees[this.ends[step]] += isFree ? 1 : -1;
    this.degrees[this.ends[step ^ 1]] += isFree ? 1 : -1;
  }

  /** Takes out every branch that leads to a dead end, and returns its steps. */
  prune(): number[] {
    const pruned: number[] = [];
    for (let start = 0; start < this.degrees.length; start++) {
      for (let vertex = start; this.degrees[vertex] === 1;) {
        const step = this.bestStep(vertex, -1);
        this.setFree(step, false);
        pruned.push(step);
        vertex = this.ends[step ^ 1];
      }
    }
    return pruned;
  }

  /** Walks every free edge. Adds the cycles to a list, and returns the walks that did not close. */
  walkAll(cycles: Walk[]): Walk[] {
    const { degrees } = this;
    const open: Walk[] = [];
    for (let vertex = 0; vertex < degrees.length; vertex++)
      if (degrees[vertex] & 1) open.push(this.walk(vertex, cycles));
    for (let vertex = 0; vertex < degrees.length; vertex++) if (degrees[vertex] > 0) this.walk(vertex, cycles);
    return open;
  }

  private walk(start: number, cycles: Walk[]): Walk {
    const { ends, depths } = this;
    const walk: Walk = [];
    depths[start] = 0;
    for (let vertex = start; this.degrees[vertex] > 0;) {
      const step = this.bestStep(vertex, walk.length > 0 ? walk[walk.length - 1] : -1);
      this.setFree(step, false);
      walk.push(step);
      vertex = ends[step ^ 1];
      if (depths[vertex] >= 0) {
        const cycle = walk.splice(depths[vertex]);
        for (const each of cycle) depths[ends[each]] = -1;
        cycles.push(cycle);
      }
      depths[vertex] = walk.length;
    }
    depths[start] = -1;
    for (const step of walk) depths[ends[step ^ 1]] = -1;
    return walk;
  }

  /** Best is a step in the same sense as the last, and then one that does not go straight back. */
  private bestStep(vertex: number, last: number): number {
    let best = -1;
    let bestScore = -1;
    for (let step = this.firstStep[vertex]; step >= 0; step = this.nextStep[step]) {
      if (!this.isFree[step >> 1]) continue;
      const goesOn = last < 0 || this.ends[step ^ 1] !== this.ends[last];
      const score = ((step ^ Math.max(last, 0)) & 1 ? 0 : 2) + (goesOn ? 1 : 0);
      if (score > bestScore) {
        best = step;
        bestScore = score;
      }
    }
    return best;
  }
}
