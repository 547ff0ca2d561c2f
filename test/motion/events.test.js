import { Event, Mesh, Motion, Scene, SceneEvent } from "cutaway";
import { afterEach, beforeEach, expect, test, vi } from "vitest";

let scene, mesh, handler;
beforeEach(() => {
  scene = new Scene();
  mesh = new Mesh(scene);
  handler = mesh.getEventHandler();
});
afterEach(() => {
  scene.destroy();
  vi.restoreAllMocks();
});

/** Adds an event, with a list of what `read` gave in each call. */
function record(cfg, read = (event) => event.getEventProperties()) {
  const calls = [];
  return [mesh.addEvent({ ...cfg, action: (event) => calls.push(read(event)) }), calls];
}

const runAt = (...times) => times.forEach((time) => scene.runEvents(time));
const trigger = (...amounts) => amounts.forEach((amount) => handler.triggerEvent("hit", { amount }));
const amount = (event) => event.getEventProperty("amount");

test("the scene's own clock runs events, until the application gives the time", async () => {
  const action = vi.fn();
  const event = scene.addEvent(new Event({ id: SceneEvent.TICK, action }));
  const nextTick = () => new Promise((resolve) => scene.once("tick", resolve));
  await nextTick();
  expect(action).toHaveBeenCalledTimes(1);
  expect(event.getSubject()).toBe(scene);
  runAt(50);
  await nextTick();
  expect(action).toHaveBeenCalledTimes(2);
});

test("TICK comes once in each interval, or in each frame", () => {
  const [, tenths] = record({ id: "tick", interval: 1 / 10 }, (event) => event.getEventProperty("time"));
  const [, frames] = record({ id: "tick" });
  for (let frame = 0; frame < 60; frame++) runAt(frame / 60);
  expect(tenths).toEqual(Array.from({ length: 10 }, (_, i) => expect.closeTo(i / 10, 9)));
  expect(frames).toHaveLength(60);
});

test("MOVE comes when the position has changed, by a motion too", () => {
  const [, moves] = record({ id: SceneEvent.MOVE });
  mesh.position = [1, 0, 0];
  runAt(0, 1);
  mesh.position = [1, 0, 0];
  mesh.motion = new Motion({ pos: { 0: { y: 2 } } });
  runAt(2);
  scene.evaluate(0);
  runAt(3);
  expect(moves.map(({ oldPosition, position }) => [...oldPosition, ...position])).toEqual([
    [0, 0, 0, 1, 0, 0],
    [1, 0, 0, 1, 2, 0],
  ]);
});

test("triggers wait for the interval, and then make a call each or one for all", () => {
  const [, single] = record({ id: "hit", interval: 1 }, amount);
  const [, buffered] = record({ id: "hit", interval: 1, buffered: true }, amount);
  trigger(1, 2);
  runAt(0);
  trigger(3);
  runAt(0.5);
  expect(single).toEqual([1, 2]);
  trigger(4);
  runAt(1, 2, 3);
  expect(single).toEqual([1, 2, 3, 4]);
  expect(buffered.map(String)).toEqual(["1,2", "3,4"]);
  expect(handler.triggerEvent("miss")).toBeNull();
});

test("breakChain drops the rest of one event's triggers, for this interval alone", () => {
  const [, broken] = record({ id: "hit" }, (event) => (event.breakChain(), amount(event)));
  const [, whole] = record({ id: "hit" }, amount);
  trigger(1, 2, 3);
  runAt(0, 1);
  trigger(4);
  runAt(2);
  expect([broken, whole].map(String)).toEqual(["1,4", "1,2,3,4"]);
});

test("a rest asked for in an action replaces the interval, and awake ends it", () => {
  const [event, times] = record({ id: "tick", interval: 1 }, (self) => (self.rest(3), self.getTimeUpdated()));
  runAt(0, 1, 2);
  expect(event.getRestInterval()).toBe(1);
  runAt(3, 4);
  event.awake();
  runAt(4.5);
  expect(times).toEqual([0, 3, 4.5]);
});

test("heavier events go first, across objects", () => {
  const order = [];
  const add = (subject, name, weight) => subject.addEvent({ id: "tick", weight, action: () => order.push(name) });
  add(mesh, "light", -1);
  add(mesh, "plain");
  const late = add(mesh, "late");
  add(new Mesh(scene), "heavy", 2);
  runAt(0);
  late.weight = 5;
  runAt(1);
  expect(order.join(" ")).toBe("heavy plain late light late heavy plain light");
});

test("a disabled event drops triggers, and counts from 0 when it is enabled", () => {
  const [event, calls] = record({ id: "hit", enabled: false }, amount);
  trigger(1);
  event.enable();
  runAt(0, 1);
  trigger(2);
  event.disable();
  runAt(2);
  expect([event.isEnabled(), event.getUpdateCount()]).toEqual([false, 2]);
  event.enable();
  trigger(3);
  runAt(3);
  expect([calls, event.getUpdateCount(), event.getTimeActive()]).toEqual([[3], 1, 0]);
});

test("the counters tell running from resting", () => {
  const [event, steps] = record({ id: "tick", interval: 1 }, (self) => self.getLastUpdateSeconds());
  runAt(10, 10.5, 11.5, 12, 12.5, 12.75);
  expect(steps).toEqual([0, 1.5, 1]);
  expect([event.getTimeActive(), event.getTimeSleeping()]).toEqual([2.75, 2.25]);
  expect([event.getTimeUpdated(), event.getUpdateCount()]).toEqual([12.75, 6]);
});

test("its settings can be changed after it is added", () => {
  const event = mesh.addEvent({ id: 7, name: "first", properties: { lives: 3 } });
  event.setId("hit");
  event.setName("second");
  event.setBuffered(true);
  event.setInterval(2);
  event.setAction((self, from) => self.setProperty("seen", [self.getEventProperties(), from === handler]));
  trigger(1);
  runAt(0);
  expect(event.getProperties()).toEqual({ lives: 3, seen: [[{ amount: 1 }], true] });
  expect([event.getId(), event.getName(), event.isBuffered(), event.getInterval()]).toEqual(["hit", "second", true, 2]);
  event.setProperties({ lives: 1 });
  event.setEventProperties({ a: 1 });
  event.setEventProperty("b", 2);
  expect([event.getProperty("lives"), event.getEventProperties()]).toEqual([1, { a: 1, b: 2 }]);
});

test("an event that is removed, or whose object is destroyed, is not called again in that frame", () => {
  const [, removed] = record({ id: "hit" }, (event) => handler.removeEvent(event));
  record({ id: "hit" }, () => mesh.destroy());
  const [, orphaned] = record({ id: "hit" });
  trigger(1, 2);
  runAt(0);
  expect([removed.length, orphaned.length, handler.hasEvent("hit")]).toEqual([1, 0, false]);
});

test("an action that throws is reported and stops no other", () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  record({ id: "tick" }, () => JSON.parse("{"));
  const [, calls] = record({ id: "tick" });
  runAt(0);
  expect([logged.mock.calls.length, calls.length]).toEqual([1, 1]);
});

test("wrong options are refused by name", () => {
  expect(() => mesh.addEvent({ action() {} })).toThrow(/event's id must be/);
  expect(() => new SceneEvent({ interval: -1 })).toThrow("interval must be 0 or more seconds, not -1");
  expect(() => new SceneEvent({ action: "go" })).toThrow('must be a function, not "go"');
});
