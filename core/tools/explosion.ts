import { Component, type ComponentConfig } from "../component/component";
import { clamped, number, vec3 } from "../component/kinds";
import { type Given, property, reference } from "../component/property";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import { boxCenter, emptyBox, growBox, isEmptyBox } from "../math/bounds";
import { identityMat4, inverseMat4, mulMat4, transformVec3 } from "../math/matrix";
import type { Numbers, Vector } from "../math/types";
import { subVec3 } from "../math/vector";
import { Mesh } from "../objects/mesh";
import { SceneObject } from "../objects/scene-object";
import { optional, record, words } from "../saving/json-kinds";
import { type SavedObjectPath, type ToolPart, enlist, objectsAt, ownIdOf, pairUp } from "../saving/view-parts";
import { pathOf, savedObjectPath, toolsOf } from "../saving/view-parts";
import type { Scene } from "../scene/scene";
import { partOf } from "./parts";

export interface ExplosionConfig extends ComponentConfig {
  target?: Given<SceneObject> | null;
  amount?: number;
  axes?: Numbers;
}

/** An Explosion in a saved view. */
export interface SavedExplosion {
  id?: string;
  amount: number;
  axes: number[];
  target?: SavedObjectPath;
}

/** One mesh's way out, in its parent's coordinates. */
interface Path {
  mesh: Mesh;
  /** The move for an `amount` of 1. */
  step: number[];
  home: number[];
  /** Where it was last put. */
  placed: number[];
}

/**
 * An exploded view: it moves parts away from their common middle, so picks and boundaries follow. It takes in the
 * parts that are there when `amount` leaves 0. At 0, or once it is destroyed, they are exactly where they were.
 *
 * ```ts
 * const explosion = new Explosion(scene, { target: engine });
 * slider.oninput = () => (explosion.amount = slider.valueAsNumber);
 * ```
 */
@component("Explosion")
export class Explosion extends Component<ExplosionConfig> {
  /** @internal */
  static readonly _viewPart: ToolPart<SavedExplosion> = {
    kind: record<SavedExplosion>({
      id: optional(words),
      amount: number,
      axes: vec3,
      target: optional(savedObjectPath),
    }),
    save: saveExplosions,
    restore: restoreExplosions,
  };

  /** What is taken apart. Without one, all collidable meshes are. */
  @reference(() => SceneObject) declare target: SceneObject | null;
  /** At 1, each part is twice as far from the middle as it was. */
  @property(clamped(0), 0) declare amount: number;
  /** Factors for the move along the world's X, Y and Z. `[0, 1, 0]` lifts the floors of a building apart. */
  @property(vec3, [1, 1, 1]) declare axes: Numbers;

  declare private _paths: Path[] | undefined;
  /** So that a target that goes does not leave the whole scene to be taken apart. */
  declare private _plannedFor: SceneObject | null;

  override init(cfg: ExplosionConfig): void {
    super.init(cfg);
    enlist(this);
    this._changed("amount");
  }

  /** @internal */
  override _changed(name: string): void {
    if (name !== "amount" || this.amount === 0) this._dispose();
    if (name === "target" && !this.target && this._plannedFor?.destroyed) this.amount = 0;
    this._plannedFor = this.target;
    if (this.amount > 0) for (const path of (this._paths ??= this._plan())) follow(path, this.amount);
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    // The parts are saved where they now stand, and must not be moved apart twice.
    draft.amount = null;
  }

  /** @internal */
  override _dispose(): void {
    for (const path of this._paths ?? []) follow(path, 0);
    this._paths = undefined;
  }

  private _plan(): Path[] {
    const meshes: Mesh[] = [];
    for (const root of this.target ? [this.target] : Object.values(this.scene.rootObjects)) {
      root._walk((object) => object instanceof Mesh && object.collidable && meshes.push(object));
    }
    this.scene._hierarchy.flush();
    const whole = emptyBox();
    const boxes = new Map<SceneObject, Float64Array>();
    for (const mesh of meshes) {
      const box = boxes.get(partOf(mesh)) ?? emptyBox();
      boxes.set(partOf(mesh), box);
      mesh._addBoundsTo(box);
      growBox(whole, 0, box, 0);
    }

    const middle = boxCenter(whole);
    const moves = new Map<SceneObject, Vector>();
    return meshes.flatMap((mesh) => {
      const box = boxes.get(partOf(mesh)) as Float64Array;
      if (isEmptyBox(box)) return [];
      const move = boxCenter(box).map((x, i) => (x - middle[i]) * this.axes[i]);
      if (mesh.numChildren > 0) moves.set(mesh, move);
      // A mesh below another is already carried along by that one.
      let carrier = moves.size > 0 ? mesh.parent : null;
      while (carrier && !moves.has(carrier)) carrier = carrier.parent;
      const step = toParentSpace(mesh, subVec3(move, (carrier && moves.get(carrier)) ?? [0, 0, 0], [0, 0, 0]));
      const home = translationOf(mesh);
      return step.every(Number.isFinite) ? { mesh, step, home, placed: home } : [];
    });
  }
}

/** Those at rest are saved too, since the ones that have no ID are known by their order. */
function saveExplosions(scene: Scene): SavedExplosion[] {
  return toolsOf<Explosion>(scene, "xeogl.Explosion").map((explosion) => {
    const { amount, axes, target } = explosion;
    return { ...ownIdOf(explosion), amount, axes: [...axes], ...(target && { target: pathOf(target) }) };
  });
}

function restoreExplosions(scene: Scene, saved: SavedExplosion[]): void {
  const { kept, spare } = pairUp(toolsOf<Explosion>(scene, "xeogl.Explosion"), saved);
  for (const explosion of spare) explosion.amount = 0;
  saved.forEach(({ id, amount, axes, target: path }, i) => {
    const explosion = kept[i] ?? (amount > 0 ? new Explosion(scene, { id }) : undefined);
    if (!explosion) return;
    const [target] = path ? objectsAt(scene, path) : [null];
    // Planning the ways out again visits every part, so it is done only for a change.
    if (target !== explosion.target || axes.some((x, axis) => x !== explosion.axes[axis])) explosion.amount = 0;
    if (target !== undefined) Object.assign(explosion, explosion.amount === 0 && { target, axes }, { amount });
  });
}

function toParentSpace({ parent, transform }: Mesh, move: number[]): number[] {
  if (!parent && !transform) return move;
  const matrix = parent?.worldMatrix ?? identityMat4();
  if (transform) mulMat4(matrix, transform.leafMatrix, matrix);
  return transformVec3(inverseMat4(matrix, matrix), move, [0, 0, 0]);
}

/** Setting `position` would lose the shear of a mesh that was placed by a matrix. */
const hasMatrix = (mesh: Mesh): boolean => mesh._local?.length === 16;

function translationOf(mesh: Mesh): number[] {
  return (hasMatrix(mesh) ? mesh._local?.slice(12, 15) : mesh._local?.slice(0, 3)) ?? [0, 0, 0];
}

function follow(path: Path, amount: number): void {
  const { mesh, step, placed } = path;
  if (mesh.destroyed) return;
  // Where an animation or the application has put it meanwhile is its new home.
  const now = translationOf(mesh);
  if (now.some((x, i) => x !== placed[i])) path.home = now;
  path.placed = path.home.map((x, i) => x + step[i] * amount);
  if (hasMatrix(mesh)) mesh.matrix = (mesh._local as number[]).toSpliced(12, 3, ...path.placed);
  else mesh.position = path.placed;
}
