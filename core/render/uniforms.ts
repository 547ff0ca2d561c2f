import layouts, { type MemberLayout } from "shaders:layouts";

/** The members of a struct, by their names in the WGSL. An array of vectors is given as one list of numbers. */
export interface UniformValues {
  readonly [name: string]: number | ArrayLike<number> | readonly UniformValues[];
}

/** A 3 by 3 matrix has a spare number after each column. */
const PADDED_MATRIX = 12;

const memory = new ArrayBuffer(Math.max(...Object.values(layouts).map(({ size }) => size)));
const bytes = new Uint8Array(memory);
const views = { f32: new Float32Array(memory), i32: new Int32Array(memory), u32: new Uint32Array(memory) };

/** The bytes of a struct that a built-in shader binds as a uniform. */
export function sizeOfUniforms(struct: string): number {
  if (!layouts[struct]) throw new Error(`No shader binds a struct called ${struct}`);
  return layouts[struct].size;
}

/**
 * Lays values out as the WGSL struct of that name has them. What is not given is 0, and arrays that end the struct
 * are packed only as far as they are given. The result is valid until the next call.
 */
export function packUniforms(struct: string, values: UniformValues): Uint8Array {
  const size = sizeOfUniforms(struct);
  const { members } = layouts[struct];
  bytes.fill(0, 0, size);
  const given = packStruct(struct, members, values, 0);
  const all = Object.values(members);
  const firstOfLastArrays = all[all.findLastIndex((member) => !member.stride) + 1];
  return bytes.subarray(0, Math.max(given, firstOfLastArrays?.offset ?? size));
}

/** Returns where the last value ends. */
function packStruct(
  struct: string,
  members: Record<string, MemberLayout>,
  values: UniformValues,
  base: number,
): number {
  let end = base;
  for (const name in values) {
    const member = members[name];
    if (!member) throw new Error(`The struct ${struct} has no member called ${name}`);
    const value = values[name];
    const at = base + member.offset;
    if (member.members) {
      const { members: inner, stride = 0 } = member;
      const elements = value as readonly UniformValues[];
      elements.forEach((element, i) => packStruct(name, inner, element, at + i * stride));
      end = Math.max(end, at + elements.length * stride);
    } else {
      const numbers = typeof value === "number" ? [value] : (value as ArrayLike<number>);
      const perColumn = member.count === PADDED_MATRIX ? 3 : Infinity;
      for (let i = 0; i < numbers.length; i++) views[member.type][at / 4 + i + Math.floor(i / perColumn)] = numbers[i];
      end = Math.max(end, at + numbers.length * 4);
    }
  }
  return end;
}
