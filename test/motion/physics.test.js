import { BoxGeometry, Geometry, Group, Landscape, Mesh, Scene, SceneEvent, SphereGeometry } from "cutaway";
import { RigidBody, ScenePhysics } from "cutaway/physics";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { expectNear } from "./near.js";

let scene, physics, time;
beforeEach(async () => {
  scene = new Scene();
  physics = new ScenePhysics(scene, { running: false });
  time = 0;
  await physics.ready;
});
afterEach(() => {
  scene.destroy();
  vi.restoreAllMocks();
});

function advance(seconds, eachFrame) {
  for (let frame = 0; frame < Math.round(seconds * 60); frame++) {
    time += 1 / 60;
    eachFrame?.();
    physics.stepSimulation(1 / 60);
    scene.runEvents(time);
  }
}

/** The triggers that an object gets, each with the time of its call. */
function listen(object, id, properties) {
  const calls = [];
  object.addEvent({ id, properties, action: (event) => calls.push({ time, ...event.getEventProperties() }) });
  return calls;
}

const bindBox = (position, cfg, scale) => physics.bindSceneObject(new Mesh(scene, { position, scale }), cfg);
const bindFloor = () => bindBox([0, -1, 0], { type: "static" }, [20, 1, 20]);

function bindLandscape(heightAt, cfg) {
  const land = new Landscape(scene, { size: 40, divisionsX: 20, divisionsZ: 10, ...cfg });
  land.mapGen(heightAt);
  return physics.bind(new RigidBody(land));
}

test("a box falls through a ghost onto a Landscape, and fires CONTACT_GHOST, CONTACT and COLLIDE", () => {
  const ground = bindLandscape(() => 2);
  const ghost = bindBox([0, 8, 0], { type: "ghost" });
  const box = bindBox([0, 13, 0], { mass: 3 });
  const [contacts, groundContacts] = [box, ground].map((body) => listen(body.sceneObject, SceneEvent.CONTACT));
  const [entered, noticed] = [box, ghost].map((body) => listen(body.sceneObject, SceneEvent.CONTACT_GHOST));
  const collided = listen(box.sceneObject, SceneEvent.COLLIDE, { collidesWith: [ground] });
  const missed = listen(box.sceneObject, SceneEvent.COLLIDE, { collidesWith: [bindBox([9, 3, 0]).sceneObject] });
  advance(4);

  const timeToFall = (height) => expect.closeTo(Math.sqrt((2 * height) / 9.81), 1);
  expect(entered[0]).toMatchObject({ time: timeToFall(3) });
  expect(entered.at(-1)).toMatchObject({ time: timeToFall(7) });
  expect(contacts[0]).toMatchObject({ time: timeToFall(10), began: true });
  expect([entered[0].contacts[0], noticed[0].contacts[0]].map((body) => body.type)).toEqual(["ghost", "dynamic"]);
  expect(contacts.every(({ self, other }) => self === box && other === ground)).toBe(true);
  expect(groundContacts.some(({ other }) => other === box)).toBe(true);
  expect(collided.map((call) => call.time)).toEqual(contacts.map((call) => call.time));
  expect([collided[0].collisions[0] === ground, missed.length]).toEqual([true, 0]);

  const { began, contacts: points } = contacts.at(-1);
  for (const { position, normal } of points) expectNear([position[1], ...normal], [2, 0, 1, 0], 1);
  expect([began, points.length > 2, box.sleeping]).toEqual([false, true, true]);
  expect(box.sceneObject.position[1]).toBeCloseTo(3, 1);
});

test("bodies meet a Landscape on the triangles that are drawn", () => {
  const bumps = (x, z) => 0.02 * x + (((x + 20) / 2) % 2) * (((z + 10) / 2) % 2) + 0.05 * z;
  const { sceneObject: land } = bindLandscape(bumps, { position: [1, 2, 0], scale: [1, 2, 1] });
  const geometry = new SphereGeometry(scene, { radius: 0.02 });
  const places = Array.from({ length: 12 }, (_, i) => [2.43 * i - 14.2, 1.37 * i - 8.1]);
  const calls = places.map(([x, z]) => {
    const ball = new Mesh(scene, { geometry, position: [x, land.getHeightValue(x, z) + 0.1, z] });
    physics.bindSceneObject(ball, { shape: "sphere" });
    return listen(ball, SceneEvent.CONTACT);
  });
  advance(0.25);
  for (const [first] of calls) {
    const { position } = first.contacts[0];
    expect(position[1]).toBeCloseTo(land.getHeightValue(position), 1);
  }
});

test("a box that sleeps on a Landscape falls when the ground is dug away", () => {
  const { sceneObject: land } = bindLandscape(() => 0);
  const box = bindBox([0, 1, 0]);
  advance(3);
  expect(box.sleeping).toBe(true);
  land.mapGen(() => -4);
  advance(2);
  expect(box.sceneObject.position[1]).toBeCloseTo(-3, 1);
});

describe.each(["box", "sphere", "convexHull", "mesh"])("the shape %s", (shape) => {
  const geometryOf = (center) => new (shape === "sphere" ? SphereGeometry : BoxGeometry)(scene, { center });

  test("fits a scaled object whose mesh is off its origin", () => {
    bindFloor();
    const children = [new Mesh(scene, { geometry: geometryOf([0, 1, 0]), position: [0, 1, 0] })];
    const group = new Group(scene, { children, scale: [0.5, 0.5, 0.5], position: [0, 1, 0] });
    physics.bindSceneObject(group, { shape });
    advance(2);
    expectNear([group.aabb[1], group.position[1], ...group.scale], [0, -0.5, 0.5, 0.5, 0.5], 1);
  });

  test("holds up a box when it is static", () => {
    physics.bindSceneObject(new Mesh(scene, { geometry: geometryOf(), scale: [5, 5, 5] }), { shape, type: "static" });
    const box = bindBox([0, 7, 0]);
    advance(1);
    expect(box.sceneObject.position[1]).toBeCloseTo(6, 1);
  });
});

test("a mesh keeps its hollows, where a hull covers them", () => {
  const positions = [-2, 2, -2, -2, 2, 2, 0, 0, -2, 0, 0, 2, 2, 2, -2, 2, 2, 2];
  const geometry = new Geometry(scene, { positions, indices: [0, 1, 2, 2, 1, 3, 2, 3, 4, 4, 3, 5] });
  const balls = ["mesh", "convexHull"].map((shape, i) => {
    physics.bindSceneObject(new Mesh(scene, { geometry, position: [i * 9, 0, 0] }), { shape, type: "static" });
    const ball = new Mesh(scene, { geometry: new SphereGeometry(scene), position: [i * 9, 4, 0] });
    return physics.bindSceneObject(ball, { shape: "sphere" }).sceneObject;
  });
  advance(2);
  expectNear([balls[0].position[1], balls[1].position[1]], [Math.SQRT2, 3], 1);
});

test("impulses, gravity and a new position move a body, under a turned parent too", () => {
  physics.gravity = [0, 0, 0];
  const parent = new Group(scene, { rotation: [0, 90, 0], scale: [2, 2, 2] });
  const mesh = new Mesh(scene, { parent });
  const body = physics.bindSceneObject(mesh, { mass: 2, linearVelocity: [1, 0, 0] });
  body.applyImpulse([4, 0, 0]);
  physics.stepSimulation(2);
  expectNear([...mesh.center, ...mesh.position], [6, 0, 0, 0, 0, 3], 3);
  mesh.position = [0, 0, 0];
  body.linearVelocity = [0, 0, 0];
  body.angularVelocity = [0, 0, 1];
  physics.gravity = [0, 0, 2];
  physics.stepSimulation(1);
  expectNear([...mesh.center, mesh.worldMatrix[5]], [0, 0, 1, 2 * Math.cos(1)], 1);
});

test("a bounce within one long step is still a CONTACT", () => {
  bindFloor();
  const { sceneObject: box } = bindBox([0, 3, 0], { restitution: 0.9 });
  const contacts = listen(box, SceneEvent.CONTACT);
  physics.stepSimulation(1);
  scene.runEvents(1);
  expect(box.position[1]).toBeGreaterThan(2);
  expect(contacts).toHaveLength(1);
});

test("a static body that is moved carries what lies on it, and ghosts notice it but not the floor", () => {
  bindFloor();
  const platform = bindBox([0, 1, 0], { type: "static", friction: 1 }, [3, 1, 3]);
  const rider = bindBox([0, 3, 0], { friction: 1 }).sceneObject;
  const noticed = listen(bindBox([6, 0, 0], { type: "ghost" }).sceneObject, SceneEvent.CONTACT_GHOST);
  advance(3, () => (platform.sceneObject.position = [time, 1, 0]));
  expect(rider.position[0]).toBeGreaterThan(2.8);
  expect(noticed[0].time).toBeCloseTo(2, 1);
  expect(noticed.every(({ contacts }) => contacts.length === 1 && contacts[0] === platform)).toBe(true);
});

test("a ghost that is moved notices a sleeping body", () => {
  bindFloor();
  const box = bindBox([0, 1, 0]);
  const ghost = bindBox([9, 1, 0], { type: "ghost" }).sceneObject;
  const noticed = listen(ghost, SceneEvent.CONTACT_GHOST);
  advance(3);
  ghost.position = [1, 1, 0];
  advance(0.1);
  expect(noticed[0].contacts[0]).toBe(box);
});

test("a body that is removed stops, and one whose object is destroyed holds nothing up", () => {
  const floor = bindFloor();
  const [resting, removed] = [bindBox([0, 1, 0]), bindBox([5, 9, 0])];
  advance(0.5);
  physics.remove(removed);
  const { position } = removed.sceneObject;
  advance(3);
  floor.sceneObject.destroy();
  advance(1);
  expect(removed.sceneObject.position).toEqual(position);
  expect(resting.sceneObject.position[1]).toBeLessThan(-3);
  expect(physics.bodies.length).toBe(1);
});

test("it runs by itself, until it is stepped by hand", async () => {
  const running = new ScenePhysics(scene);
  const { sceneObject: box } = running.bindSceneObject(new Mesh(scene));
  await vi.waitFor(() => expect(box.position[1]).toBeLessThan(0), { timeout: 30_000 });
  running.stepSimulation(0);
  expect(running.running).toBe(false);
});

test("wrong input is reported, and the rest goes on", () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const box = bindBox([0, 0, 0], { shape: "landscape", mass: -1 });
  physics.bindSceneObject(new Group(scene));
  const geometry = new Geometry(scene, { primitive: "lines", positions: [0, 0, 0, 1, 0, 0] });
  for (const shape of ["mesh", "convexHull"]) physics.bindSceneObject(new Mesh(scene, { geometry }), { shape });
  physics.stepSimulation(NaN);
  advance(0.5);
  expect(logged.mock.calls.map(([line]) => line)).toEqual(
    [
      /shape must be one of/,
      /mass must be/,
      /a step must be/,
      /has no mesh/,
      /no triangles/,
      /make no "convexHull"/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(box.sceneObject.position[1]).toBeLessThan(-1);
  expect(() => new RigidBody({})).toThrow("needs a Mesh");
});
