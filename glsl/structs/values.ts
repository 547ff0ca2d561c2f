/** The things that a struct can be in GLSL, each as a way to write its fields without the struct. */
import { type Field, type Structs, type Type, indicesOf, shapeOf, std140Of, storageOf } from "./types";

export interface Value {
  type: Type;
  /**
   * The expression for the field at `path`. Given an index for each array on the way, there always is one. Given none,
   * there is one if the field's elements lie in one array of their own.
   */
  read(path: readonly string[], indices: readonly string[]): string | undefined;
}

/** An expression without structs. */
export function plain(type: Type, text: string): Value {
  return { type, read: (_, indices) => text + indices.map((index) => `[${index}]`).join("") };
}

export function memberOf(value: Value, name: string, type: Type): Value {
  return { type, read: (path, indices) => value.read([name, ...path], indices) };
}

export function elementOf(value: Value, index: string): Value {
  return { type: { name: value.type.name }, read: (path, indices) => value.read(path, [index, ...indices]) };
}

/** A whole field as one expression, put together from its elements if need be. */
export function readField(value: Value, field: Field): string {
  const { name, length } = storageOf(field);
  const elements = () => indicesOf(field).map((indices) => value.read(field.path, indices));
  return value.read(field.path, []) ?? `${name}[${length}](${elements().join(", ")})`;
}

/** A variable that has become one for each field. An array of structs has become an array for each field. */
export function variable(type: Type, fields: readonly (Field & { name: string })[]): Value {
  return {
    type,
    read(path, indices) {
      const [{ name, lengths }] = fields.filter((field) => field.path.join() === path.join());
      if (indices.length === 0) return name;
      if (indices.length < lengths.length) return undefined;
      return `${name}[${indices.reduce((outer, index, i) => `int(${outer}) * ${lengths[i]} + int(${index})`)}]`;
    },
  };
}

export function struct(type: Type, members: ReadonlyMap<string, Value>): Value {
  return { type, read: ([name, ...path], indices) => members.get(name)?.read(path, indices) };
}

/** `typeAt` gives the type of the field at a path. */
export function array(type: Type, elements: readonly Value[], typeAt: (path: readonly string[]) => string): Value {
  return {
    type,
    read(path, [index, ...indices]) {
      if (index === undefined) return undefined;
      if (/^\d+$/.test(index)) return elements[Number(index)].read(path, indices);
      const options = elements.map((element) => element.read(path, indices));
      return options.includes(undefined)
        ? undefined
        : `${typeAt(path)}[${type.length}](${options.join(", ")})[${index}]`;
    },
  };
}

/** A struct, or an array of them, in a uniform block that declares its bytes as `uvec4 name[]`. */
export function packed(type: Type, name: string, structs: Structs): Value {
  return {
    type,
    read(path, indices) {
      const [members, subscripts] = [[...path], [...indices]];
      let [reached, words, base] = [type, 0, ""];
      while (reached.length || members.length > 0) {
        const { size, offsets } = std140Of(reached, structs);
        if (reached.length) {
          if (subscripts.length === 0) return undefined;
          base += `int(${subscripts.shift()}) * ${size / reached.length / 4} + `;
          reached = { name: reached.name };
        } else {
          const member = members.shift() as string;
          words += offsets?.get(member) as number;
          reached = structs.get(reached.name)?.get(member) as Type;
        }
      }
      return unpack(reached.name, (column) => `${name}[${base}${(words >> 2) + column}]`, words % 4);
    },
  };
}

/** Reads a scalar, vector or matrix whose columns start at the component `first` of a `uvec4` each. */
function unpack(typeName: string, columnAt: (column: number) => string, first: number): string {
  const { columns, rows } = shapeOf(typeName);
  const bits = Array.from({ length: columns }, (_, i) => `${columnAt(i)}.${"xyzw".slice(first, first + rows)}`);
  if (typeName.startsWith("u")) return bits[0];
  if (typeName.startsWith("i")) return `${typeName}(${bits[0]})`;
  const floats = bits.map((column) => `uintBitsToFloat(${column})`);
  return columns > 1 ? `${typeName}(${floats.join(", ")})` : floats[0];
}
