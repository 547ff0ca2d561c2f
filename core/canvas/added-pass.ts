import type { Device, Shader } from "../../backends/device";
import { messageOf } from "../../backends/errors";
import type { Mesh } from "../objects/mesh";
import { type PixelProgram, addApplicationPass } from "../render/passes/application";
import type { Scene } from "../scene/scene";

/** A number, a vector of two to four, or a mesh, which a shader sees as its part number. */
export type PassUniform = number | ArrayLike<number> | Mesh | null;

/** An application's own pass: a WGSL function that gives a new colour for each pixel of the picture. */
export interface CustomPass {
  /** Names it in errors, in `describeFrame`, in a GPU capture, and for other passes' `before` and `after`. */
  name: string;
  /** The name of the pass that it goes before or after. With neither, it goes last. */
  before?: string;
  after?: string;
  /** Declares `fn shade(pixel: Pixel) -> vec4f`. */
  wgsl: string;
  /** The shader reads these as `uniforms.name`. They are read again for every frame; their kinds must stay. */
  uniforms?: Readonly<Record<string, PassUniform>>;
}

/** Each uniform has a row of four numbers to itself, which GLSL and WGSL lay out alike. */
const ROW_FLOATS = 4;

/** Adds a pass to a scene's frames, and returns a function that removes it. It throws if `pass` is malformed. */
export function addPass(scene: Scene, pass: CustomPass): () => void {
  const { passes } = scene._display;
  checkPass(pass, passes.names);
  const program = new PassProgram(scene, pass);
  const remove = passes.add(pass.name, (frame, picture) => addApplicationPass(frame, picture, program), pass);
  const subscription = scene.on("backend", () => program.compileFor(scene._device));
  return () => {
    remove();
    scene.off(subscription);
    scene.store.changed();
  };
}

function checkPass(pass: CustomPass, names: string[]): void {
  if (typeof pass?.name !== "string" || typeof pass.wgsl !== "string")
    throw new TypeError("addPass needs a name and a shader: { name, wgsl }");
  const { name, before, after } = pass;
  const refuse = (cause: string): never => {
    throw new Error(`The pass "${name}" cannot be added: ${cause}`);
  };
  if (names.includes(name)) refuse("another has that name");
  if (before !== undefined && after !== undefined) refuse('give "before" or "after", not both');
  const neighbour = before ?? after;
  if (neighbour !== undefined && !names.includes(neighbour))
    refuse(`there is no pass "${neighbour}", only ${names.join(", ")}`);
  for (const [key, value] of Object.entries(pass.uniforms ?? {})) {
    if (!typeOf(value)) refuse(`the uniform "${key}" is not a number, a list of two to four, a Mesh or null`);
  }
}

function isPart(value: PassUniform): value is Mesh | null {
  return value === null || (typeof value === "object" && "_row" in value);
}

/** Its WGSL type and the numbers in that, or null for a value that has none. */
function typeOf(value: PassUniform): [type: string, length: number] | null {
  if (typeof value === "number") return ["f32", 1];
  if (isPart(value)) return ["u32", 1];
  return typeof value === "object" && [2, 3, 4].includes(value.length) ? [`vec${value.length}f`, value.length] : null;
}

class PassProgram implements PixelProgram {
  shader: Shader | null = null;
  readonly name: string;
  private readonly keys: string[];
  /** The application's code comes first, so that a compiler's line numbers are its own. */
  private readonly source: string;
  private language: Device["features"]["shaderLanguage"] | undefined;

  constructor(
    private readonly scene: Scene,
    private readonly pass: CustomPass,
  ) {
    const { name, wgsl, uniforms = {} } = pass;
    this.name = name;
    this.keys = Object.keys(uniforms);
    const members = this.keys.flatMap((key, row) => {
      const [type, length] = typeOf(uniforms[key]) as [string, number];
      return [
        `${key}: ${type}`,
        ...Array.from({ length: ROW_FLOATS - length }, (_, i) => `cutawaySpare${row}_${i}: f32`),
      ];
    });
    const declared = `struct CutawayUniforms { ${members.join(", ")} }\n@group(0) @binding(1) var<uniform> uniforms: CutawayUniforms;`;
    this.source = `${wgsl}\n${members.length > 0 ? declared : ""}`;
  }

  /** Does nothing if the last device spoke the same language. */
  compileFor(device: Device | null): void {
    const language = device?.features.shaderLanguage;
    if (!language || language === this.language) return;
    this.language = language;
    this.shader = null;
    this.scene._track(this.compile(language).catch((error: unknown) => this.onError(messageOf(error))));
  }

  packUniforms(): Uint8Array {
    const floats = new Float32Array(Math.max(1, this.keys.length) * ROW_FLOATS);
    const words = new Uint32Array(floats.buffer);
    this.keys.forEach((key, row) => {
      const value = this.pass.uniforms?.[key] ?? null;
      if (isPart(value)) words[row * ROW_FLOATS] = value?._row ?? 0;
      else floats.set(typeof value === "number" ? [value] : Array.from(value).slice(0, ROW_FLOATS), row * ROW_FLOATS);
    });
    return new Uint8Array(floats.buffer);
  }

  onError(message: string): void {
    this.shader = null;
    if (!this.scene.destroyed)
      this.scene.error(`The pass "${this.name}" is left out, since it does not compile: ${message}`);
  }

  private async compile(language: "wgsl" | "glsl"): Promise<void> {
    const { linkPass } = await import("../materials/custom-shader/link-pass");
    const code = await linkPass(this.source, language);
    if (this.language !== language) return;
    this.shader = { label: this.name, code };
    this.scene.store.changed();
  }
}
