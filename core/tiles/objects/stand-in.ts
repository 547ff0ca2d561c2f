import type { TintChange } from "../../objects/tint";
import type { Stateful } from "../../objects/unmade";
import { STATE, type StateName } from "../../store/states";
import type { Tint } from "../../store/types";
import type { ObjectTree } from "./object-tree";
import { SWITCHES } from "./parts";

/** Speaks for an unmade object while a view is saved or restored, and is then forgotten. */
export class StandIn implements Stateful {
  constructor(
    private readonly tree: ObjectTree,
    private readonly feature: number,
    readonly parent: Stateful,
  ) {}

  /** One that has none of its own would be given one that starts like this. */
  get id(): string {
    const { list, model } = this.tree.parts;
    const id = list?.id.at(this.feature) ?? null;
    return id === null ? "__" : `${model.id}#${id}`;
  }

  get name(): string | null {
    return this.tree.parts.list?.name.at(this.feature) ?? null;
  }

  get numChildren(): number {
    return this.tree.childrenOf(this.feature).length;
  }

  get _states(): number {
    return this.tree.parts.states[this.feature] & SWITCHES;
  }

  get _tint(): Tint {
    return this.tree.parts.tintOf(this.feature);
  }

  _statefulChildren(): readonly Stateful[] {
    return this.tree.statefulChildren(this, this.feature);
  }

  _setState(name: StateName, value: boolean): void {
    this.forAll((feature) => this.tree.switchOne(feature, STATE[name], value));
  }

  _setTint(change: TintChange): void {
    this.forAll((feature) => this.tree.tintOne(feature, change));
  }

  private forAll(visit: (feature: number) => void): void {
    visit(this.feature);
    this.tree.forEachUnmade(this.feature, visit);
  }
}
