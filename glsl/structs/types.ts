/** GLSL's types, as far as it takes to split a struct into its fields and to find those in a uniform block. */

export interface Type {
  name: string;
  /** Of an array. */
  length?: number;
}

/** The members of each struct, in their order. */
export type Structs = ReadonlyMap<string, ReadonlyMap<string, Type>>;

/** A scalar, vector or matrix within a type, at any depth. */
export interface Field {
  /** The members that lead to it. */
  path: string[];
  /** The lengths of the arrays on the way, outermost first. */
  lengths: number[];
  typeName: string;
}

/** Reads `vec3 name` or `vec3 name[4]`. */
export function parseVariable(text: string): [name: string, type: Type] {
  const [, typeName, name, length] = /(\w+) (\w+)(?:\[(\d+)\])?$/.exec(text.trim()) ?? [];
  return [name, { name: typeName, length: length ? Number(length) : undefined }];
}

export function writeVariable(name: string, type: Type): string {
  return `${type.name} ${name}${type.length ? `[${type.length}]` : ""}`;
}

export function fieldsOf(type: Type, structs: Structs): Field[] {
  const lengths = type.length ? [type.length] : [];
  const members = structs.get(type.name);
  if (!members) return [{ path: [], lengths, typeName: type.name }];
  return [...members].flatMap(([name, member]) =>
    fieldsOf(member, structs).map((field) => ({
      ...field,
      path: [name, ...field.path],
      lengths: [...lengths, ...field.lengths],
    })),
  );
}

/** The type of a variable that holds a field. GLSL ES 3.00 has no arrays of arrays, so those are laid end to end. */
export function storageOf({ typeName, lengths }: Field): Type {
  return { name: typeName, length: lengths.length > 0 ? lengths.reduce((a, b) => a * b) : undefined };
}

/** Every way to index the arrays of a field, in the order of storage. */
export function indicesOf({ lengths }: Field): string[][] {
  const extend = (indices: string[], length: number) => Array.from({ length }, (_, i) => [...indices, `${i}`]);
  return lengths.reduce<string[][]>((all, length) => all.flatMap((indices) => extend(indices, length)), [[]]);
}

/** A scalar is one row of one column, and a vector one column. */
export function shapeOf(typeName: string): { columns: number; rows: number } {
  const [, columns = 1, rows = 1] = /(?:mat(\d)x|vec)(\d)$/.exec(typeName) ?? [];
  return { columns: Number(columns), rows: Number(rows) };
}

/** A place in std140 layout, in 32-bit words. */
export interface Std140 {
  alignment: number;
  size: number;
  /** Of a struct's members. */
  offsets?: Map<string, number>;
}

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** By the rules in section 2.12.6.4 of OpenGL ES 3.0. */
export function std140Of({ name, length }: Type, structs: Structs): Std140 {
  if (length) return { alignment: 4, size: length * roundUp(std140Of({ name }, structs).size, 4) };
  const members = structs.get(name);
  if (!members) {
    const { columns, rows } = shapeOf(name);
    return columns > 1 ? { alignment: 4, size: 4 * columns } : { alignment: rows === 3 ? 4 : rows, size: rows };
  }
  const offsets = new Map<string, number>();
  let end = 0;
  for (const [member, type] of members) {
    const { alignment, size } = std140Of(type, structs);
    offsets.set(member, roundUp(end, alignment));
    end = roundUp(end, alignment) + size;
  }
  return { alignment: 4, size: roundUp(end, 4), offsets };
}
