/**
 * Scalar replacement of aggregates: rewrites GLSL so that it has no structs. Adreno 6xx drivers give the members of a
 * struct in a fragment shader 16 bits, even `highp` ones (KhronosGroup/WebGL#3351, gfx-rs/wgpu#5318).
 *
 * It reads what naga writes, not any GLSL: a statement a line, no name twice in a function, and every load and every
 * call with effects in a statement of its own. So an operand can be repeated, dropped or moved within its statement.
 */
import { wordsOf } from "../declarations";
import { type Field, type Type, fieldsOf, indicesOf, parseVariable, std140Of, storageOf, writeVariable } from "./types";
import { type Value, array, elementOf, memberOf, packed, plain, readField, struct, variable } from "./values";

const STRUCT = /^struct (\w+) \{([^}]*)\};/;
const BLOCK = /^(layout\(std140\) uniform \w+\{)([^;]*); \};$/;
const SIGNATURE = /^(\w+)(?:\[(\d+)\])? (\w+)\((.*)\) \{$/;
const DECLARATION = /^(const )?(\w+ \w+(?:\[\d+\])?)(?: = (.*))?;$/;

/** Takes and gives the top-level declarations of one stage. */
export function flattenStructs(declarations: readonly string[]): string[] {
  const flattener = new Flattener(declarations.join("\n"));
  return declarations.flatMap((declaration) => flattener.rewrite(declaration));
}

class Flattener {
  private readonly structs = new Map<string, Map<string, Type>>();
  /** The functions that take or return a struct, with their return types. */
  private readonly functions = new Map<string, Type>();
  private readonly globals = new Map<string, Value>();
  private variables = this.globals;
  /** The `out` parameters that stand for the struct which the current function returns. */
  private result: Value | undefined;
  /** The calls that must come before the current statement, since they no longer have a value. */
  private calls: string[] = [];
  private callCount = 0;
  private readonly takenNames: Set<string>;
  private readonly fieldNames = new Map<string, string>();

  constructor(source: string) {
    this.takenNames = new Set(wordsOf(source));
  }

  rewrite(declaration: string): string[] {
    const [, name, members] = STRUCT.exec(declaration) ?? [];
    if (name) {
      this.structs.set(name, new Map(members.split(";").slice(0, -1).map(parseVariable)));
      return [];
    }
    const [, head, content] = BLOCK.exec(declaration) ?? [];
    if (head) return [`${head}\n${this.uniforms(...parseVariable(content)).join("\n")}\n};`];
    this.variables = this.globals;
    const lines = declaration.split("\n").flatMap((line) => {
      const statements = this.statement(line.trim());
      return [...this.calls.splice(0), ...statements].map((text) => /^ */.exec(line)?.[0] + text);
    });
    return [lines.join("\n")];
  }

  /** The struct's members become the block's. A struct deeper down becomes `uvec4`s, which std140 places alike. */
  private uniforms(name: string, type: Type): string[] {
    const lines: string[] = [];
    const declare = (name: string, type: Type): Value => {
      const isStruct = this.structs.has(type.name);
      const stored = isStruct ? { name: "uvec4", length: std140Of(type, this.structs).size / 4 } : type;
      lines.push(`    ${writeVariable(name, stored)};`);
      return isStruct ? packed(type, name, this.structs) : plain(type, name);
    };
    const members = type.length ? undefined : this.structs.get(type.name);
    const values = [...(members ?? [])].map(
      ([key, member]) => [key, declare(this.nameOf(name, [key]), member)] as const,
    );
    this.globals.set(name, members ? struct(type, new Map(values)) : declare(name, type));
    return lines;
  }

  private statement(text: string): string[] {
    const [, returned, length, name, parameters] = SIGNATURE.exec(text) ?? [];
    if (name) return [this.signature({ name: returned, length: Number(length) || undefined }, name, parameters)];
    if (this.result && text.startsWith("return ")) {
      return [...this.assign(this.result, this.evaluate(text.slice("return ".length, -1)) as Value), "return;"];
    }

    const [, qualifier = "", declared = "", initial] = DECLARATION.exec(text) ?? [];
    const [variableName, type] = parseVariable(declared);
    if (this.structs.has(type.name)) {
      const value = initial && (this.evaluate(initial) as Value);
      if (value && this.functions.has(wordsOf(initial)[0])) {
        // The variables that took the call's result will do.
        this.variables.set(variableName, value);
        return [];
      }
      const initializers = this.fieldsOf(type).map((field) => (value ? ` = ${readField(value, field)}` : ""));
      return this.declare(variableName, type).map((field, i) => `${qualifier}${field}${initializers[i]};`);
    }

    const [, left, right] = (!declared && /^([^=]+) = (.*);$/.exec(text)) || [];
    const target = left && this.evaluate(left);
    if (!target || typeof target === "string") return [this.write(text)];
    return this.assign(target, this.valueOf(target.type, right));
  }

  private signature(returned: Type, name: string, list: string): string {
    this.variables = new Map(this.globals);
    this.callCount = 0;
    const parameters = splitArguments(list).flatMap((parameter) => {
      const [parameterName, type] = parseVariable(parameter);
      if (!this.structs.has(type.name)) return [parameter];
      this.functions.set(name, returned);
      return this.declare(parameterName, type).map((field) => (parameter.startsWith("inout ") ? "inout " : "") + field);
    });
    const returnsStruct = this.structs.has(returned.name);
    if (returnsStruct) {
      this.functions.set(name, returned);
      parameters.push(...this.declare("_result", returned).map((field) => `out ${field}`));
    }
    this.result = returnsStruct ? this.variables.get("_result") : undefined;
    const head = returnsStruct ? "void" : `${returned.name}${returned.length ? `[${returned.length}]` : ""}`;
    return `${head} ${name}(${parameters.join(", ")}) {`;
  }

  /** Brings a variable into scope, and gives the declarations of its fields. */
  private declare(name: string, type: Type): string[] {
    const fields = this.fieldsOf(type).map((field) => ({ ...field, name: this.nameOf(name, field.path) }));
    this.variables.set(name, variable(type, fields));
    return fields.map((field) => writeVariable(field.name, storageOf(field)));
  }

  private assign(target: Value, source: Value): string[] {
    return this.fieldsOf(target.type).flatMap((field) => {
      const whole = target.read(field.path, []);
      if (whole) return [`${whole} = ${readField(source, field)};`];
      return indicesOf(field).map((at) => `${target.read(field.path, at)} = ${source.read(field.path, at)};`);
    });
  }

  /** Rewrites some text. It is a Value if all of it is one struct or one array that a struct held. */
  private evaluate(text: string): Value | string {
    for (const { 0: word, index } of text.matchAll(/(?<![.\w])[A-Za-z_]\w*/g)) {
      if (!this.variables.has(word) && !this.structs.has(word) && !this.functions.has(word)) continue;
      const [value, rest] = this.follow(...this.operand(word, text.slice(index + word.length)));
      if (index === 0 && rest === "" && this.isAggregate(value.type)) return value;
      return text.slice(0, index) + this.fieldsText(value) + this.write(rest);
    }
    return text;
  }

  /** Reads the variable, constructor or call that starts with a word, and gives what is left of the text. */
  private operand(word: string, text: string): [Value, string] {
    const known = this.variables.get(word);
    if (known) return [known, text];
    const length = Number(/^\[(\d+)\]/.exec(text)?.[1]) || undefined;
    const [list, rest] = splitGroup(text.slice(text.indexOf("(")));
    const given = splitArguments(list);
    const members = this.structs.get(word);
    if (!members) return [this.call(word, given), rest];
    const type = { name: word, length };
    if (length) {
      const typeAt = (path: readonly string[]) =>
        this.fieldsOf(type).filter((f) => `${f.path}` === `${path}`)[0].typeName;
      return [
        array(
          type,
          given.map((element) => this.evaluate(element) as Value),
          typeAt,
        ),
        rest,
      ];
    }
    return [
      struct(type, new Map([...members].map(([name, member], i) => [name, this.valueOf(member, given[i])]))),
      rest,
    ];
  }

  private call(name: string, given: readonly string[]): Value {
    const returned = this.functions.get(name) as Type;
    const values = given.map((argument) => this.write(argument));
    if (!this.structs.has(returned.name)) return plain(returned, `${name}(${values.join(", ")})`);
    const resultName = `_call${this.callCount++}`;
    this.calls.push(...this.declare(resultName, returned).map((field) => `${field};`));
    const result = this.variables.get(resultName) as Value;
    this.calls.push(`${name}(${[...values, this.fieldsText(result)].join(", ")});`);
    return result;
  }

  /** Takes members and elements for as long as the text asks for them and the value is a struct or an array. */
  private follow(value: Value, text: string): [Value, string] {
    if (value.type.length && text.startsWith("[")) {
      const [index, rest] = splitGroup(text);
      return this.follow(elementOf(value, this.write(index)), rest);
    }
    const name = /^\.(\w+)/.exec(text)?.[1] ?? "";
    const type = this.structs.get(value.type.name)?.get(name);
    return type ? this.follow(memberOf(value, name, type), text.slice(name.length + 1)) : [value, text];
  }

  private valueOf(type: Type, text: string): Value {
    const value = this.evaluate(text);
    return typeof value === "string" ? plain(type, value) : value;
  }

  /** Rewrites some text, with a struct as the list of its fields. */
  private write(text: string): string {
    const value = this.evaluate(text);
    return typeof value === "string" ? value : this.fieldsText(value);
  }

  private fieldsText(value: Value): string {
    return this.fieldsOf(value.type)
      .map((field) => readField(value, field))
      .join(", ");
  }

  private fieldsOf(type: Type): Field[] {
    return fieldsOf(type, this.structs);
  }

  private isAggregate(type: Type): boolean {
    return this.structs.has(type.name) || type.length !== undefined;
  }

  /** `light.color` becomes `light_color`, unless that is taken. GLSL reserves names with two underscores in a row. */
  private nameOf(variableName: string, path: readonly string[]): string {
    const key = [variableName, ...path].join(".");
    let name = this.fieldNames.get(key);
    if (name) return name;
    name = key.replace(/[._]+/g, "_").replace(/^(gl|webgl)_/, "_$1");
    while (this.takenNames.has(name)) name += "0";
    this.takenNames.add(name);
    this.fieldNames.set(key, name);
    return name;
  }
}

/** Splits text that starts with a bracket into what the brackets hold and what follows them. */
function splitGroup(text: string): [inside: string, rest: string] {
  let [end, depth] = [0, 0];
  do depth += depthChange(text[end++]);
  while (depth > 0 && end < text.length);
  return [text.slice(1, end - 1), text.slice(end)];
}

function splitArguments(list: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of list) {
    depth += depthChange(character);
    if (character === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return list ? parts.map((part) => part.trim()) : [];
}

function depthChange(character: string): number {
  return Number("([".includes(character)) - Number(")]".includes(character));
}
