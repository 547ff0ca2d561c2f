/** The curve between two neighbouring keys. A span has the index of its first key. */
import { b3 } from "../math/splines";
import type { EnvelopeKey } from "./envelope-key";

type Keys = readonly EnvelopeKey[];

/** The end of a span: where it starts or where it ends. */
export const START = 0;
export const END = 1;

/** Halving a span this often finds a time to within a millionth of a millionth of it. */
const HALVINGS = 40;

/** The slope at one end of a span, as the value gained over the span's whole length. */
export function tangent(keys: Keys, span: number, end: typeof START | typeof END): number {
  const [from, to] = [keys[span], keys[span + 1]];
  const key = end ? to : from;
  const beyond: EnvelopeKey | undefined = keys[end ? span + 2 : span - 1];
  const length = to.time - from.time;
  const rise = to.value - from.value;
  const riseBeyond = beyond ? (beyond.value - key.value) * (end ? 1 : -1) : 0;
  // Spans of unequal length share a tangent in proportion, so that the speed does not jump at a key.
  const share = beyond ? length / (length + Math.abs(beyond.time - key.time)) : 1;

  switch (key.shape) {
    case "tcb": {
      // Kochanek and Bartels, "Interpolating splines with local tension, continuity, and bias control", 1984.
      const bias = end ? key.bias : -key.bias;
      const own = (1 - key.continuity) * (1 + bias) * rise;
      return share * (1 - key.tension) * (own + (1 + key.continuity) * (1 - bias) * riseBeyond);
    }
    case "line":
      return share * (rise + riseBeyond);
    case "bezi":
      return share * (key.param?.[end ? 0 : 1] ?? 0);
    case "herm":
    case "bez2": {
      const [time, value] = handleOf(key, end);
      return time ? (value / time) * length : value;
    }
    case "step":
      return 0;
  }
}

/** The value at a time within a span. */
export function interpolate(keys: Keys, span: number, time: number): number {
  const [from, to] = [keys[span], keys[span + 1]];
  const length = to.time - from.time;
  const along = (time - from.time) / length;
  if (to.shape === "step" || along === 0) return from.value;
  if (to.shape === "line") return from.value + along * (to.value - from.value);

  // A Hermite curve is a Bézier curve whose handles reach a third of the way along its tangents.
  const leaving = tangent(keys, span, START) / 3;
  if (to.shape !== "bez2") {
    return b3(along, from.value, from.value + leaving, to.value - tangent(keys, span, END) / 3, to.value);
  }
  const [outTime, outValue] = from.shape === "bez2" ? handleOf(from, START) : [length / 3, leaving];
  const [inTime, inValue] = handleOf(to, END);
  let t = 0.5;
  for (let i = 0, step = 0.25; i < HALVINGS; i++, step /= 2) {
    t += b3(t, 0, outTime / length, 1 + inTime / length, 1) < along ? step : -step;
  }
  return b3(t, from.value, from.value + outValue, to.value + inValue, to.value);
}

/** The handle with which a key shapes the span that it starts or ends. */
function handleOf({ param }: EnvelopeKey, end: number): [time: number, value: number] {
  const at = end ? 0 : 2;
  return [param?.[at] ?? 0, param?.[at + 1] ?? 0];
}
