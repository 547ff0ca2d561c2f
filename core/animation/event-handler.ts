import type { Component } from "../component/component";
import type { Numbers } from "../math/types";
import { refuse } from "./key-values";
import type { EventId, EventProperties, SceneEvent, SceneEventConfig } from "./scene-event";

/** The events of one object, or of a scene. Get it from `getEventHandler`, or as the second argument of an action. */
export class EventHandler {
  private readonly added = new Set<SceneEvent>();
  private lastPosition: Numbers | undefined;

  /** @internal It is given the class of its events, whose module imports this one. */
  constructor(
    readonly subject: Component,
    private readonly Event: typeof SceneEvent,
  ) {}

  /** In the order in which they were added. */
  get events(): SceneEvent[] {
    return [...this.added];
  }

  /** Adds an event, or makes one from a config. An event has one handler at a time. */
  addEvent(given: SceneEvent | SceneEventConfig): SceneEvent {
    const event = given instanceof this.Event ? given : new this.Event(given);
    if (event.getId() === undefined) refuse("An event's id", "a name or a number, such as SceneEvent.TICK", undefined);
    event._handler?.removeEvent(event);
    this._noticeMove();
    this.added.add(event);
    event._handler = this;
    return event;
  }

  /** Removes an event, which is not called again, even in this frame. */
  removeEvent(event: SceneEvent): void {
    if (!this.added.delete(event)) return;
    event._handler = null;
    event._dropTriggers();
  }

  /** Whether any event has an ID. */
  hasEvent(id: EventId): boolean {
    return this._eventsFor(id).length > 0;
  }

  /** Triggers the events that have an ID, for their next update. Returns the properties, or null if there is none. */
  triggerEvent(id: EventId, properties: EventProperties = {}): EventProperties | null {
    const events = this._eventsFor(id);
    for (const event of events) event._trigger(properties);
    return events.length > 0 ? properties : null;
  }

  /** @internal */
  _eventsFor(id: EventId): SceneEvent[] {
    return this.events.filter((event) => event.getId() === id);
  }

  /** @internal Triggers MOVE if the subject is not where it was last seen. */
  _noticeMove(): void {
    const oldPosition = this.lastPosition;
    const position = (this.lastPosition = (this.subject as { position?: Numbers }).position);
    if (!position || !oldPosition || position.every((value, axis) => value === oldPosition[axis])) return;
    this.triggerEvent(this.Event.MOVE, { position: position.slice(), oldPosition });
  }
}
