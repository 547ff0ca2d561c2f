import type { Owner } from "../allocation";
import type { Blend, RenderPipelineDescriptor } from "../device";
import type { Extensions } from "./capabilities";
import { BLEND_FACTORS, COMPARISONS, GL } from "./enums";

/** The last of the 32 units that WebGL2 promises. Uploads use it, and so leave a pass's textures bound. */
const UPLOAD_UNIT = 31;

export interface GlOwner extends Owner {
  readonly gl: WebGL2RenderingContext;
  readonly extensions: Extensions;
  readonly state: GlState;
}

/** Remembers what the context is set to, and leaves out calls that would change nothing. */
export class GlState {
  private readonly enabled = new Map<GLenum, boolean>();
  private readonly textures: WebGLTexture[] = [];
  private readonly samplers: (WebGLSampler | null)[] = [];
  private readonly uniformBuffers: WebGLBuffer[] = [];
  private program?: WebGLProgram;
  private vertexArray?: WebGLVertexArrayObject | null;
  private cullFace?: GLenum;
  private frontFace?: GLenum;
  private blend?: Blend;
  private depthFunction?: GLenum;
  private depthWrite?: boolean;
  private colorWrite = true;
  private slopeBias?: number;

  constructor(private readonly gl: WebGL2RenderingContext) {}

  toggle(capability: GLenum, on: boolean): void {
    if (this.enabled.get(capability) === on) return;
    this.enabled.set(capability, on);
    if (on) this.gl.enable(capability);
    else this.gl.disable(capability);
  }

  useProgram(program: WebGLProgram): void {
    if (this.program !== program) this.gl.useProgram((this.program = program));
  }

  bindVertexArray(vertexArray: WebGLVertexArrayObject | null): void {
    if (this.vertexArray !== vertexArray) this.gl.bindVertexArray((this.vertexArray = vertexArray));
  }

  bindUniformBuffer(index: number, buffer: WebGLBuffer): void {
    if (this.uniformBuffers[index] === buffer) return;
    this.gl.bindBufferBase(GL.UNIFORM_BUFFER, index, (this.uniformBuffers[index] = buffer));
  }

  bindTexture(unit: number, target: GLenum, texture: WebGLTexture, sampler: WebGLSampler | null): void {
    if (this.samplers[unit] !== sampler) this.gl.bindSampler(unit, (this.samplers[unit] = sampler));
    if (this.textures[unit] === texture) return;
    this.gl.activeTexture(GL.TEXTURE0 + unit);
    this.gl.bindTexture(target, (this.textures[unit] = texture));
  }

  bindForUpload(target: GLenum, texture: WebGLTexture): void {
    this.gl.activeTexture(GL.TEXTURE0 + UPLOAD_UNIT);
    this.gl.bindTexture(target, (this.textures[UPLOAD_UNIT] = texture));
  }

  setDepthWrite(write: boolean): void {
    if (this.depthWrite !== write) this.gl.depthMask((this.depthWrite = write));
  }

  setColorWrite(write: boolean): void {
    if (this.colorWrite !== write) this.gl.colorMask(write, write, write, write);
    this.colorWrite = write;
  }

  /** Sets all of a pipeline but its program. */
  setFixedFunctions({
    cullMode = "none",
    frontFace,
    blend,
    writesColor = true,
    depth,
  }: RenderPipelineDescriptor): void {
    const { gl } = this;
    // Pictures are drawn upside down, which reverses their winding.
    const winding = frontFace === "cw" ? GL.CCW : GL.CW;
    if (this.frontFace !== winding) gl.frontFace((this.frontFace = winding));
    const culled = cullMode === "front" ? GL.FRONT : GL.BACK;
    this.toggle(GL.CULL_FACE, cullMode !== "none");
    if (this.cullFace !== culled) gl.cullFace((this.cullFace = culled));

    this.setColorWrite(writesColor);
    this.toggle(GL.BLEND, Boolean(blend));
    if (blend && this.blend !== blend) {
      const { color, alpha } = (this.blend = blend);
      const factors = BLEND_FACTORS;
      gl.blendFuncSeparate(factors[color[0]], factors[color[1]], factors[alpha[0]], factors[alpha[1]]);
    }

    this.toggle(GL.DEPTH_TEST, Boolean(depth));
    if (!depth) return;
    const { compare, write, slopeBias = 0 } = depth;
    if (this.depthFunction !== COMPARISONS[compare]) gl.depthFunc((this.depthFunction = COMPARISONS[compare]));
    this.setDepthWrite(write);
    this.toggle(GL.POLYGON_OFFSET_FILL, slopeBias !== 0);
    if (this.slopeBias !== slopeBias) gl.polygonOffset((this.slopeBias = slopeBias), 0);
  }
}
