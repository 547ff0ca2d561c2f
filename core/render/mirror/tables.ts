import type { Device, Texture } from "../../../backends/device";
import * as L from "../../store/layout";
import type { ObjectTable } from "../../store/object-table";
import { TURNED } from "../../store/states";
import { type Store, cellOf } from "../../store/store";
import { DataTable, type RowWriter } from "./data-table";
import type { Words } from "./scratch";

/**
 * The store's object and material tables on the GPU, as wgsl/lib/objects.wgsl reads them. What changes apart lies
 * apart, so that moving, hiding or colouring many parts sends no more than that.
 */
export class Tables {
  private readonly matrices: DataTable;
  private readonly states: DataTable;
  private readonly materials: DataTable;
  private readonly looks: DataTable;

  constructor(
    device: Device,
    private readonly store: Store,
  ) {
    const { objects, materials } = store;
    const writeMaterials: RowWriter = (start, end, { floats }) =>
      floats.set(materials.data.subarray(start * L.MATERIAL_TEXELS * 4, end * L.MATERIAL_TEXELS * 4));
    this.matrices = new DataTable(
      device,
      "matrix table",
      "rgba32uint",
      L.MATRIX_TEXELS,
      objects.dirtyMatrices,
      writeMatrices.bind(null, objects),
    );
    this.states = new DataTable(
      device,
      "state table",
      "rgba32uint",
      1,
      objects.dirtyStates,
      writeStates.bind(null, objects),
    );
    this.materials = new DataTable(
      device,
      "material table",
      "rgba32float",
      L.MATERIAL_TEXELS,
      materials.dirty,
      writeMaterials,
    );
    this.looks = new DataTable(
      device,
      "look table",
      "rgba32uint",
      L.LOOK_TEXELS,
      objects.dirtyLooks,
      writeLooks.bind(null, objects),
    );
  }

  get textures(): Texture[] {
    return [this.matrices.texture, this.states.texture, this.materials.texture, this.looks.texture];
  }

  sync(): void {
    const { objects, materials } = this.store;
    for (const table of [this.matrices, this.states, this.looks]) table.sync(objects.rows.end);
    this.materials.sync(materials.rows.end);
  }
}

function writeMatrices(
  { axes, translations }: ObjectTable,
  start: number,
  end: number,
  { floats, words }: Words,
): void {
  for (let row = start, at = 0; row < end; row++) {
    for (let axis = 0, from = row * 9; axis < 3; axis++, from++, at += 4) {
      floats[at] = axes[from];
      floats[at + 1] = axes[from + 3];
      floats[at + 2] = axes[from + 6];
      words[at + 3] = cellOf(translations[row * 3 + axis]);
    }
  }
}

function writeStates(objects: ObjectTable, start: number, end: number, { floats, words }: Words): void {
  const { translations, states, flags, surfaces } = objects;
  for (let row = start, at = 0; row < end; row++, at += 4) {
    const mayBeFar = states[row] & TURNED;
    for (let axis = 0; axis < 3; axis++) {
      const translation = translations[row * 3 + axis];
      floats[at + axis] = mayBeFar ? translation - cellOf(translation) * L.CELL_SIZE : translation;
    }
    const surface = surfaces[row];
    words[at + 3] = surface ? (flags[row] & ~L.IS_TURNED) | (surface.row << L.FLAG_BITS) : 0;
  }
}

function writeLooks(objects: ObjectTable, start: number, end: number, { words }: Words): void {
  const { tints, styles, defaultStyles } = objects;
  for (let row = start, at = 0; row < end; row++, at += L.LOOK_TEXELS * 4) {
    words[at] = tints[row * 2];
    words[at + 1] = tints[row * 2 + 1];
    for (let slot = 0; slot < L.STYLE_COUNT; slot++)
      words[at + 2 + slot] = styles ? objects.style(row, slot) : defaultStyles[slot];
  }
}
