import { headOf } from "../loaders/text";

/** A value in a JSON file that may be anything, and where it is, so that a wrong one can be named. */
export class JsonValue {
  constructor(
    readonly value: unknown,
    /** The file's name, or what holds the value. */
    private readonly holder: JsonValue | string = "",
    private readonly key: string | number = "",
  ) {}

  /** Whether it is there, and not null. */
  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  /** Itself, if it exists. */
  get optional(): JsonValue | undefined {
    return this.exists ? this : undefined;
  }

  /** As in `root.children[2].content`, with the middle of a long one left out. */
  get path(): string {
    const steps: string[] = [];
    let [holder, key] = [this.holder, this.key];
    for (; typeof holder !== "string"; [holder, key] = [holder.holder, holder.key]) {
      steps.push(typeof key === "number" ? `[${key}]` : `.${key}`);
    }
    if (steps.length > 16) steps.splice(8, steps.length - 11, "..");
    const path = steps.reverse().join("").slice(1) || "the file";
    return holder ? `${path} in "${holder}"` : path;
  }

  get(key: string): JsonValue {
    const object = this.object();
    return new JsonValue(Object.hasOwn(object, key) ? object[key] : undefined, this, key);
  }

  object(): Record<string, unknown> {
    const isObject = this.exists && typeof this.value === "object" && !Array.isArray(this.value);
    return isObject ? (this.value as Record<string, unknown>) : this.refuse("an object");
  }

  /** Empty if it does not exist. */
  list(): JsonValue[] {
    if (!this.exists) return [];
    return Array.isArray(this.value)
      ? this.value.map((item, i) => new JsonValue(item, this, i))
      : this.refuse("a list");
  }

  text(): string {
    return typeof this.value === "string" ? this.value : this.refuse("text");
  }

  /** One of some words, in any letter case. */
  word<Word extends string>(...words: Word[]): Word {
    const given = typeof this.value === "string" && this.value.toUpperCase();
    return words.find((word) => word === given) ?? this.refuse(words.join(" or "));
  }

  length(): number {
    const { value } = this;
    return typeof value === "number" && value >= 0 && value < Infinity ? value : this.refuse("a number from 0 up");
  }

  integer(least = 0, most = Number.MAX_SAFE_INTEGER): number {
    const value = this.value as number;
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    return this.refuse(`a whole number from ${least} ${most < Number.MAX_SAFE_INTEGER ? `to ${most}` : "up"}`);
  }

  numbers(count: number): number[] {
    const { value } = this;
    if (!Array.isArray(value) || value.length !== count) return this.refuse(`${count} numbers`);
    const wrong = value.findIndex((item) => !Number.isFinite(item));
    return wrong < 0 ? value : this.list()[wrong].refuse("a number");
  }

  refuse(wanted: string): never {
    const { value } = this;
    const found = Array.isArray(value)
      ? `a list of ${value.length}`
      : value && typeof value === "object"
        ? "an object"
        : typeof value === "string"
          ? JSON.stringify(value.slice(0, 40))
          : String(value);
    const fault = value === undefined ? `is missing, and must be ${wanted}` : `must be ${wanted}, not ${found}`;
    throw new Error(`${this.path} ${fault}; write the tileset again`);
  }
}

/** @param name The file's name, if the message is not to get it later. */
export function parseJson(bytes: Uint8Array, name = ""): unknown {
  try {
    return JSON.parse(headOf(bytes, bytes.length));
  } catch (cause) {
    const subject = name ? `"${name}"` : "the file";
    throw new Error(`${subject} is cut short or is not valid JSON (${(cause as Error).message.replace(/\s+/g, " ")})`, {
      cause,
    });
  }
}

export function unsupportedExtension(name: string): Error {
  return new Error(`it needs the extension "${name}", which is not supported; export it as plain 3D Tiles 1.1`);
}
