import { mulMat4, identityMat4 } from "../../math/matrix";
import { Mesh } from "../../objects/mesh";
import type { SceneObject } from "../../objects/scene-object";
import { NO_TINT } from "../../objects/tint";
import { STATE, TINTED } from "../../store/states";
import type { Store } from "../../store/store";
import type { Tint } from "../../store/types";
import type { TileBlock } from "../tile-block";
import type { ObjectList } from "./object-list";
import type { TiledMesh } from "./tiled-objects";

/** Beside a feature's switches: it has an object; and its tiles no longer draw it, as after it has been destroyed. */
export const MADE = 1 << 14;
export const GONE = 1 << 15;
export const SWITCHES = MADE - 1;

const WITH_EDGES = STATE.edges | STATE.ghosted | STATE.highlighted | STATE.selected;

/** More parts than this have edges, if it is worth the workers' while to find those of all. */
const FEW_PARTS = 100;

const placing = new Float64Array(16);

/**
 * The state of every feature of a converted model, whether it is loaded or not, and the row that draws it now. Until
 * the objects are listed, all features have the model's state and cannot be picked.
 */
export class Parts {
  list: ObjectList | null = null;
  readonly states: Uint16Array;
  /** 0 for one that is not drawn. */
  readonly rows: Uint32Array;
  readonly made = new Map<number, SceneObject>();
  /** World from model: for all meshes but those in `poses`, which have been moved by themselves. */
  base: Float64Array = identityMat4(new Float64Array(16));
  readonly poses = new Map<number, Float64Array>();
  /** Raised when any moves, and when any moves or is switched. */
  placeVersion = 0;
  version = 0;
  /** Makes a feature's object. */
  ownerOf: (feature: number) => SceneObject | null = () => null;
  /** Null while all have the same. */
  private tints: Tint[] | null = null;
  private commonTint = NO_TINT;
  private edgedCount = 0;
  /** The switches that have been set on the model before its objects were listed, which override the file's. */
  private overridden = 0;

  constructor(
    readonly model: SceneObject,
    readonly count: number,
  ) {
    this.states = new Uint16Array(count);
    this.rows = new Uint32Array(count);
  }

  get store(): Store {
    return this.model.scene.store;
  }

  get drawsEdges(): boolean {
    return (this.model._states & WITH_EDGES) !== 0 || this.edgedCount > FEW_PARTS;
  }

  adopt(list: ObjectList): void {
    this.list = list;
    this.commonTint = this.model._tint;
    for (let feature = 0; feature < this.count; feature++)
      this.setStates(feature, this.model._states & ~(list.switchedOff[feature] & ~this.overridden));
    this.store.boundsVersion++;
  }

  /** Before the objects are listed: gives all that is drawn some switches and a tint. */
  setAll(states: number, tint: Tint, overridden = 0): void {
    this.overridden |= overridden;
    this.rows.forEach((row) => row && this.dress(row, this.earlyStates(row, states), tint));
  }

  /** Its flags stay as they are. */
  setStates(feature: number, states: number): void {
    const previous = this.states[feature];
    const next = (this.states[feature] = states | (previous & ~SWITCHES));
    this.edgedCount += Number((next & WITH_EDGES) !== 0) - Number((previous & WITH_EDGES) !== 0);
    this.version++;
    if ((previous ^ next) & (STATE.collidable | GONE)) this.store.boundsVersion++;
    if (this.rows[feature]) this.store.setStates(this.rows[feature], next & GONE ? 0 : next & SWITCHES);
  }

  tintOf(feature: number): Tint {
    return this.tints?.[feature] ?? this.commonTint;
  }

  setTint(feature: number, tint: Tint): void {
    (this.tints ??= new Array<Tint>(this.count).fill(this.commonTint))[feature] = tint;
    if (this.rows[feature]) this.store.setTint(this.rows[feature], tint);
  }

  poseOf(feature: number): Float64Array {
    return (this.poses.size > 0 && this.poses.get(feature)) || this.base;
  }

  /** @param pose World from model for this feature, which is `base` itself unless it has been moved by itself. */
  setPose(feature: number, pose: Float64Array): void {
    if (pose !== this.base) this.poses.set(feature, pose);
    else if (this.poses.size > 0) this.poses.delete(feature);
    const { block, part } = this.sourceOf(this.rows[feature]);
    if (block) this.place(block, part);
  }

  /** Call after a round of `setPose`. */
  moved(): void {
    this.placeVersion++;
    this.version++;
    this.store.boundsVersion++;
  }

  /** The tile that a row is of, and which of its parts it is. */
  sourceOf(row: number): { block: TileBlock | null; part: number } {
    const { blockRows } = this.store.objects;
    return { block: (blockRows?.blocks[row] ?? null) as TileBlock | null, part: blockRows?.parts[row] ?? 0 };
  }

  place(block: TileBlock, part: number): void {
    const pose = this.poseOf(block.tile.features[part]);
    this.store.setMatrix(block.data.rows[part], mulMat4(pose, block.matrixOf(part), placing));
  }

  /** Has a tile's row draw its feature, or stop. */
  show(block: TileBlock, part: number, isShown: boolean): void {
    const feature = block.tile.features[part];
    const row = block.data.rows[part];
    const states = this.states[feature];
    if (!isShown) this.store.setStates(row, 0);
    if (!isShown && this.rows[feature] !== row) return;
    this.rows[feature] = isShown ? row : 0;
    if (isShown && this.list) this.dress(row, states & GONE ? 0 : states & SWITCHES, this.tintOf(feature));
    else if (isShown) this.dress(row, this.earlyStates(row, this.model._states), this.model._tint);
    const object = (states & (MADE | GONE)) === MADE ? this.made.get(feature) : undefined;
    if (object instanceof Mesh) (object as TiledMesh)._follow();
  }

  private earlyStates(row: number, states: number): number {
    const { block, part } = this.sourceOf(row);
    const hidden = block?.tile.startsHidden[part] ? STATE.visible & ~this.overridden : 0;
    return states & ~(hidden | STATE.pickable);
  }

  private dress(row: number, states: number, tint: Tint): void {
    if (tint !== NO_TINT || this.store.objects.states[row] & TINTED) this.store.setTint(row, tint);
    this.store.setStates(row, states);
  }
}
