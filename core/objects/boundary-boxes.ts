import { boxCorners } from "../math/bounds";
import type { Surface } from "../store/material-table";
import { Shape } from "../store/shape";
import { STATE } from "../store/states";
import type { Store } from "../store/store";
import type { SceneObject } from "./scene-object";

type Kind = "aabb" | "obb";

const COLORS = { aabb: [0.1, 0.8, 0.1], obb: [0.1, 0.4, 1] };
const UNIT_BOX = boxCorners([0, 0, 0, 1, 1, 1]).filter((_, i) => i % 4 !== 3);
const UNIT_BOX_EDGES = [0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 7, 7, 4, 0, 4, 1, 5, 2, 6, 3, 7];
/** The corners that lie along X, Y and Z from the first. */
const AXIS_CORNERS = [1, 3, 4];

/** Draws the boxes of objects that have `aabbVisible` or `obbVisible` set. They are rows of the store, and no components. */
export class BoundaryBoxes {
  private readonly rows = { aabb: new Map<SceneObject, number>(), obb: new Map<SceneObject, number>() };
  private readonly surfaces: Partial<Record<Kind, Surface>> = {};
  private shape: Shape | undefined;
  private boundsVersion = -1;

  constructor(private readonly store: Store) {}

  update(object: SceneObject): void {
    for (const kind of ["aabb", "obb"] as const) {
      const row = this.rows[kind].get(object);
      const isWanted = object[`${kind}Visible`] && !object.destroyed;
      if (isWanted && !row) this.rows[kind].set(object, this.addRow(kind));
      if (!isWanted && row && this.rows[kind].delete(object)) this.store.removeRow(row);
    }
    this.boundsVersion = -1;
  }

  /** Moves the boxes to where their objects now are. */
  flush(): void {
    if (!this.shape || this.boundsVersion === this.store.boundsVersion) return;
    for (const [object, row] of this.rows.aabb) this.place(row, boxCorners(object.aabb));
    for (const [object, row] of this.rows.obb) this.place(row, object.obb);
    this.boundsVersion = this.store.boundsVersion;
  }

  private addRow(kind: Kind): number {
    const { store } = this;
    this.shape ??= new Shape(store.arena, { topology: "lines", positions: UNIT_BOX, indices: UNIT_BOX_EDGES });
    const look = { shading: "unlit", color: COLORS[kind], alpha: 1, alphaMode: "opaque", lineWidth: 2 } as const;
    store.changed();
    return store.addRow(null, this.shape, (this.surfaces[kind] ??= store.materials.addSurface(look)));
  }

  private place(row: number, corners: Float64Array): void {
    const isEmpty = !corners.every(Number.isFinite);
    const matrix = new Float64Array(16);
    for (let i = 0; i < 3 && !isEmpty; i++) {
      AXIS_CORNERS.forEach((corner, axis) => (matrix[axis * 4 + i] = corners[corner * 4 + i] - corners[i]));
      matrix[12 + i] = corners[i];
    }
    this.store.setMatrix(row, matrix);
    this.store.setStates(row, isEmpty ? 0 : STATE.visible);
  }
}
