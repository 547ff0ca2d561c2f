/** Runs the events of each scene. Handlers are kept here, so that an object with no events has no field for them. */
import type { Tick } from "../component/clock";
import type { Component } from "../component/component";
import { EventHandler } from "./event-handler";
import { toFinite } from "./key-values";
import type { SceneEvent } from "./scene-event";

interface EventLoop {
  handlers: Map<Component, EventHandler>;
  /** The subscription to the scene's `tick`, which ends when the application gives the time itself. */
  ticking: string;
}

const loops = new WeakMap<Component, EventLoop>();

function loopOf(scene: Component): EventLoop {
  let loop = loops.get(scene);
  if (!loop) {
    const handlers = new Map<Component, EventHandler>();
    const ticking = scene.on<Tick>("tick", ({ time, startTime }) =>
      run(handlers, Math.max(0, time - startTime) / 1000),
    );
    loops.set(scene, (loop = { handlers, ticking }));
  }
  return loop;
}

function run(handlers: EventLoop["handlers"], time: number): void {
  for (const handler of handlers.values()) handler._noticeMove();
  const events = [...handlers.values()].flatMap((handler) => handler.events);
  for (const event of events.sort((a, b) => b.weight - a.weight)) event.update(time);
}

/** The handler of a component, if it has been given one. */
export function findHandler(subject: Component): EventHandler | undefined {
  return loops.get(subject.scene)?.handlers.get(subject);
}

export function handlerOf(subject: Component, Event: typeof SceneEvent): EventHandler {
  const existing = findHandler(subject);
  if (existing) return existing;
  const handler = new EventHandler(subject, Event);
  if (subject.destroyed) return handler;
  const { handlers } = loopOf(subject.scene);
  handlers.set(subject, handler);
  subject.on("destroyed", () => {
    handlers.delete(subject);
    for (const event of handler.events) handler.removeEvent(event);
  });
  return handler;
}

export function runEventsByHand(scene: Component, time: number): void {
  toFinite("The time", time);
  const { handlers, ticking } = loopOf(scene);
  scene.off(ticking);
  run(handlers, time);
}
