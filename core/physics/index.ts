/** `cutaway/physics`: rigid bodies for a scene's objects, on Rapier. */
export { ScenePhysics, type ScenePhysicsConfig } from "./scene-physics";
export { RigidBody, type RigidBodyConfig, type BodyShape, type BodyType } from "./rigid-body";
export type { Contact, ContactPoint } from "./contacts";
