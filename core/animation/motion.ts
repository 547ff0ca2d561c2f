import { Component } from "../component/component";
import { InvalidValue, expected, isList } from "../component/kinds";
import { control } from "./controllers";
import { getDefinition, parseDefinition } from "./definitions";
import { Envelope, type EnvelopeConfig } from "./envelope";
import type { EnvelopeKey, KeyConfig } from "./envelope-key";
import { hooks } from "../component/animation-hooks";
import { type Behavior, type ControllerId, type MotionId, refuse, toControllerId, toMotionId } from "./key-values";
import { type ChannelDefinition, type MotionDefinition, defineController } from "./motion-definition";

/** Anything that a motion can drive. The IDs arrive as numbers. */
export interface Controllable {
  control(controllerId: number, motionId: number, value: number): void;
}

export type GivenBehavior = Behavior | number | null | undefined;

/**
 * Keyframe animation: an Envelope for each value that it drives. Set it as the `motion` of objects, cameras or lights,
 * and call `scene.evaluate(time)`. It belongs to no scene, and throws when it is given something wrong.
 *
 * ```ts
 * piston.motion = new Motion({
 *   position: { 0: { y: 0 }, 0.5: { y: 2 } },
 *   envelope: { behavior: "oscillate" },
 * });
 * ```
 */
export class Motion {
  /** By controller ID, then by motion ID. */
  private readonly controllers = new Map<number, Map<number, Envelope>>();
  private readonly envelopeDefaults: EnvelopeConfig;
  private readonly keyDefaults: KeyConfig;

  /**
   * @param definition Its keys, or only the default behaviours. A string is JSON, XML, the "#id" of a script tag, or a
   *   URL. A URL blocks the page while it loads, which `Motion.load` does not.
   * @param keyDefaults The options of keys that do not give their own.
   */
  constructor(definition?: MotionDefinition | string | null, keyDefaults?: KeyConfig | null) {
    const given = (typeof definition === "string" ? getDefinition(definition) : definition) ?? {};
    if (typeof given !== "object" || isList(given)) refuse("A motion", "an object, JSON or XML", definition);
    const { envelope, key, behavior, in_behavior, out_behavior, ...controllers } = given as MotionDefinition;
    // Made to check the behaviours now, and not at the first key.
    const sample = new Envelope({ behavior, in_behavior, out_behavior, ...envelope });
    this.envelopeDefaults = { in_behavior: sample.in_behavior, out_behavior: sample.out_behavior };
    this.keyDefaults = { ...key, ...keyDefaults };
    for (const [id, controller] of Object.entries(controllers)) defineController(this, id as ControllerId, controller);
  }

  /** Fetches a motion from a JSON or XML file. */
  static async load(url: string | URL): Promise<Motion> {
    try {
      const response = await fetch(url);
      if (!response.ok) throw new Error(`HTTP ${response.status}`);
      const definition = parseDefinition(await response.text(), "it");
      if (typeof definition === "string") throw new Error("it is neither JSON nor XML");
      return new Motion(definition as MotionDefinition);
    } catch (cause) {
      throw new Error(`Cannot load the motion ${url}: ${(cause as Error).message}`, { cause });
    }
  }

  /** The envelope of one value. It is made if there is none yet. */
  envelope(controllerId: ControllerId, motionId: MotionId): Envelope {
    const [controller, channel] = [toControllerId(controllerId), toMotionId(motionId)];
    const channels = this.controllers.get(controller) ?? new Map<number, Envelope>();
    const envelope = channels.get(channel) ?? new Envelope(this.envelopeDefaults);
    this.controllers.set(controller, channels.set(channel, envelope));
    return envelope;
  }

  /** Adds a key, in place of any that this value has at that time. */
  setKey(controllerId: ControllerId, motionId: MotionId, key: KeyConfig): EnvelopeKey;
  setKey(controllerId: ControllerId, motionId: MotionId, time: number, value: number, key?: KeyConfig): EnvelopeKey;
  setKey(id: ControllerId, motionId: MotionId, time: number | KeyConfig, value?: number, key?: KeyConfig): EnvelopeKey {
    const given = time && typeof time === "object" ? time : { ...key, time, value };
    return this.envelope(id, motionId).addKey({ ...this.keyDefaults, ...given });
  }

  /** Adds a key for each element of an array, such as `[x, y, z]`. Holes in the array are passed over. */
  setArray(controllerId: ControllerId, time: number, values: ArrayLike<number>, key?: KeyConfig): EnvelopeKey[] {
    if (typeof values !== "object" || !values) refuse("The values", "an array", values);
    const keys: EnvelopeKey[] = [];
    for (const [name, value] of Object.entries(values)) {
      const motionId = toMotionId(name);
      if (value !== undefined) keys[motionId] = this.setKey(controllerId, motionId, time, value, key);
    }
    return keys;
  }

  /** Sets what one envelope does before its first key and after its last. One that is left out stays as it is. */
  setBehavior(
    id: ControllerId,
    motionId: MotionId,
    before: GivenBehavior | EnvelopeConfig,
    after?: GivenBehavior,
  ): void {
    this.envelope(id, motionId).setBehavior(before, after);
  }

  /** Sets the behaviours of a controller's envelopes: from arrays by motion ID, or the same for all that it has. */
  setBehaviorArray(
    controllerId: ControllerId,
    before: GivenBehavior | readonly GivenBehavior[],
    after?: GivenBehavior | readonly GivenBehavior[],
  ): void {
    const byMotionId = (given: typeof before): [unknown, GivenBehavior][] =>
      given && typeof given === "object"
        ? Object.entries(given)
        : [...(this.controllers.get(toControllerId(controllerId))?.keys() ?? [])].map((id) => [id, given]);
    for (const [id, behavior] of byMotionId(before)) this.setBehavior(controllerId, id as MotionId, behavior);
    for (const [id, behavior] of byMotionId(after)) this.setBehavior(controllerId, id as MotionId, null, behavior);
  }

  /** The values at a time, as `values[controllerId][motionId]`, with holes where there are no keys. */
  evaluate(time: number): number[][] {
    const values: number[][] = [];
    this.forEachValue(time, (controllerId, motionId, value) => ((values[controllerId] ??= [])[motionId] = value));
    return values;
  }

  /** Gives the values at a time to an object, camera or light, or to anything that has a `control` method. */
  apply(time: number, target: Controllable | Component): void {
    const custom = target as Partial<Controllable> | undefined;
    if (typeof custom?.control === "function") this.forEachValue(time, custom.control.bind(target));
    else if (target instanceof Component) control(target, this.evaluate(time));
    else refuse("A motion's target", "a component or have a control method", target);
  }

  /** A definition from which the constructor makes the same motion. */
  toJSON(): MotionDefinition {
    const definition: MotionDefinition = { envelope: { ...this.envelopeDefaults }, key: { ...this.keyDefaults } };
    for (const [controllerId, channels] of this.controllers) {
      const written: Record<number, ChannelDefinition> = (definition[controllerId] = {});
      for (const [motionId, { keys, in_behavior, out_behavior }] of channels) {
        written[motionId] = { keys: keys.map((key) => key.toJSON()), in: in_behavior, out: out_behavior };
      }
    }
    return definition;
  }

  private forEachValue(time: number, visit: Controllable["control"]): void {
    for (const [controllerId, channels] of this.controllers) {
      for (const [motionId, envelope] of channels) {
        if (envelope.keys.length > 0) visit(controllerId, motionId, envelope.evaluate(time));
      }
    }
  }
}

hooks.toMotion = (value) => {
  // Not text, so that a scene read from a file cannot make the page fetch anything.
  if (typeof value !== "object") expected("a Motion or its definition", value);
  try {
    return value instanceof Motion ? value : new Motion(value as MotionDefinition);
  } catch (error) {
    throw new InvalidValue(`is not valid. ${(error as Error).message}`);
  }
};
