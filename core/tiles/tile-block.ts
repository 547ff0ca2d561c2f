import type { SurfaceMaterial } from "../materials/material";
import { nameFaces } from "../picking/faces";
import { offerPrepacked } from "../render/mirror/prepacked";
import { Block } from "../store/block";
import type { Shape } from "../store/shape";
import { bytesIn } from "./buffers";
import type { Parts } from "./objects/parts";
import type { Content } from "./tile-cache";
import type { PackedTile } from "./worker/pack-tile";

/** A row in the tables of the store and of the GPU. */
const ROW_BYTES = 320;

/** What is built on the GPU for each triangle: the lists that culling compacts, and about so much of edges. */
const CULLING_BYTES = 28;
const EDGE_BYTES = 48;

/** A converted model's tile in memory: a block of the store's rows, each of which stands for a feature. */
export class TileBlock extends Block implements Content {
  private readonly ownBytes: number;
  /** Those whose edges the page would have to find. */
  private readonly bareTriangles: number;
  private state: "new" | "hidden" | "shown" = "new";

  constructor(
    private readonly parts: Parts,
    readonly tile: PackedTile,
    private readonly materials: SurfaceMaterial[],
  ) {
    super(tile.block, (part) => parts.ownerOf(tile.features[part]));
    const pooled = tile.block.batches.map(({ isInstanced, triangleCount }) => (isInstanced ? 0 : triangleCount));
    const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);
    this.bareTriangles = sum(pooled.filter((_, batch) => !tile.prepacked[batch]?.edges));
    this.ownBytes = bytesIn(tile) + tile.features.length * ROW_BYTES + sum(pooled) * CULLING_BYTES;
  }

  get bytes(): number {
    return this.ownBytes + (this.parts.drawsEdges ? this.bareTriangles * EDGE_BYTES : 0);
  }

  materialOf(part: number): SurfaceMaterial {
    const material = this.materials[this.data.surfaces[part]];
    return material.destroyed ? material.scene.material : material;
  }

  /** Model from a part's shape. */
  matrixOf(part: number): Float64Array {
    return this.tile.matrices.subarray(part * 16, part * 16 + 16);
  }

  override shapeOf(part: number): Shape {
    const shape = super.shapeOf(part);
    const faces = this.tile.faces.get(this.data.shapes[part]);
    if (faces) nameFaces({ _shape: shape }, faces);
    shape.levels ??= this.tile.levels.get(this.data.shapes[part]);
    return shape;
  }

  show(isShown: boolean): void {
    const { parts, tile } = this;
    if (this.state === "new") {
      const surfaces = this.materials.map((each) => (each.destroyed ? each.scene.material : each)._surface);
      const batches = parts.store.addBlock(this, surfaces, (part) => parts.place(this, part));
      tile.prepacked.splice(0).forEach((prepacked, i) => prepacked && offerPrepacked(batches[i], prepacked));
    } else if (isShown) {
      for (let part = 0; part < tile.features.length; part++) parts.place(this, part);
    }
    this.state = isShown ? "shown" : "hidden";
    for (let part = 0; part < tile.features.length; part++) parts.show(this, part, isShown);
  }

  destroy(): void {
    const { store } = this.parts;
    if (this.state === "shown") this.show(false);
    if (this.state === "new") for (const row of this.data.rows) store.objects.rows.release(row);
    else store.removeBlock(this);
  }
}
