import { findHandler } from "../animation/event-loop";
import type { Tick } from "../component/clock";
import { Component, type ComponentConfig } from "../component/component";
import { type Kind, boolean, describeValue, expected, vec3 } from "../component/kinds";
import { check, property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import type { SceneObject } from "../objects/scene-object";
import { Touches } from "./contacts";
import { type Engine, type Rapier, loadEngine, toXyz } from "./rapier";
import { RigidBody, type RigidBodyConfig } from "./rigid-body";
import { SimulatedBody } from "./simulated-body";

export interface ScenePhysicsConfig extends ComponentConfig {
  gravity?: Numbers;
  running?: boolean;
}

/** In seconds. Longer steps are cut into parts, for the solver's sake. */
const LONGEST_PART = 1 / 60;
/** After a slow frame or a hidden tab, the rest of the time is dropped and not caught up with. */
const LONGEST_TICK = 0.1;

const duration: Kind<number> = (value) =>
  typeof value === "number" && value >= 0 && value <= 3600 ? value : expected("from 0 to 3600 seconds", value);

/**
 * Moves a scene's objects as rigid bodies, and triggers their CONTACT, COLLIDE and CONTACT_GHOST events. Bodies can be
 * bound at once; they start to move when Rapier has loaded.
 *
 * ```ts
 * const physics = new ScenePhysics(scene);
 * physics.bindSceneObject(landscape);
 * physics.bindSceneObject(crate, { mass: 20 });
 * ```
 */
@component("ScenePhysics")
export class ScenePhysics extends Component<ScenePhysicsConfig> {
  @property(vec3, [0, -9.81, 0]) declare gravity: Numbers;
  /** Whether it steps by itself, on each tick of the scene. `stepSimulation` turns this off. */
  @property(boolean, true) declare running: boolean;
  /** Resolves when Rapier has loaded, and rejects with the cause if it cannot be. */
  declare readonly ready: Promise<void>;

  declare private _loaded: { engine: Engine; world: Rapier.World } | undefined;
  /** Each with its subscription to its object's end. */
  declare private _bodies: Map<RigidBody, string>;
  declare private _touches: Map<RigidBody, Touches>;
  declare private _ticking: string;

  override init(cfg: ScenePhysicsConfig): void {
    super.init(cfg);
    this._bodies = new Map();
    this._touches = new Map();
    const ready = loadEngine().then((engine) => {
      if (!this.destroyed) this._loaded = { engine, world: new engine.World(toXyz(this.gravity)) };
    });
    ready.catch((error: Error) => this.error(error.message));
    Object.assign(this, { ready });
    this._ticking = this.scene.on<Tick>("tick", ({ deltaTime }) => {
      if (this.running) this._step(Math.min(deltaTime / 1000, LONGEST_TICK));
    });
  }

  get bodies(): RigidBody[] {
    return [...this._bodies.keys()];
  }

  /** Adds a body, and returns it. It stays until it is removed or its object is destroyed. */
  bind(body: RigidBody): RigidBody {
    const object = body?.sceneObject;
    if (!(body instanceof RigidBody)) this.error(`can bind a RigidBody, not ${describeValue(body)}`);
    else if (object.scene !== this.scene) this.error(`cannot bind "${object.id}", which belongs to another scene`);
    else if (object.destroyed || this.destroyed) this.error(`cannot bind "${object.id}": one of them is destroyed`);
    else if (body._physics !== this) {
      body._physics?.remove(body);
      body._physics = this;
      this._bodies.set(
        body,
        object.on("destroyed", () => this.remove(body)),
      );
    }
    return body;
  }

  /** Makes a body for an object, and binds it. */
  bindSceneObject(object: SceneObject, cfg?: RigidBodyConfig): RigidBody {
    return this.bind(new RigidBody(object, cfg));
  }

  /** Takes a body out. Its object stays where it is. */
  remove(body: RigidBody): void {
    if (!this._bodies.has(body)) return;
    body.sceneObject.off(this._bodies.get(body));
    this._bodies.delete(body);
    body._simulated?.remove();
    body._simulated = body._physics = null;
  }

  /** Moves on by some seconds, for an application that keeps the time itself. It does nothing before `ready`. */
  stepSimulation(seconds: number): void {
    this.running = false;
    this._step(check(this, "a step", duration, seconds) ?? 0);
  }

  /** @internal */
  override _changed(name: string): void {
    if (name !== "gravity" || !this._loaded) return;
    this._loaded.world.gravity = toXyz(this.gravity);
    for (const body of this._bodies.keys()) body._simulated?.body.wakeUp();
  }

  /** @internal */
  override _dispose(): void {
    this.scene.off(this._ticking);
    for (const body of this.bodies) this.remove(body);
    this._loaded?.world.free();
    this._loaded = undefined;
  }

  private _step(seconds: number): void {
    if (!this._loaded || seconds <= 0) return;
    const { engine, world } = this._loaded;
    const touches = new Map<RigidBody, Touches>();
    for (const body of this._bodies.keys()) {
      (body._simulated ??= new SimulatedBody(engine, world, body)).readObject();
      const handler = findHandler(body.sceneObject);
      if (handler) touches.set(body, new Touches(body, handler));
    }

    // A frame that is a little late is not worth two parts.
    const parts = Math.max(1, Math.ceil(seconds / LONGEST_PART - 0.25));
    world.timestep = seconds / parts;
    for (let part = 1; part <= parts; part++) {
      for (const body of this._bodies.keys()) body._simulated?.travel(part / parts);
      world.step();
      for (const each of touches.values()) each.gather(world);
    }

    for (const [body, each] of touches) each.trigger(this._touches.get(body));
    this._touches = touches;
    for (const body of this._bodies.keys()) body._simulated?.writeObject();
  }
}
