import { InvalidValue } from "../component/kinds";
import { composeMat4, decomposeMat4 } from "../math/compose";
import { identityMat4, inverseMat4, mulMat4 } from "../math/matrix";
import type { Vector } from "../math/types";
import type { Landscape } from "../terrain/landscape";
import { fitCollider, landscapeCollider } from "./colliders";
import { type Engine, type Rapier, fromXyz, fromXyzw, toXyz, toXyzw } from "./rapier";
import type { RigidBody } from "./rigid-body";

interface Pose {
  position: number[];
  rotation: number[];
  scale: number[];
}

function poseOf(matrix: Vector): Pose {
  const pose: Pose = { position: [], rotation: [], scale: [] };
  decomposeMat4(matrix, pose.position, pose.rotation, pose.scale);
  return pose;
}

/** Whether two lists differ by more than rounding. */
function differ(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  return Array.from(a).some((value, i) => Math.abs(value - b[i]) > 1e-9 * (1 + Math.abs(value)));
}

/** A RigidBody's counterpart in Rapier's world, kept in step with its object both ways. */
export class SimulatedBody {
  readonly body: Rapier.RigidBody;
  /** Null while the object has nothing to make a shape of. */
  collider: Rapier.Collider | null = null;

  /** The object's world matrix when the two last agreed. */
  private matrix: Float64Array;
  private pose: Pose;
  /** Where a static body comes from, while it travels to `pose`. */
  private departure: Pose | null = null;
  /** The edit of a Landscape that the collider shows, 0 for other shapes, or null when it must be made anew. */
  private fitted: number | null = null;

  constructor(
    private readonly engine: Engine,
    private readonly world: Rapier.World,
    private readonly owner: RigidBody,
  ) {
    this.matrix = owner.sceneObject.worldMatrix;
    this.pose = poseOf(this.matrix);
    const { linear, angular } = owner._start;
    const { RigidBodyDesc } = engine;
    const description =
      owner.type === "dynamic"
        ? RigidBodyDesc.dynamic()
            .setCcdEnabled(true)
            .setLinvel(linear[0], linear[1], linear[2])
            .setAngvel(toXyz(angular))
        : RigidBodyDesc.fixed();
    this.body = world.createRigidBody(description.setUserData(owner));
    this.teleport();
  }

  outdate(): void {
    this.fitted = null;
  }

  /** Takes in what the application has done to the object since the last step. */
  readObject(): void {
    const { sceneObject, type, shape } = this.owner;
    const matrix = sceneObject.worldMatrix;
    this.departure = null;
    if (differ(matrix, this.matrix)) {
      const previous = this.pose;
      this.matrix = matrix;
      this.pose = poseOf(matrix);
      if (differ(this.pose.scale, previous.scale)) this.outdate();
      if (type === "static") {
        // From now on it has a speed, with which it pushes and carries others.
        this.body.setBodyType(this.engine.RigidBodyType.KinematicPositionBased, true);
        this.departure = previous;
      } else {
        this.teleport();
      }
    }
    const edit = shape === "landscape" ? (sceneObject as Landscape)._edits : 0;
    if (edit !== this.fitted) this.refit();
    this.fitted = edit;
  }

  /** Aims a static body that has been moved at a share of the way there. */
  travel(share: number): void {
    const { departure: from, pose: to } = this;
    if (!from) return;
    const mix = (a: number[], b: number[], sign = 1): number[] =>
      a.map((value, i) => value + (sign * b[i] - value) * share);
    const shorterWay = Math.sign(from.rotation.reduce((sum, value, i) => sum + value * to.rotation[i], 0)) || 1;
    const rotation = mix(from.rotation, to.rotation, shorterWay);
    this.body.setNextKinematicTranslation(toXyz(mix(from.position, to.position)));
    this.body.setNextKinematicRotation(toXyzw(rotation.map((value) => value / Math.hypot(...rotation))));
  }

  /** Puts the object of a dynamic body where that has come to. */
  writeObject(): void {
    if (this.owner.type !== "dynamic") return;
    const { sceneObject } = this.owner;
    const matrix = composeMat4(fromXyz(this.body.translation()), unit(this.body.rotation()), this.pose.scale);
    if (!differ(matrix, this.matrix)) return;
    this.matrix = matrix;
    const above = sceneObject.parent?.worldMatrix ?? identityMat4();
    if (sceneObject.transform) mulMat4(above, sceneObject.transform.leafMatrix);
    sceneObject.matrix = mulMat4(inverseMat4(above), matrix);
  }

  /** Leaves the world. Its owner keeps its velocities, in case it is bound again. */
  remove(): void {
    this.owner._start = { linear: this.owner.linearVelocity, angular: this.owner.angularVelocity };
    this.world.removeRigidBody(this.body);
  }

  private teleport(): void {
    this.body.setTranslation(toXyz(this.pose.position), true);
    this.body.setRotation(toXyzw(this.pose.rotation), true);
  }

  private refit(): void {
    const { engine, world, pose } = this;
    const { sceneObject, shape, type, mass, friction, restitution } = this.owner;
    if (this.collider) world.removeCollider(this.collider, true);
    this.collider = null;
    try {
      const bodyFromWorld = inverseMat4(composeMat4(pose.position, pose.rotation, [1, 1, 1]));
      const description =
        shape === "landscape"
          ? landscapeCollider(engine, sceneObject as Landscape, pose.scale)
          : fitCollider(engine, shape, sceneObject, bodyFromWorld);
      description.setMass(mass).setFriction(friction).setRestitution(restitution);
      // Either body's bounce is enough, or a ball would lose half of its own on every floor.
      description.setRestitutionCombineRule(engine.CoefficientCombineRule.Max);
      if (type === "ghost") {
        const { DEFAULT, KINEMATIC_FIXED } = engine.ActiveCollisionTypes;
        description.setSensor(true).setActiveCollisionTypes(DEFAULT | KINEMATIC_FIXED);
      }
      this.collider = world.createCollider(description, this.body);
    } catch (error) {
      const cause = error instanceof InvalidValue ? error.message : `its vertices make no "${shape}"; try "box"`;
      sceneObject.error(`takes no part in physics: ${cause}`);
    }
    this.body.setEnabled(this.collider !== null);
  }
}

/** Rapier's single precision leaves a quaternion's length a little off 1, which would show as a change of scale. */
function unit(rotation: Rapier.Rotation): number[] {
  const values = fromXyzw(rotation);
  return values.map((value) => value / Math.hypot(...values));
}
