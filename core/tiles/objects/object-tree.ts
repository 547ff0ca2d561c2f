import type { Model } from "../../objects/model";
import type { SceneObject } from "../../objects/scene-object";
import type { TintChange } from "../../objects/tint";
import type { Stateful, Unmade, Wanted } from "../../objects/unmade";
import type { BoxVisitor } from "../../store/types";
import type { ConvertedInfo } from "../converted-info";
import { MODEL, type ObjectList } from "./object-list";
import { PartBoxes } from "./part-boxes";
import { GONE, MADE, Parts } from "./parts";
import { StandIn } from "./stand-in";
import { TiledGroup, TiledMesh } from "./tiled-objects";

/** The tree of a converted model. It makes objects on demand, and passes changes down to those that it has not made. */
export class ObjectTree implements Unmade {
  readonly parts: Parts;
  readonly boxes: PartBoxes;
  /** For each holder that has been asked: how many of its children are still to be made. */
  private readonly childrenLeft = new Map<number, number>();

  constructor(
    private readonly model: Model,
    info: ConvertedInfo,
    alignment: Float64Array,
  ) {
    this.parts = new Parts(model, info.objectCount);
    this.boxes = new PartBoxes(this.parts, info, alignment);
    this.parts.ownerOf = (feature) => (this.parts.list ? this.objectAt(feature) : null);
  }

  private get list(): ObjectList {
    return this.parts.list as ObjectList;
  }

  /** Undefined for an object that is not of its file. */
  featureOf(object: SceneObject): number | undefined {
    if (object === this.model) return MODEL;
    const isTiled = object instanceof TiledMesh || object instanceof TiledGroup;
    return isTiled && object._tree === this ? object._feature : undefined;
  }

  isDestroyed(feature: number): boolean {
    return Boolean(this.parts.states[feature] & GONE);
  }

  /** Null for one that has been destroyed. */
  objectAt(feature: number): SceneObject | null {
    const { states, made } = this.parts;
    const unmade: number[] = [];
    for (let each = feature; each !== MODEL && !(states[each] & (MADE | GONE)); each = this.list.parents[each])
      unmade.push(each);
    for (const each of unmade.reverse()) this.makeOne(each);
    return feature === MODEL ? this.model : (made.get(feature) ?? null);
  }

  /** The features from one down, as the first and the end. */
  runOf(feature: number): [number, number] {
    return feature === MODEL ? [0, this.parts.list ? this.parts.count : 0] : [feature, this.list.ends[feature]];
  }

  childrenOf(feature: number): number[] {
    const children: number[] = [];
    for (let child = feature + 1, [, end] = this.runOf(feature); child < end; child = this.list.ends[child])
      children.push(child);
    return children;
  }

  /** Visits the unmade features below one, down to those that are made. */
  forEachUnmade(feature: number, visit: (feature: number) => void): void {
    const { states } = this.parts;
    for (let each = feature + 1, [, end] = this.runOf(feature); each < end;)
      if (states[each] & (MADE | GONE)) each = this.list.ends[each];
      else visit(each++);
  }

  make({ having, value, distinct, isMesh, states = 0 }: Wanted): void {
    const { list, count } = this.parts;
    if (!list || this.parts.made.size === count) return;
    if (having && value !== undefined) {
      const prefix = having === "id" ? `${this.model.id}#` : "";
      if (value.startsWith(prefix))
        for (const each of list[having].rowsOf(value.slice(prefix.length))) this.objectAt(each);
      return;
    }
    const codes = having && list[having].codes;
    const seen = new Set([0]);
    for (let feature = 0; feature < count; feature++) {
      if (this.parts.states[feature] & GONE || (this.parts.states[feature] & states) !== states) continue;
      if ((codes && seen.has(codes[feature])) || isMesh === list.tiles[feature] < 0) continue;
      if (codes && distinct) seen.add(codes[feature]);
      this.objectAt(feature);
    }
  }

  makeChildren(holder: SceneObject): void {
    for (const child of this.childrenOf(this.featureOf(holder) as number)) this.objectAt(child);
  }

  countChildren(holder: SceneObject): number {
    const feature = this.featureOf(holder) as number;
    if (!this.parts.list) return 0;
    const isLeft = (child: number): boolean => !(this.parts.states[child] & (MADE | GONE));
    const count = this.childrenLeft.get(feature) ?? this.childrenOf(feature).filter(isLeft).length;
    this.childrenLeft.set(feature, count);
    return count;
  }

  statefulChildren(holder: Stateful, feature = this.featureOf(holder as SceneObject) as number): Stateful[] {
    const { states, made } = this.parts;
    return this.childrenOf(feature).flatMap((child): Stateful | [] => {
      if (!(states[child] & (MADE | GONE))) return new StandIn(this, child, holder);
      const object = made.get(child);
      return object?.parent === holder ? object : [];
    });
  }

  setState(holder: SceneObject, bit: number, value: boolean): boolean {
    const { parts, model } = this;
    if (!parts.list) parts.setAll(value ? model._states | bit : model._states & ~bit, model._tint, bit);
    const { version } = parts;
    this.forEachUnmade(this.featureOf(holder) as number, (feature) => this.switchOne(feature, bit, value));
    return parts.version !== version;
  }

  switchOne(feature: number, bit: number, value: boolean): void {
    const states = this.parts.states[feature];
    if (((states & bit) !== 0) !== value) this.parts.setStates(feature, states ^ bit);
  }

  setTint(holder: SceneObject, change: TintChange): boolean {
    const { parts, model } = this;
    if (!parts.list) parts.setAll(model._states, change(model._tint));
    let hasChanged = false;
    this.forEachUnmade(this.featureOf(holder) as number, (feature) => {
      if (this.tintOne(feature, change)) hasChanged = true;
    });
    return hasChanged;
  }

  tintOne(feature: number, change: TintChange): boolean {
    const previous = this.parts.tintOf(feature);
    if (change(previous) === previous) return false;
    this.parts.setTint(feature, change(previous));
    return true;
  }

  visitBoxes(holder: SceneObject, visit: BoxVisitor): void {
    const feature = this.featureOf(holder) as number;
    const [first, end] = this.runOf(feature);
    this.boxes.visit(end - first, (each) => this.forEachUnmade(feature, each), visit);
  }

  /** Call when the model or one of its objects has another world matrix. */
  settle(object: SceneObject, worldMatrix: Float64Array): void {
    const { parts } = this;
    const feature = this.featureOf(object) as number;
    const isAtBase = worldMatrix.every((value, i) => value === parts.base[i]);
    if (feature === MODEL && isAtBase) return;
    if (feature === MODEL) parts.base = worldMatrix.slice();
    const pose = feature === MODEL || (isAtBase && this.isBelowModel(object)) ? parts.base : worldMatrix.slice();
    const move = (each: number): void => void (this.list.tiles[each] >= 0 && parts.setPose(each, pose));
    if (!parts.list) parts.rows.forEach((row, each) => row && parts.setPose(each, pose));
    if (feature !== MODEL) move(feature);
    this.forEachUnmade(feature, move);
    parts.moved();
  }

  /** Call when one of its objects is destroyed. */
  remove(feature: number): void {
    const { parts } = this;
    this.forEachUnmade(feature, (each) => parts.setStates(each, GONE));
    parts.setStates(feature, GONE);
    parts.made.delete(feature);
  }

  private isBelowModel(object: SceneObject): boolean {
    let above = object.parent;
    while (above && above !== this.model) above = above.parent;
    return above !== null;
  }

  private makeOne(feature: number): void {
    const { list, model } = this;
    const above = list.parents[feature];
    const parent = above === MODEL ? model : (this.parts.made.get(above) as SceneObject);
    const left = this.countChildren(parent) - 1;
    const id = list.id.at(feature);
    const cfg = {
      id: id === null ? undefined : `${model.id}#${id}`,
      name: list.name.at(feature) ?? undefined,
      guid: list.guid.at(feature) ?? undefined,
      entityType: list.entityType.at(feature) ?? undefined,
      parent,
      source: { tree: this, feature },
    };
    this.childrenLeft.set(above, left);
    new (list.tiles[feature] < 0 ? TiledGroup : TiledMesh)(model, cfg);
    if (left > 0) return;
    this.childrenLeft.delete(above);
    parent._unmade = undefined;
    parent._orderChildren(this.statefulChildren(parent) as SceneObject[]);
  }
}
