import type { NamedDeclaration, Unit } from "./unit";
import { type TypeScope, type ValueType, parseType, shapeOf } from "./value-types";

/** The buffer starts with the camera's projection and its inverse, which wgsl/custom/cubicvr.wgsl reads. */
export const CAMERA_SLOTS = 8;

/** WebGL2 promises uniform blocks of 16 kB. */
const MOST_SLOTS = 1024;

/** A stage may see 16 textures, and the engine binds 12. */
const MOST_TEXTURES = 4;

/** With the engine's own, they fill 14 of the 15 locations that WebGL2 promises. */
const MOST_VARYING_FLOATS = 32;

export interface Uniform {
  type: ValueType;
  slot: number;
}

/** What one of a unit's variables stands for. */
export type Link = { uniform: Uniform } | { global: string };

/** The uniforms, textures and varyings of a shader. Units that declare the same name share it. */
export class ShaderInterface {
  readonly uniforms = new Map<string, Uniform>();
  readonly textures: string[] = [];
  /** By their names in the linked module. */
  readonly varyings = new Map<string, ValueType>();
  slots = CAMERA_SLOTS;

  /** Takes in a unit's declarations. Gives a link for each that the unit is to lose. */
  add(unit: Unit, declarations: readonly NamedDeclaration[]): Map<NamedDeclaration, Link> {
    const scope: TypeScope = { ...unit, declarations: new Map(declarations.map(({ name, text }) => [name, text])) };
    const links = new Map<NamedDeclaration, Link>();
    let lastTexture: number | null = null;
    for (const declaration of declarations) {
      const { space, type = "", start } = declaration;
      const name = unit.nameOf(declaration.name);
      try {
        if (space === "uniform" || space === "varying") {
          if (type.includes("=")) throw new Error(`a ${space} takes no value where it is declared`);
          const add = space === "uniform" ? this.addUniform : this.addVarying;
          links.set(declaration, add.call(this, name, parseType(type, scope)));
        } else if (type.startsWith("texture")) {
          lastTexture = this.addTexture(name, type);
          links.set(declaration, { global: `customTexture${lastTexture}` });
        } else if (type === "sampler") {
          if (lastTexture === null) throw new Error("a sampler serves the texture before it, so give each its own");
          links.set(declaration, { global: `customSampler${lastTexture}` });
          lastTexture = null;
        } else if (space === "storage") {
          throw new Error("WebGL2 has no storage buffers; use a uniform or a texture");
        }
      } catch (error) {
        throw unit.errorAt(start, declaration.name, `${name}: ${(error as Error).message}`);
      }
    }
    return links;
  }

  private addUniform(name: string, type: ValueType): Link {
    if (!this.uniforms.has(name)) {
      this.uniforms.set(name, { type, slot: this.slots });
      this.slots += type.slots;
    }
    const known = this.uniforms.get(name) as Uniform;
    checkSameShape(known.type, type);
    if (this.slots > MOST_SLOTS) {
      const most = MOST_SLOTS - CAMERA_SLOTS;
      throw new Error(`the uniforms may hold ${most} numbers, vectors and matrix columns; put more in a texture`);
    }
    return { uniform: { type, slot: known.slot } };
  }

  private addTexture(name: string, type: string): number {
    if (!/^texture_2d\s*<\s*f32\s*>$/.test(type)) throw new Error("a texture must be a texture_2d<f32>");
    if (!this.textures.includes(name) && this.textures.push(name) > MOST_TEXTURES) {
      throw new Error(`a shader may have ${MOST_TEXTURES} textures beside its material's; pack some into one image`);
    }
    return this.textures.indexOf(name);
  }

  private addVarying(name: string, type: ValueType): Link {
    const global = `varying_${name}`;
    checkSameShape(this.varyings.get(global) ?? type, type);
    this.varyings.set(global, type);
    if (type.slots > MOST_VARYING_FLOATS || this.varyingFloats.length > MOST_VARYING_FLOATS) {
      throw new Error(`the varyings may hold ${MOST_VARYING_FLOATS} floats in all`);
    }
    return { global };
  }

  /** An expression for each float of each varying. */
  get varyingFloats(): string[] {
    return [...this.varyings].flatMap(([global, type]) => floatsOf(global, type));
  }
}

function checkSameShape(known: ValueType, type: ValueType): void {
  if (shapeOf(known) !== shapeOf(type)) throw new Error("it is declared with another type in another stage or pass");
}

function floatsOf(expression: string, type: ValueType): string[] {
  const indexed = (base: string, length: number): string[] => Array.from({ length }, (_, i) => `${base}[${i}]`);
  if (type.kind === "array") return indexed(expression, type.length).flatMap((each) => floatsOf(each, type.element));
  if (type.kind === "struct" || type.scalar !== "f32") {
    throw new Error("a varying must be a float, a vector or matrix of floats, or an array of those");
  }
  const columns = type.slots > 1 ? indexed(expression, type.slots) : [expression];
  return type.rows > 1 ? columns.flatMap((column) => indexed(column, type.rows)) : columns;
}
