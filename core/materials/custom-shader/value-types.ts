/**
 * The types of uniforms and varyings. In the uniform buffer each scalar, each vector and each column of a matrix has a
 * *slot* of 16 bytes to itself. That layout is the same in WGSL and std140, and holds what neither allows as it is:
 * bools, arrays of floats, matrices with two rows.
 */
export type ValueType = NumbersType | ArrayType | StructType;

interface Sized {
  /** As the linked module spells it. */
  wgsl: string;
  slots: number;
}

export interface NumbersType extends Sized {
  kind: "numbers";
  scalar: "f32" | "i32" | "u32" | "bool";
  /** Its columns are its `slots`. */
  rows: number;
}

export interface ArrayType extends Sized {
  kind: "array";
  element: ValueType;
  length: number;
}

export interface StructType extends Sized {
  kind: "struct";
  /** `name` is the one that scripts use. `slot` counts from the struct's start. */
  members: { name: string; wgslName: string; type: ValueType; slot: number }[];
}

/** What the names in a type refer to. */
export interface TypeScope {
  /** Declarations by name, without comments. */
  declarations: ReadonlyMap<string, string>;
  prefix: string;
  nameOf(wgslName: string): string;
}

export const ATTRIBUTES = /@\w+\s*(\([^)]*\))?/g;

const SCALARS = { f: "f32", i: "i32", u: "u32" } as const;

/** Splits at the commas that are within no brackets. */
function splitList(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number("<(".includes(character)) - Number(">)".includes(character));
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim()).filter(Boolean);
}

/** `within` holds the names that are being looked up, since a name may lead back to itself. */
export function parseType(text: string, scope: TypeScope, within: readonly string[] = []): ValueType {
  const compact = text.replace(/\s/g, "");
  const [, vector, columns, rows, suffix, parameter] =
    /^(?:vec([234])|mat([234])x([234]))(?:([fiu])|<([fiu]32|bool)>)$/.exec(compact) ?? [];
  const scalar = SCALARS[suffix as keyof typeof SCALARS] ?? parameter ?? /^([fiu]32|bool)$/.exec(compact)?.[0];
  if (scalar) {
    const wgsl = vector ? `vec${vector}<${scalar}>` : columns ? `mat${columns}x${rows}<${scalar}>` : scalar;
    return { kind: "numbers", wgsl, scalar, rows: Number(vector ?? rows ?? 1), slots: Number(columns ?? 1) };
  }

  if (compact.startsWith("array<")) {
    const [elementText, size = ""] = splitList(compact.slice("array<".length, -1));
    const element = parseType(elementText, scope, within);
    const length = evaluate(size, scope, within);
    if (!(length > 0))
      throw new Error(`the size of ${text.trim()} must be made of whole numbers, constants and + - * /`);
    return { kind: "array", wgsl: `array<${element.wgsl},${length}>`, element, length, slots: length * element.slots };
  }

  const declaration = (within.includes(compact) ? undefined : scope.declarations.get(compact)) ?? "";
  const aliased = /^alias\b[^=]*=([^;]*)/.exec(declaration)?.[1];
  if (aliased) return parseType(aliased, scope, [...within, compact]);
  const body = /^struct\b[^{]*\{([^}]*)/.exec(declaration)?.[1];
  if (!body) throw new Error(`"${text.trim()}" is not a number, vector or matrix, nor an array or a struct of those`);
  let slots = 0;
  const members = splitList(body.replace(ATTRIBUTES, "")).map((member) => {
    const [wgslName, typeText = ""] = member.split(/\s*:/);
    const type = parseType(typeText, scope, [...within, compact]);
    slots += type.slots;
    return { name: scope.nameOf(wgslName), wgslName, type, slot: slots - type.slots };
  });
  return { kind: "struct", wgsl: scope.prefix + compact, members, slots };
}

/** The value of an array's size, or NaN. */
function evaluate(expression: string, scope: TypeScope, within: readonly string[]): number {
  const tokens: string[] = expression.replace(/\b[iu]32\s*\(/g, "(").match(/\w+|\S/g) ?? [];
  const operand = (): number => {
    const token = tokens.shift() ?? "";
    if (token === "(") {
      const inner = sum();
      return tokens.shift() === ")" ? inner : NaN;
    }
    if (/^\d/.test(token)) return Number(token.replace(/[iu]$/, ""));
    const value = /^const\b[^=]*=([^;]*)/.exec(scope.declarations.get(token) ?? "")?.[1];
    return value && !within.includes(token) ? evaluate(value, scope, [...within, token]) : NaN;
  };
  const product = (): number => {
    let value = operand();
    while (/^[*/]$/.test(tokens[0])) value = tokens.shift() === "*" ? value * operand() : Math.trunc(value / operand());
    return value;
  };
  const sum = (): number => {
    let value = product();
    while (/^[+-]$/.test(tokens[0])) value += tokens.shift() === "+" ? product() : -product();
    return value;
  };
  const value = sum();
  return tokens.length > 0 ? NaN : value;
}

/** Equal for types that a script sets in the same way, whichever stage declares them. */
export function shapeOf(type: ValueType): string {
  if (type.kind === "numbers") return type.wgsl;
  if (type.kind === "array") return `${shapeOf(type.element)}[${type.length}]`;
  return `{${type.members.map(({ name, type: member }) => `${name}:${shapeOf(member)}`)}}`;
}
