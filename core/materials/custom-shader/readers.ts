import type { NumbersType, ValueType } from "./value-types";

/** Writes the WGSL functions that read values from the uniform buffer, one for each type that a shader reads. */
export class Readers {
  readonly declarations: string[] = [];
  private readonly names = new Map<string, string>();

  /** An expression for the value that starts at a slot. */
  read(type: ValueType, slot: string): string {
    let name = this.names.get(type.wgsl);
    if (!name) {
      this.names.set(type.wgsl, (name = `readUniform${this.names.size}`));
      this.declarations.push(`fn ${name}(at: i32) -> ${type.wgsl} { ${this.bodyOf(type)} }`);
    }
    return `${name}(${slot})`;
  }

  private bodyOf(type: ValueType): string {
    if (type.kind === "array") {
      const element = this.read(type.element, `at + i * ${type.element.slots}`);
      return `var list: ${type.wgsl}; for (var i = 0; i < ${type.length}; i++) { list[i] = ${element}; } return list;`;
    }
    const parts =
      type.kind === "struct"
        ? type.members.map((member) => this.read(member.type, `at + ${member.slot}`))
        : Array.from({ length: type.slots }, (_, column) => columnOf(type, column));
    return `return ${type.wgsl}(${parts.join(", ")});`;
  }
}

function columnOf({ scalar, rows }: NumbersType, column: number): string {
  const words = `customUniforms[at + ${column}].${"xyzw".slice(0, rows)}`;
  if (scalar === "bool" || scalar === "u32") return words;
  return `bitcast<${rows > 1 ? `vec${rows}<${scalar}>` : scalar}>(${words})`;
}
