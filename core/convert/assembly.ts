import type { ConvertedSource } from "../tiles/converted-info";
import { MaterialTable } from "./material-table";
import { PartTable } from "./part-table";
import { ShapeTable } from "./shape-table";

/** The columns of objects.parquet that do not depend on the tiling. */
export class ObjectColumns {
  readonly parents: number[] = [];
  readonly ids: (string | null)[] = [];
  readonly names: (string | null)[] = [];
  readonly guids: (string | null)[] = [];
  readonly classes: (string | null)[] = [];
  readonly areVisible: boolean[] = [];
  readonly areCollidable: boolean[] = [];

  get count(): number {
    return this.parents.length;
  }
}

/** All that has been read from the sources, as plain data that keeps none of them alive. */
export class Assembly {
  readonly objects = new ObjectColumns();
  readonly parts = new PartTable();
  readonly shapes = new ShapeTable();
  readonly materials = new MaterialTable();
  readonly sources: ConvertedSource[] = [];
  /** That of the first model. */
  name = "";
  /** Where the tiles' coordinates start, in the model's. It is set once all the sources have been read. */
  origin = [0, 0, 0];
}
