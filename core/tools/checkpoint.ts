import type { Model } from "../objects/model";
import type { SceneObject } from "../objects/scene-object";
import { tintDifference } from "../objects/tint";
import { STATE } from "../store/states";
import type { Tint } from "../store/types";
import type { ObjectTree } from "../tiles/objects/object-tree";
import type { TiledModel } from "../tiles/tiled-model";

const SWITCHES = ["visible", "ghosted", "pickable"] as const;
const MASK = STATE.visible | STATE.ghosted | STATE.pickable;

/** A list in which neighbours are mostly equal, as each value and the place where its run ends. */
interface Runs<T> {
  values: T[];
  ends: number[];
}

const isSameTint = (a: Tint, b: Tint): boolean => a === b || Object.keys(tintDifference(a, b)).length === 0;

/** Gives `like` itself if the runs are equal to its, so that checkpoints share what has not changed. */
function toRuns<T>(length: number, at: (i: number) => T, isSame: (a: T, b: T) => boolean, like?: Runs<T>): Runs<T> {
  const [values, ends]: [T[], number[]] = [[], []];
  for (let i = 0; i < length; i++) {
    const value = at(i);
    if (i === 0 || !isSame(value, values[values.length - 1])) values.push(value);
    ends[values.length - 1] = i + 1;
  }
  const isLike = like?.ends.length === ends.length && ends.every((end, i) => end === like.ends[i]);
  return isLike && values.every((value, i) => isSame(value, like.values[i])) ? like : { values, ends };
}

function forEachOf<T>({ values, ends }: Runs<T>, visit: (i: number, value: T) => void): void {
  values.forEach((value, run) => {
    for (let i = ends[run - 1] ?? 0; i < ends[run]; i++) visit(i, value);
  });
}

/**
 * Remembers which of a model's objects are visible, ghosted and pickable, and their colours and opacities: what undo
 * needs. Unlike a saved view it lives only in memory, and reads a converted model's table without visiting objects.
 *
 * ```ts
 * const before = new Checkpoint(model);
 * scene.setVisible("IfcWall", false);
 * before.restore();
 * ```
 */
export class Checkpoint {
  /** Places count parents first: the model, then the rows of a converted model's table, then all other objects. */
  private readonly objects: SceneObject[] = [];
  private readonly tree: ObjectTree | undefined;
  private readonly rowCount: number;
  private readonly switches: Runs<number>;
  private readonly tints: Runs<Tint>;

  /** @param previous An earlier one of the same model, with which it shares the memory for what has not changed. */
  constructor(model: Model, previous?: Checkpoint) {
    const tree = (this.tree = (model as unknown as Partial<TiledModel>)._open?.converted?.tree);
    this.rowCount = tree?.parts.list ? tree.parts.count : 0;
    model._walkMade(
      (object) => (object === model || tree?.featureOf(object) === undefined) && this.objects.push(object),
    );
    const length = this.objects.length + this.rowCount;
    if (previous?.objects.length === this.objects.length && this.objects.every((x, i) => x === previous.objects[i]))
      this.objects = previous.objects;
    this.switches = toRuns(length, (i) => this.switchesAt(i), Object.is, previous?.switches);
    this.tints = toRuns(length, (i) => this.tintAt(i), isSameTint, previous?.tints);
  }

  /** Whether its model is still as it remembers. */
  get isCurrent(): boolean {
    let isCurrent = true;
    forEachOf(this.switches, (i, switches) => (isCurrent &&= this.switchesAt(i) === switches));
    if (isCurrent) forEachOf(this.tints, (i, tint) => (isCurrent &&= isSameTint(this.tintAt(i), tint)));
    return isCurrent;
  }

  restore(): void {
    forEachOf(this.switches, (i, switches) => this.switchTo(i, switches, MASK));
    forEachOf(this.tints, (i, tint) => {
      if (isSameTint(this.tintAt(i), tint)) return;
      const object = this.objectAt(i);
      if (object) object._setTint(() => tint);
      else this.tree?.tintOne(i - 1, () => tint);
    });
  }

  /** Restores `visible` alone, of some objects and what lies below them. */
  restoreVisible(tops: Iterable<SceneObject>): void {
    const isWanted = new Uint8Array(this.objects.length + this.rowCount);
    const below = new Set<SceneObject>();
    for (const top of tops) {
      const row = this.rowCount > 0 ? this.tree?.featureOf(top) : undefined;
      if (row !== undefined) isWanted.fill(1, row + 1, (this.tree as ObjectTree).runOf(row)[1] + 1);
      top._walkMade((object) => below.add(object));
    }
    this.objects.forEach((object, i) => below.has(object) && (isWanted[i && i + this.rowCount] = 1));
    forEachOf(this.switches, (i, switches) => isWanted[i] && this.switchTo(i, switches, STATE.visible));
  }

  /** Undefined for a row whose object has not been made. */
  private objectAt(i: number): SceneObject | undefined {
    return i > 0 && i <= this.rowCount ? this.tree?.parts.made.get(i - 1) : this.objects[i && i - this.rowCount];
  }

  private switchesAt(i: number): number {
    return (this.objectAt(i)?._states ?? (this.tree as ObjectTree).parts.states[i - 1]) & MASK;
  }

  private tintAt(i: number): Tint {
    return this.objectAt(i)?._tint ?? (this.tree as ObjectTree).parts.tintOf(i - 1);
  }

  /** An object passes the change on to all below it, which come later and are then put right. */
  private switchTo(i: number, switches: number, mask: number): void {
    const wrong = (this.switchesAt(i) ^ switches) & mask;
    if (!wrong) return;
    const object = this.objectAt(i);
    for (const name of SWITCHES) {
      const [bit, value] = [STATE[name], (switches & STATE[name]) !== 0];
      if (wrong & bit && object) object._setState(name, value);
      else if (wrong & bit) this.tree?.switchOne(i - 1, bit, value);
    }
  }
}
