import { SurfaceMaterial } from "../materials/material";
import { identityMat4, mat4, mulMat4 } from "../math/matrix";
import type { Mesh } from "../objects/mesh";
import type { Model } from "../objects/model";
import { facesOf } from "../picking/faces";
import type { Shape } from "../store/shape";
import type { Assembly } from "./assembly";
import type { EqualShapes, Original } from "./equal-shapes";
import type { Instancing } from "./options";
import { largestScaleOf } from "./part-table";
import type { PlainShape } from "./shape-table";
import { tidyShape } from "./tidy-shape";
import { TOLERANCE_SHARES } from "./tile-groups";

function plainOf({ geometry: { _shape: shape }, scene, _row: row }: Mesh): PlainShape {
  const { topology, positions, indices, normals, tangents, uv, uv2, colors, edgeThreshold, edgeIndices } = shape;
  // A converted model's geometries are copies, and only the shapes that it draws know their faces.
  const surface = topology === "triangles" && { edgeIndices, faces: facesOf(scene.store.objects.shape(row)) };
  return { topology, positions, indices, normals, tangents, uv, uv2, colors, edgeThreshold, ...surface };
}

/** Copies the meshes of one loaded model into an assembly. */
export class PartReader {
  private readonly materials = new Map<SurfaceMaterial, number>();
  /** With the largest scale at which each stands within the tolerance for its copy. */
  private readonly shapes = new Map<Shape, Original & { scale: number }>();

  constructor(
    private readonly assembly: Assembly,
    private readonly equalShapes: EqualShapes,
    private readonly instancing: Instancing,
    private readonly tolerance: number,
    model: Model,
  ) {
    // In the order that they were made, which decides between faces that lie in one plane.
    model.iterate((owned) => owned instanceof SurfaceMaterial && this.numberOf(owned));
  }

  /** @param placement Moves the whole model. */
  add(mesh: Mesh, row: number, placement: Float64Array | null): void {
    const { parts, shapes } = this.assembly;
    const given = mesh.geometry._shape;
    if (given.indices.length === 0) return;
    const matrix = mat4(mesh.worldMatrix);
    if (placement) mulMat4(placement, matrix, matrix);
    if (given.origin) mulMat4(matrix, [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...given.origin, 1]);
    if (!matrix.every(Number.isFinite)) throw new Error(`the part "${mesh.name ?? mesh.id}" has no finite position`);
    const { shape, matrix: fromOriginal } = this.originalOf(mesh, largestScaleOf(matrix));
    const info = { row, shape, material: this.materialOf(mesh), isHidden: !mesh.visible };
    parts.add(info, mulMat4(matrix, fromOriginal), shapes.get(shape).positions);
  }

  private originalOf(mesh: Mesh, scale: number): Original {
    const given = mesh.geometry._shape;
    const known = this.shapes.get(given);
    if (known && scale <= known.scale) return known;
    const shape = tidyShape(plainOf(mesh));
    // With room for the noise in the scales of other copies.
    const largest = (scale || 1) * 1.001;
    const original =
      this.instancing === "content"
        ? { ...this.equalShapes.add(shape, this.tolerance / TOLERANCE_SHARES / largest), scale: largest }
        : { shape: this.assembly.shapes.add(shape), matrix: identityMat4(), scale: Infinity };
    if (this.instancing !== "none" && given.rowCount > 1) this.shapes.set(given, original);
    return original;
  }

  private materialOf({ material, color, colorize }: Mesh): number {
    const isTinted = color || colorize.some((factor) => factor !== 1);
    return isTinted ? this.assembly.materials.add(material, { color, colorize }) : this.numberOf(material);
  }

  private numberOf(material: SurfaceMaterial): number {
    if (!this.materials.has(material)) this.materials.set(material, this.assembly.materials.add(material));
    return this.materials.get(material) as number;
  }
}
