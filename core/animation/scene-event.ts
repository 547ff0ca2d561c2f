import type { Component } from "../component/component";
import { callSafely } from "../component/events";
import type { EventHandler } from "./event-handler";
import { handlerOf, runEventsByHand } from "./event-loop";
import { hooks } from "../component/animation-hooks";
import { refuse, toFinite } from "./key-values";

export type EventId = string | number;
export type EventProperties = Record<string, unknown>;
export type EventAction = (event: SceneEvent, handler: EventHandler) => void;

export interface SceneEventConfig {
  /** One of SceneEvent's constants, or the application's own. */
  id?: EventId;
  name?: string;
  /** The least time between calls, in seconds. 0, the default, allows one in every frame. */
  interval?: number;
  /** Of a scene's events, the heavier are called first. 0 by default. */
  weight?: number;
  enabled?: boolean;
  /** Whether the triggers that have gathered make one call together, or one each, which is the default. */
  buffered?: boolean;
  /** The application's own data. */
  properties?: EventProperties;
  action?: EventAction | null;
}

/** What is left of a rest after steps that add up to it, through rounding. */
const ROUNDING = 1e-9;

function toSeconds(name: string, value: number): number {
  return typeof value === "number" && value >= 0 ? value : refuse(name, "0 or more seconds", value);
}

/**
 * An action that is called when its ID is triggered, but no more often than its interval allows. Triggers that come
 * while it rests are kept until it wakes. Times are in seconds.
 *
 * ```ts
 * lamp.addEvent({ id: SceneEvent.TICK, interval: 0.5, action: () => (lamp.visible = !lamp.visible) });
 * ```
 */
export class SceneEvent {
  /** Once in every interval, with `time`. */
  static readonly TICK = "tick";
  /** When the object's `position` has changed, with that and `oldPosition`. */
  static readonly MOVE = "move";
  /** While its body touches any in the event's `collidesWith` property, with those as `collisions`. */
  static readonly COLLIDE = "collide";
  /** For each body that its body touches, with `self`, `other`, `began` and the points as `contacts`. */
  static readonly CONTACT = "contact";
  /** While a ghost and other bodies overlap, on both sides, with those of the other side as `contacts`. */
  static readonly CONTACT_GHOST = "contactGhost";

  weight: number;

  /** @internal */
  _handler: EventHandler | null = null;

  private id: EventId | undefined;
  private name: string | undefined;
  private action: EventAction | null = null;
  private enabled: boolean;
  private buffered: boolean;
  private interval = 0;
  private restLeft = 0;
  private properties: EventProperties;
  private waiting: EventProperties[] = [];
  /** The triggers that the action is yet to be called for in this update. */
  private chain: (EventProperties | EventProperties[])[] = [];
  private current: EventProperties | EventProperties[] = {};
  private counters = startCounters();

  constructor(cfg: SceneEventConfig = {}) {
    this.id = cfg.id;
    this.name = cfg.name;
    this.weight = toFinite("An event's weight", cfg.weight ?? 0);
    this.enabled = cfg.enabled ?? true;
    this.buffered = cfg.buffered ?? false;
    this.properties = cfg.properties ?? {};
    this.setInterval(cfg.interval ?? 0);
    this.setAction(cfg.action ?? null);
  }

  getId(): EventId | undefined {
    return this.id;
  }

  /** Listens for another ID from now on. */
  setId(id: EventId): void {
    if (id !== this.id) this.waiting = [];
    this.id = id;
  }

  getName(): string | undefined {
    return this.name;
  }

  setName(name: string): void {
    this.name = name;
  }

  /** The object, or the scene, that it was added to. */
  getSubject(): Component | null {
    return this._handler?.subject ?? null;
  }

  /** Enables a disabled event, and starts its counters from 0. */
  enable(): void {
    if (this.enabled) return;
    this.enabled = true;
    this.restLeft = 0;
    this.counters = startCounters();
  }

  /** Drops the triggers that are waiting, and those that come until it is enabled. */
  disable(): void {
    this.enabled = false;
    this._dropTriggers();
  }

  isEnabled(): boolean {
    return this.enabled;
  }

  isBuffered(): boolean {
    return this.buffered;
  }

  setBuffered(buffered: boolean): void {
    this.buffered = buffered;
  }

  getInterval(): number {
    return this.interval;
  }

  /** Sets the rest that follows each call from now on. */
  setInterval(seconds: number): void {
    this.interval = toSeconds("An event's interval", seconds);
  }

  /** The time until it may be called again. */
  getRestInterval(): number {
    return this.restLeft;
  }

  /** Sets the time until it may be called again, this once. */
  setRestInterval(seconds: number): void {
    this.restLeft = toSeconds("An event's rest", seconds);
  }

  /** The same as `setRestInterval`. */
  rest(seconds = 0): void {
    this.setRestInterval(seconds);
  }

  /** Ends its rest. */
  awake(): void {
    this.restLeft = 0;
  }

  setAction(action: EventAction | null): void {
    this.action = action === null || typeof action === "function" ? action : refuse("An action", "a function", action);
  }

  /** Reads the application's own data. */
  getProperty(name: string): unknown {
    return this.properties[name];
  }

  setProperty(name: string, value: unknown): void {
    this.properties[name] = value;
  }

  getProperties(): EventProperties {
    return this.properties;
  }

  setProperties(properties: EventProperties): void {
    this.properties = properties;
  }

  /** Reads what the trigger carries. When buffered, it gives an array with a value for each trigger. */
  getEventProperty(name: string): unknown {
    return Array.isArray(this.current) ? this.current.map((each) => each[name]) : this.current[name];
  }

  setEventProperty(name: string, value: unknown): void {
    for (const each of [this.current].flat()) each[name] = value;
  }

  /** All that the trigger carries. When buffered, it gives an array of the triggers. */
  getEventProperties(): EventProperties | EventProperties[] {
    return this.current;
  }

  setEventProperties(properties: EventProperties | EventProperties[]): void {
    this.current = properties;
  }

  /** How long it has been running since it was added or enabled. */
  getTimeActive(): number {
    return this.counters.active;
  }

  /** How much of that time it has rested, between intervals too. */
  getTimeSleeping(): number {
    return this.counters.sleeping;
  }

  /** The time of its last update, whether or not that called the action. */
  getTimeUpdated(): number {
    return this.counters.updatedAt;
  }

  /** The time from the start of the last interval to the last update: in an action, the time since its last call. */
  getLastUpdateSeconds(): number {
    return this.counters.sinceCall;
  }

  /** The number of updates since it was added or enabled. */
  getUpdateCount(): number {
    return this.counters.updates;
  }

  /** In an action, drops the other triggers of this interval. */
  breakChain(): void {
    this.chain = [];
  }

  /** Moves on to a time, and calls the action if that is due. Its scene does this in every frame. */
  update(time: number): void {
    const { counters, _handler: handler } = this;
    if (!this.enabled || !handler) return;
    const step = counters.updates++ > 0 ? Math.max(0, time - counters.updatedAt) : 0;
    counters.updatedAt = time;
    counters.active += step;
    counters.sleeping += Math.min(step, this.restLeft);
    counters.sinceCall = counters.active - counters.activeAtCall;
    this.restLeft = this.restLeft - step > ROUNDING ? this.restLeft - step : 0;
    if (this.restLeft > 0) return;

    if (this.id === SceneEvent.TICK) this.waiting.push({ time });
    if (this.waiting.length === 0) return;
    this.chain = this.buffered ? [this.waiting] : this.waiting;
    this.waiting = [];
    // Before the action, which may ask for another rest.
    this.restLeft = this.interval;
    counters.activeAtCall = counters.active;
    for (let i = 0; i < this.chain.length; i++) {
      this.current = this.chain[i];
      callSafely(() => this.action?.(this, handler), undefined, undefined);
    }
    this.breakChain();
  }

  /** @internal */
  _trigger(properties: EventProperties): void {
    if (this.enabled) this.waiting.push(properties);
  }

  /** @internal */
  _dropTriggers(): void {
    this.waiting = [];
    this.breakChain();
  }
}

function startCounters(): Record<
  "updates" | "updatedAt" | "active" | "sleeping" | "activeAtCall" | "sinceCall",
  number
> {
  return { updates: 0, updatedAt: 0, active: 0, sleeping: 0, activeAtCall: 0, sinceCall: 0 };
}

hooks.handlerOf = (subject) => handlerOf(subject, SceneEvent);
hooks.runEvents = runEventsByHand;
