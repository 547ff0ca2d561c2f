/** Motion that carries on after the hand has stopped. It is worked out in closed form, so frame rate plays no part. */

/** `inertia` is the share of a speed that is left after this long. */
const DECAY_MILLISECONDS = 1000 / 60;
/** A throw has the mean speed of this much of the end of a drag. */
const THROW_MILLISECONDS = 80;

/** The share of a speed that is left after some milliseconds. */
export function decay(inertia: number, milliseconds: number): number {
  return inertia ** (milliseconds / DECAY_MILLISECONDS);
}

/** A velocity of any number of elements, and the motion that it drives. */
export class Momentum {
  /** In units a millisecond. */
  private velocity: number[] = [];
  private move: ((step: number[]) => void) | null = null;
  /** What is left of the speed that it was launched with. */
  private share = 0;

  launch(velocity: number[], move: (step: number[]) => void): void {
    this.velocity = velocity;
    this.move = velocity.some(Boolean) ? move : null;
    this.share = 1;
  }

  stop(): void {
    this.move = null;
  }

  advance(milliseconds: number, inertia: number): void {
    const { move } = this;
    if (!move || !milliseconds) return;
    const left = decay(inertia, milliseconds);
    // The integral of the decay over the interval.
    const time = this.share * (inertia < 1 ? ((left - 1) * DECAY_MILLISECONDS) / Math.log(inertia) : milliseconds);
    this.share *= left;
    if (this.share < 1e-4) this.stop();
    if (time) move(this.velocity.map((speed) => speed * time));
  }
}

/** The last positions of a drag. */
export class Trail {
  private samples: { time: number; position: number[] }[] = [];

  add(time: number, position: number[]): void {
    this.samples.push({ time, position });
    while (this.samples.length > 2 && time - this.samples[0].time > THROW_MILLISECONDS) this.samples.shift();
  }

  /** In pixels a millisecond. Zero if the pointer came to rest before it was lifted. */
  velocityAt(time: number): number[] {
    const [first, last] = [this.samples[0], this.samples.at(-1)];
    if (!last || time - last.time > THROW_MILLISECONDS) return [0, 0];
    const duration = Math.max(time - first.time, DECAY_MILLISECONDS);
    return [0, 1].map((axis) => (last.position[axis] - first.position[axis]) / duration);
  }
}
