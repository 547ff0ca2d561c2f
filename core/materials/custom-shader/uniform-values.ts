import type { Component } from "../../component/component";
import { type Kind, checkNumbers, expected, isList } from "../../component/kinds";
import { check, instanceOf } from "../../component/property";
import { inverseMat4 } from "../../math/matrix";
import type { TextureData, Vector } from "../../store/types";
import { Texture } from "../texture";
import type { ShaderInterface } from "./interface";
import type { NumbersType, ValueType } from "./value-types";

/** A uniform, or a part of one. A struct's has its members by name, and an array's is an array. */
export type UniformBinding = { value: unknown } & { readonly [member: string | number]: UniformBinding };

const texture = instanceOf(() => Texture);

const oneFloat = new Float32Array(1);
const oneWord = new Uint32Array(oneFloat.buffer);

/** The values of a shader's uniforms and textures: as scripts set them, and as the GPU takes them. */
export class UniformValues {
  readonly bindings: Record<string, UniformBinding> = Object.create(null);
  readonly bytes: Uint8Array;
  private readonly textures: (Texture | null)[];
  private readonly words: Uint32Array;
  /** Each writes a vector or a matrix again, since a script may have changed its elements in place. */
  private readonly writers: (() => boolean)[] = [];

  /** @param onChange Called when a script has set something to a new value. */
  constructor(
    private readonly owner: Component,
    private readonly declared: ShaderInterface,
    private readonly onChange: (what: "numbers" | "textures") => void,
  ) {
    this.words = new Uint32Array(declared.slots * 4);
    this.bytes = new Uint8Array(this.words.buffer);
    this.textures = declared.textures.map(() => null);
    const transforms = declared.textures.map((name) => this.transformOf(name));
    for (const [name, uniform] of declared.uniforms) {
      if (!transforms.includes(uniform)) this.bindings[name] = this.bind(name, uniform.type, uniform.slot);
    }
    declared.textures.forEach((name, index) => (this.bindings[name] = this.bindTexture(name, index)));
  }

  /** Takes in what has been changed in place. Returns whether anything had. */
  refresh(): boolean {
    return this.writers.reduce((changed, write) => write() || changed, false);
  }

  /** Returns whether it is a new one. */
  setProjection(matrix: Vector): boolean {
    const changed = this.write("f32", 4, 0, Array.from(matrix));
    if (changed) this.write("f32", 4, 4, Array.from(inverseMat4(matrix, new Float64Array(16))));
    return changed;
  }

  /** The textures' pixels as they are now. It also writes their transforms. */
  readTextures(): (TextureData | null)[] {
    return this.declared.textures.map((name, index) => {
      const binding = this.textures[index]?._bind();
      const [a, b, c, d, e, f] = Array.from(binding?.transform ?? [1, 0, 0, 0, 1, 0]);
      const transform = this.transformOf(name);
      if (transform) this.write("f32", 3, transform.slot, [a, d, 0, b, e, 0, c, f, 1]);
      return binding?.texture ?? null;
    });
  }

  releaseTextures(): void {
    for (const name of this.declared.textures) this.bindings[name].value = null;
  }

  private transformOf(name: string): { slot: number } | undefined {
    const uniform = this.declared.uniforms.get(`${name}_transform`);
    return uniform?.type.wgsl === "mat3x3<f32>" ? uniform : undefined;
  }

  private bind(path: string, type: ValueType, slot: number): UniformBinding {
    if (type.kind === "numbers") return this.bindNumbers(path, type, slot);
    if (type.kind === "array") {
      const { length, element } = type;
      const items = Array.from({ length }, (_, i) => this.bind(`${path}[${i}]`, element, slot + i * element.slots));
      const list: Kind<unknown[]> = (value) =>
        isList(value) && value.length <= length ? Array.from(value) : expected(`a list of up to ${length}`, value);
      const set = (value: unknown): void =>
        check(this.owner, path, list, value)?.forEach((item, i) => (items[i].value = item));
      return withValue(items, () => items.map((item) => item.value), set);
    }
    const names = type.members.map(({ name }) => name);
    const members = Object.fromEntries(
      type.members.map((member) => [member.name, this.bind(`${path}.${member.name}`, member.type, slot + member.slot)]),
    );
    if (names.includes("value")) return Object.freeze(members) as UniformBinding;
    const record: Kind<object> = (value) =>
      value && typeof value === "object" && Object.keys(value).every((name) => names.includes(name))
        ? value
        : expected(`an object with some of ${names.join(", ")}`, value);
    const set = (value: unknown): void => {
      for (const [name, item] of Object.entries(check(this.owner, path, record, value) ?? {}))
        members[name].value = item;
    };
    return withValue(members, () => Object.fromEntries(names.map((name) => [name, members[name].value])), set);
  }

  private bindNumbers(path: string, { scalar, rows, slots }: NumbersType, slot: number): UniformBinding {
    const count = rows * slots;
    const toNumber = (item: unknown): unknown => (typeof item === "boolean" ? Number(item) : item);
    const kind: Kind<(number | boolean)[]> = (value) => {
      if (count === 1 && !Number.isFinite(toNumber(value))) expected("a finite number or a boolean", value);
      const given = count === 1 ? [toNumber(value)] : Array.isArray(value) ? value.map(toNumber) : value;
      const numbers = Array.from(checkNumbers(given, count));
      // A mat4's numbers would make a wrong mat3, while RGBA makes a right RGB.
      if (slots > 1 && numbers.length > count) expected(`${count} finite numbers`, value);
      return numbers.slice(0, count).map((number) => (scalar === "bool" ? number !== 0 : number));
    };
    let held = Array<number | boolean>(count).fill(scalar === "bool" ? false : 0);
    const write = (): boolean => this.write(scalar, rows, slot, held, count);
    if (count > 1) this.writers.push(write);
    const set = (value: unknown): void => {
      held = check(this.owner, path, kind, value) ?? held;
      if (write()) this.onChange("numbers");
    };
    return withValue({}, () => (count > 1 ? held : held[0]), set);
  }

  private bindTexture(name: string, index: number): UniformBinding {
    const { owner, textures } = this;
    const key = `_texture${index}`;
    const set = (value: unknown): void => {
      const next = value === null || value === undefined ? null : check(owner, name, texture, value);
      if (next === undefined || next === textures[index]) return;
      textures[index]?._removeDependent(owner, key);
      next?._addDependent(owner, key);
      textures[index] = next;
      this.onChange("textures");
    };
    // A Texture that is destroyed sets its dependents' properties to null.
    Object.defineProperty(owner, key, { set });
    return withValue({}, () => textures[index], set);
  }

  /** Writes columns of `rows` numbers, a slot each. Returns whether any is new. */
  private write(
    scalar: NumbersType["scalar"],
    rows: number,
    slot: number,
    values: readonly (number | boolean)[],
    count = values.length,
  ): boolean {
    const { words } = this;
    let changed = false;
    for (let i = 0; i < count; i++) {
      const at = (slot + Math.floor(i / rows)) * 4 + (i % rows);
      (scalar === "f32" ? oneFloat : oneWord)[0] = Number(values[i]);
      changed ||= words[at] !== oneWord[0];
      words[at] = oneWord[0];
    }
    return changed;
  }
}

/** Frozen, so that `shader.light.color = x`, which lacks its `.value`, throws instead of doing nothing. */
function withValue(parts: object, get: () => unknown, set: (value: unknown) => void): UniformBinding {
  return Object.freeze(Object.defineProperty(parts, "value", { get, set })) as UniformBinding;
}
