import type { Constants, RenderPipelineDescriptor } from "../device";
import { GL } from "./enums";
import type { GlOwner } from "./state";
import { fence, poll } from "./waiting";

export interface Slot {
  group: number;
  binding: number;
}

/** Sets the constants that glsl/translate.ts makes of overrides. A stage lacks those that it does not use. */
function specialize(glsl: string, constants: Constants): string {
  return glsl.replace(/^const (bool|int|uint|float) (\w+)=.*/gm, (line, type: string, name: string) => {
    const value = constants[name] ?? constants[name.replace(/_$/, "")];
    if (value === undefined) return line;
    const number = Number(value);
    const whole = Math.trunc(number);
    const literal = { bool: number !== 0, int: whole, uint: `${whole}u`, float: number.toExponential() }[type];
    return `const ${type} ${name}=${literal};`;
  });
}

/** A linked pair of stages. It starts compiling when it is made. */
export class Program {
  /** What each texture unit and each uniform buffer binding is to hold. A program numbers them from 0 for itself. */
  readonly textures: Slot[] = [];
  readonly uniformBuffers: Slot[] = [];
  readonly handle: WebGLProgram;
  linked = false;
  failure?: string;
  users = 0;
  private stages: (WebGLShader | null)[];

  constructor(
    private readonly owner: GlOwner,
    /** The two stages' sources, with a NUL between them. */
    readonly source: string,
  ) {
    const { gl } = owner;
    this.handle = gl.createProgram();
    this.stages = source.split("\0").map((text, index) => {
      const stage = gl.createShader(index ? GL.FRAGMENT_SHADER : GL.VERTEX_SHADER);
      if (!stage) return null;
      gl.shaderSource(stage, text);
      gl.compileShader(stage);
      gl.attachShader(this.handle, stage);
      return stage;
    });
    if (!gl.isContextLost()) gl.linkProgram(this.handle);
  }

  async finishWithoutBlocking(): Promise<void> {
    const { owner, handle } = this;
    const { gl, extensions } = owner;
    const status = extensions.parallelCompile?.COMPLETION_STATUS_KHR;
    if (!this.stages.length) return;
    gl.flush();
    if (status) await poll(owner, () => !this.stages.length || (gl.getProgramParameter(handle, status) as boolean));
    else await fence(owner);
    this.finish();
  }

  /** Waits for the compiler if it must. */
  finish(): void {
    const { gl } = this.owner;
    if (!this.stages.length || gl.isContextLost()) return;
    if (gl.getProgramParameter(this.handle, GL.LINK_STATUS)) this.assignSlots();
    else if (!gl.isContextLost()) {
      const logs = this.stages.map((stage) => stage && gl.getShaderInfoLog(stage)).join("");
      this.failure = logs || gl.getProgramInfoLog(this.handle) || "the driver gives no reason";
    }
    this.deleteStages();
  }

  delete(): void {
    this.deleteStages();
    this.linked = false;
    this.owner.gl.deleteProgram(this.handle);
  }

  private deleteStages(): void {
    for (const stage of this.stages.splice(0)) this.owner.gl.deleteShader(stage);
  }

  private assignSlots(): void {
    const { handle, textures, uniformBuffers } = this;
    const { gl, state } = this.owner;
    state.useProgram(handle);
    for (const name of new Set(this.source.match(/\b_bind\d+_\d+/g))) {
      const [group, binding] = name.slice("_bind".length).split("_").map(Number);
      const block = name.replace("bind", "block");
      if (this.source.includes(`${block}{`)) {
        const index = gl.getUniformBlockIndex(handle, block);
        if (index !== GL.INVALID_INDEX)
          gl.uniformBlockBinding(handle, index, uniformBuffers.push({ group, binding }) - 1);
      } else {
        const location = gl.getUniformLocation(handle, name);
        if (location) gl.uniform1i(location, textures.push({ group, binding }) - 1);
      }
    }
    this.linked = true;
  }
}

/** Shares a program between all pipelines whose stages have the same text. */
export class Programs {
  private readonly bySource = new Map<string, Program>();

  constructor(private readonly owner: GlOwner) {}

  acquire({ shader, vertex, fragment, constants }: RenderPipelineDescriptor): Program {
    const stages = [vertex, fragment].map((entry) => {
      const glsl = typeof shader.code === "string" ? undefined : shader.code[entry];
      return glsl ?? `#error shader ${shader.label} has no GLSL entry point ${entry}`;
    });
    const values = { ...constants, _clipControl: this.owner.features.preciseDepth };
    const source = specialize(stages.join("\n\0"), values);
    const program = this.bySource.get(source) ?? new Program(this.owner, source);
    this.bySource.set(source, program);
    program.users++;
    return program;
  }

  release(program: Program): void {
    if (--program.users > 0) return;
    this.bySource.delete(program.source);
    program.delete();
  }
}
