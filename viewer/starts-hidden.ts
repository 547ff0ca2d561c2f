import type { Model, SceneObject } from "cutaway";
import { ancestorsOf, walk } from "./objects";

/** The objects that a model has hidden when it opens, such as its rooms. */
export class StartsHidden {
  private readonly objects = new Set<SceneObject>();

  constructor(model: Model) {
    walk([model], (object) => void (object.visible || this.objects.add(object)));
  }

  /** Hides again those that have been shown only because a group around them was. */
  hideBelow(shown: Set<SceneObject>): void {
    const { objects } = this;
    const wanted = new Set<SceneObject | null>();
    for (const root of objects) {
      if (objects.has(root.parent as SceneObject) || !ancestorsOf(root).some((above) => shown.has(above))) continue;
      // Setting the switch sets all below, so parents go first and their children are then put right.
      walk([root], (object) => {
        if (objects.has(object) && (shown.has(object) || wanted.has(object.parent))) wanted.add(object);
        const visible = wanted.has(object) || !objects.has(object);
        if (object.visible !== visible) object.visible = visible;
      });
    }
  }
}
