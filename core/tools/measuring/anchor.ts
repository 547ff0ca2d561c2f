import { type Kind, direction, isList, vec3 } from "../../component/kinds";
import { instanceOf } from "../../component/property";
import { determinantMat4, identityMat4, inverseMat4, mat4, mulMat4, normalMat4 } from "../../math/matrix";
import { transformPoint3, transformVec3 } from "../../math/matrix";
import type { Numbers, Vector } from "../../math/types";
import { lenVec3, normalizeVec3 } from "../../math/vector";
import { Mesh } from "../../objects/mesh";
import { remains } from "../cut-away";

/** A point in the world, or a hit, which then moves with its mesh. */
export type MeasuredPoint = Numbers | { worldPos?: Numbers; normal?: Numbers; mesh?: Mesh | string };

/**
 * A point that moves with a mesh. It knows the mesh's matrix and none of its triangles, so it holds while a streamed
 * model's tiles come and go. If the mesh is destroyed, it stays where it was last seen.
 */
export class Anchor {
  private on: { mesh: Mesh; meshFromGiven: Float64Array; worldFromMesh: Float64Array } | undefined;

  constructor(
    private readonly givenPos: Vector,
    private readonly givenNormal?: Vector,
    mesh?: Mesh,
  ) {
    if (!mesh) return;
    const meshFromGiven = inverseMat4(mesh.worldMatrix);
    if (meshFromGiven.every(Number.isFinite)) this.on = { mesh, meshFromGiven, worldFromMesh: mesh.worldMatrix };
  }

  get mesh(): Mesh | undefined {
    return this.on?.mesh.destroyed === false ? this.on.mesh : undefined;
  }

  get isOrphaned(): boolean {
    return this.on?.mesh.destroyed === true;
  }

  get worldPos(): Float64Array {
    return this.carry([this.givenPos])[0];
  }

  get normal(): Float64Array | undefined {
    return (
      this.givenNormal && normalizeVec3(transformVec3(normalMat4(this.motion), this.givenNormal), new Float64Array(3))
    );
  }

  /** Whether it is not on a part that is hidden, or cut away there. */
  get isThere(): boolean {
    return !this.mesh || remains(this.mesh, this.worldPos);
  }

  /** How many times larger its mesh's volume is than when it was made. */
  get volumeGrowth(): number {
    return Math.abs(determinantMat4(this.motion));
  }

  /** The same for an area: by Nanson's formula in the plane of its normal, and else as if the scale were uniform. */
  get areaGrowth(): number {
    if (!this.givenNormal) return this.volumeGrowth ** (2 / 3);
    return this.volumeGrowth * lenVec3(transformVec3(normalMat4(this.motion), this.givenNormal));
  }

  /** Where points of its mesh are now, given where they were when it was made. */
  carry(points: readonly Vector[]): Float64Array[] {
    const on = this.follow();
    if (!on) return points.map((point) => Float64Array.from(point));
    return points.map((point) => transformPoint3(on.worldFromMesh, transformPoint3(on.meshFromGiven, point)));
  }

  private get motion(): Float64Array {
    const on = this.follow();
    return on ? mulMat4(on.worldFromMesh, on.meshFromGiven, mat4()) : identityMat4();
  }

  private follow(): Anchor["on"] {
    if (this.on && this.mesh) this.on.worldFromMesh = this.mesh.worldMatrix;
    return this.on;
  }
}

export const anAnchor: Kind<Anchor> = (value, holder) => {
  const { worldPos, normal, mesh } = isList(value) ? Object({ worldPos: value }) : Object(value);
  const unit = normal && lenVec3(normal) !== 0 ? normalizeVec3(direction(normal, holder)) : undefined;
  const on = typeof mesh === "string" ? instanceOf(() => Mesh)(mesh, holder) : mesh;
  return new Anchor(vec3(worldPos, holder), unit, on);
};
