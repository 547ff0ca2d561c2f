import type { SceneObject } from "cutaway";
import { ancestorsOf } from "./objects";

/** The objects that the user has chosen. They are tinted, and outlined too, since smooth parts have no edges to tint. */
export class Selection {
  private chosen = new Set<SceneObject>();

  constructor(private readonly onChange: () => void) {}

  /** In the order in which they were chosen. */
  get objects(): SceneObject[] {
    return [...this.chosen];
  }

  get size(): number {
    return this.chosen.size;
  }

  has(object: SceneObject): boolean {
    return this.chosen.has(object);
  }

  set(objects: Iterable<SceneObject>): void {
    const next = new Set(objects);
    for (const object of this.chosen) if (!next.has(object)) object.selected = object.outlined = false;
    for (const object of next) object.selected = object.outlined = true;
    this.chosen = next;
    this.onChange();
  }

  /** Adds an object or takes it out. A group that holds it gives way to it. */
  toggle(object: SceneObject): void {
    const leaving = new Set([object, ...ancestorsOf(object)]);
    const others = this.objects.filter((other) => !leaving.has(other));
    this.set(this.has(object) ? others : [...others, object]);
  }
}
