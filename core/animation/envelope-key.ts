import { isList } from "../component/kinds";
import type { Envelope } from "./envelope";
import { type KeyShape, SHAPES, refuse, toFinite, toName } from "./key-values";

export interface KeyConfig {
  time?: number;
  value?: number;
  shape?: KeyShape | number;
  tension?: number;
  continuity?: number;
  bias?: number;
  param?: ArrayLike<number> | null;
}

/** A value at a time. Its properties can be changed at any time. */
export class EnvelopeKey {
  value: number;
  /** For "tcb", from -1 to 1: how tightly the curve bends here. */
  tension: number;
  /** For "tcb", from -1 to 1: anything but 0 makes a corner. */
  continuity: number;
  /** For "tcb", from -1 to 1: whether the slope follows the span after the key or the one before it. */
  bias: number;
  /**
   * For "herm" and "bez2", two handles measured from the key: `[inTime, inValue, outTime, outValue]`. For "bezi",
   * `[in, out]`: what the value would gain, at the slope on that side, from the key before to the key after.
   */
  param: number[] | null;

  private _time: number;
  private _shape: KeyShape;

  /** @internal */
  constructor(
    private readonly envelope: Envelope,
    { time, value, shape, tension, continuity, bias, param }: KeyConfig,
  ) {
    this._time = toFinite("A key's time", time);
    this._shape = toName("A key's shape", SHAPES, shape ?? "tcb");
    this.value = toFinite("A key's value", value);
    this.tension = toFinite("A key's tension", tension ?? 0);
    this.continuity = toFinite("A key's continuity", continuity ?? 0);
    this.bias = toFinite("A key's bias", bias ?? 0);
    if (param && !isList(param)) refuse("A key's param", "an array", param);
    this.param = param ? Array.from(param, (each) => toFinite("Each of a key's param", each)) : null;
  }

  get time(): number {
    return this._time;
  }

  set time(value: number) {
    toFinite("A key's time", value);
    const isListed = this.envelope.removeKey(this);
    this._time = value;
    if (isListed) this.envelope._insert(this);
  }

  /** The kind of curve that leads up to this key. It also decides the slope at which the next curve leaves. */
  get shape(): KeyShape {
    return this._shape;
  }

  set shape(value: KeyShape | number) {
    this._shape = toName("A key's shape", SHAPES, value);
  }

  toJSON(): KeyConfig {
    const { time, value, shape, tension, continuity, bias, param } = this;
    return { time, value, shape, tension, continuity, bias, param: param && [...param] };
  }
}
