/** Turns what touches what into SceneEvents. */
import type { EventHandler } from "../animation/event-handler";
import { SceneEvent } from "../animation/scene-event";
import { vec3ApplyQuaternion } from "../math/compose";
import { addVec3, mulVec3Scalar } from "../math/vector";
import { type Rapier, fromXyz, fromXyzw } from "./rapier";
import type { RigidBody } from "./rigid-body";

export interface ContactPoint {
  /** In the world. */
  position: number[];
  /** The way in which the other body pushes this one. */
  normal: number[];
  /** How far the two overlap there. */
  depth: number;
  /** How hard they pushed each other in that step. */
  impulse: number;
}

/** What a CONTACT event carries. */
export type Contact = {
  self: RigidBody;
  other: RigidBody;
  /** Whether the two were apart in the step before. */
  began: boolean;
  contacts: ContactPoint[];
};

/** Rapier also lists points that may touch soon. Those nearer than this count as touching. */
const TOUCHING = 0.002;

const ownerOf = (collider: Rapier.Collider): RigidBody => collider.parent()?.userData as RigidBody;

/** @internal What one body has touched in all the parts of a step, so that a bounce within the step is not missed. */
export class Touches {
  private readonly solid = new Map<RigidBody, ContactPoint[]>();
  private readonly overlapped = new Set<RigidBody>();

  constructor(
    private readonly self: RigidBody,
    private readonly handler: EventHandler,
  ) {}

  gather(world: Rapier.World): void {
    const collider = this.self._simulated?.collider;
    if (!collider) return;
    const near: Rapier.Collider[] = [];
    world.contactPairsWith(collider, (other) => near.push(other));
    for (const other of near) {
      const points = this.solid.has(ownerOf(other)) ? [] : pointsBetween(world, collider, other);
      if (points.length > 0) this.solid.set(ownerOf(other), points);
    }
    near.length = 0;
    world.intersectionPairsWith(collider, (other) => near.push(other));
    for (const other of near) if (world.intersectionPair(collider, other)) this.overlapped.add(ownerOf(other));
  }

  /** @param before Those of the step before. */
  trigger(before: Touches | undefined): void {
    const { self, handler, solid, overlapped } = this;
    for (const [other, contacts] of solid) {
      const contact: Contact = { self, other, began: !before?.solid.has(other), contacts };
      handler.triggerEvent(SceneEvent.CONTACT, contact);
    }
    if (overlapped.size > 0) handler.triggerEvent(SceneEvent.CONTACT_GHOST, { self, contacts: [...overlapped] });
    for (const event of handler._eventsFor(SceneEvent.COLLIDE)) {
      const given = event.getProperty("collidesWith");
      const wanted = given ? [given].flat() : null;
      const collisions = [...solid.keys(), ...overlapped].filter((other) =>
        wanted ? wanted.includes(other) || wanted.includes(other.sceneObject) : solid.has(other),
      );
      if (collisions.length > 0) event._trigger({ self, collisions });
    }
  }
}

function pointsBetween(world: Rapier.World, collider: Rapier.Collider, other: Rapier.Collider): ContactPoint[] {
  const points: ContactPoint[] = [];
  const [origin, rotation] = [fromXyz(collider.translation()), fromXyzw(collider.rotation())];
  world.contactPair(collider, other, (manifold, isSecond) => {
    for (let i = 0; i < manifold.numContacts(); i++) {
      const [distance, impulse] = [manifold.contactDist(i), manifold.contactImpulse(i)];
      const local = isSecond ? manifold.localContactPoint2(i) : manifold.localContactPoint1(i);
      if (!local || (distance > TOUCHING && impulse === 0)) continue;
      points.push({
        position: addVec3(vec3ApplyQuaternion(rotation, fromXyz(local), [0, 0, 0]), origin),
        normal: mulVec3Scalar<number[]>(fromXyz(manifold.normal()), isSecond ? 1 : -1),
        depth: Math.max(0, -distance),
        impulse,
      });
    }
  });
  return points;
}
