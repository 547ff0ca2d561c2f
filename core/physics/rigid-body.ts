import { type Kind, clamped, describeValue, fraction, oneOf, positive, vec3 } from "../component/kinds";
import { check } from "../component/property";
import { SceneObject } from "../objects/scene-object";
import { fromXyz, toXyz } from "./rapier";
import type { SimulatedBody } from "./simulated-body";
import type { ScenePhysics } from "./scene-physics";

const BODY_SHAPES = ["box", "sphere", "convexHull", "mesh", "landscape"] as const;
export type BodyShape = (typeof BODY_SHAPES)[number];

/** A dynamic body moves its object. The others follow theirs: a static one is solid, and a ghost only notices. */
export type BodyType = "dynamic" | "static" | "ghost";

export interface RigidBodyConfig {
  /** "dynamic" by default, but "static" for a Landscape. */
  type?: BodyType;
  /** It is fitted to the meshes of the object. "box" by default, but "landscape" for a Landscape. */
  shape?: BodyShape;
  /** 1 by default. */
  mass?: number;
  /** 0.5 by default. */
  friction?: number;
  /** How much it bounces, from 0, the default, to 1. */
  restitution?: number;
  linearVelocity?: ArrayLike<number>;
  angularVelocity?: ArrayLike<number>;
}

/**
 * The physical side of a Mesh, Group or Landscape. Wrong options are reported through the scene's `error` event, and
 * their defaults are used.
 *
 * ```ts
 * physics.bind(new RigidBody(ball, { shape: "sphere", restitution: 0.8 }));
 * ```
 */
export class RigidBody {
  readonly type: BodyType;
  readonly shape: BodyShape;
  readonly mass: number;
  readonly friction: number;
  readonly restitution: number;

  /** @internal */
  _physics: ScenePhysics | null = null;
  /** @internal Null until the first step after it is bound. */
  _simulated: SimulatedBody | null = null;
  /** @internal What it starts with when it is next simulated. */
  _start = { linear: [0, 0, 0], angular: [0, 0, 0] };

  constructor(
    readonly sceneObject: SceneObject,
    cfg: RigidBodyConfig = {},
  ) {
    if (!(sceneObject instanceof SceneObject)) {
      throw new Error(`A RigidBody needs a Mesh, Group or Landscape, not ${describeValue(sceneObject)}`);
    }
    const option = <T>(name: keyof RigidBodyConfig, kind: Kind<T>, fallback: T): T =>
      this.checked(name, kind, cfg[name] ?? fallback) ?? fallback;
    const isLandscape = sceneObject.isType("Landscape");
    const shapes = BODY_SHAPES.filter((shape) => isLandscape || shape !== "landscape");
    this.shape = option("shape", oneOf(...shapes), isLandscape ? "landscape" : "box");
    // A height field has no inside, and so no mass.
    const types = (["static", "ghost", "dynamic"] as const).slice(0, this.shape === "landscape" ? 2 : 3);
    this.type = option("type", oneOf(...types), isLandscape ? "static" : "dynamic");
    this.mass = option("mass", positive, 1);
    this.friction = option("friction", clamped(0), 0.5);
    this.restitution = option("restitution", fraction, 0);
    if (cfg.linearVelocity) this.linearVelocity = cfg.linearVelocity;
    if (cfg.angularVelocity) this.angularVelocity = cfg.angularVelocity;
  }

  /** In the world, in units a second. */
  get linearVelocity(): number[] {
    return this._simulated ? fromXyz(this._simulated.body.linvel()) : [...this._start.linear];
  }

  set linearVelocity(value: ArrayLike<number>) {
    this._start.linear = [...(this.checked("linearVelocity", vec3, value) ?? this.linearVelocity)];
    if (this.type === "dynamic") this._simulated?.body.setLinvel(toXyz(this._start.linear), true);
  }

  /** About the world's axes, in radians a second. */
  get angularVelocity(): number[] {
    return this._simulated ? fromXyz(this._simulated.body.angvel()) : [...this._start.angular];
  }

  set angularVelocity(value: ArrayLike<number>) {
    this._start.angular = [...(this.checked("angularVelocity", vec3, value) ?? this.angularVelocity)];
    if (this.type === "dynamic") this._simulated?.body.setAngvel(toXyz(this._start.angular), true);
  }

  /** Whether it has come to rest, and costs nothing until something disturbs it. */
  get sleeping(): boolean {
    return this._simulated?.body.isSleeping() ?? false;
  }

  /** Pushes it through its centre of mass, in the world's directions. */
  applyImpulse(impulse: ArrayLike<number>): void {
    const push = this.checked("impulse", vec3, impulse);
    if (push) this.linearVelocity = this.linearVelocity.map((speed, axis) => speed + push[axis] / this.mass);
  }

  /** Fits its shape again, after a change of geometry or children. It notices a new scale or new heights itself. */
  reshape(): void {
    this._simulated?.outdate();
  }

  private checked<T>(name: string, kind: Kind<T>, value: unknown): T | undefined {
    return check(this.sceneObject, `its RigidBody's ${name}`, kind, value);
  }
}
