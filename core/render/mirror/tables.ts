import type { Device, Texture } from "../../../backends/device";
import { toHalfFloat } from "../../math/half-float";
import * as L from "../../store/layout";
import { type Store, cellOf } from "../../store/store";
import { DataTable } from "./data-table";
import type { Words } from "./scratch";

/** The store's object and material tables on the GPU, as wgsl/lib/objects.wgsl reads them. */
export class Tables {
  private readonly matrices: DataTable;
  private readonly states: DataTable;
  private readonly materials: DataTable;

  constructor(
    device: Device,
    private readonly store: Store,
  ) {
    this.matrices = new DataTable(device, "matrix table", "rgba32float", L.MATRIX_TEXELS, this.writeMatrix.bind(this));
    this.states = new DataTable(device, "state table", "rgba32uint", L.STATE_TEXELS, this.writeState.bind(this));
    this.materials = new DataTable(
      device,
      "material table",
      "rgba32float",
      L.MATERIAL_TEXELS,
      this.writeMaterial.bind(this),
    );
  }

  get textures(): Texture[] {
    return [this.matrices.texture, this.states.texture, this.materials.texture];
  }

  sync(): void {
    const { objects, materials } = this.store;
    this.matrices.sync(objects.dirtyMatrices, objects.rows.end, objects.rows.capacity);
    this.states.sync(objects.dirtyStates, objects.rows.end, objects.rows.capacity);
    this.materials.sync(materials.dirty, materials.rows.end, materials.rows.capacity);
  }

  private writeMatrix(row: number, { floats }: Words, at: number): void {
    const { matrices } = this.store.objects;
    for (let axis = 0, from = row * 12; axis < 3; axis++, from++, at += 4) {
      floats[at] = matrices[from];
      floats[at + 1] = matrices[from + 3];
      floats[at + 2] = matrices[from + 6];
      floats[at + 3] = matrices[from + 9] - cellOf(matrices[from + 9]) * L.CELL_SIZE;
    }
  }

  private writeState(row: number, { words }: Words, at: number): void {
    const { objects } = this.store;
    const { matrices, tints } = objects;
    const flags = objects.flags[row];
    for (let axis = 0; axis < 3; axis++) words[at + axis] = cellOf(matrices[row * 12 + 9 + axis]);
    words[at + 3] = flags | ((objects.surfaces[row]?.row ?? 0) << L.FLAG_BITS);
    if (flags & L.IS_TINTED) {
      words[at + 4] = toHalfFloat(tints[row * 4]) | (toHalfFloat(tints[row * 4 + 1]) << 16);
      words[at + 5] = toHalfFloat(tints[row * 4 + 2]) | (toHalfFloat(tints[row * 4 + 3]) << 16);
    }
    for (let slot = 0; slot < L.STYLE_COUNT; slot++) words[at + 6 + slot] = objects.style(row, slot);
  }

  private writeMaterial(row: number, { floats }: Words, at: number): void {
    const { data } = this.store.materials;
    for (let i = 0; i < L.MATERIAL_TEXELS * 4; i++) floats[at + i] = data[row * L.MATERIAL_TEXELS * 4 + i];
  }
}
