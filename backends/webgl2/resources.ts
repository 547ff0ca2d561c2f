import { BufferAllocation, TextureAllocation } from "../allocation";
import type { BufferDescriptor, ImageSource, TextureDescriptor, TextureRegion } from "../device";
import type { SamplerState } from "../samplers";
import type { Source } from "./derived";
import { ADDRESS_MODES, COMPARISONS, FILTERS, GL, TEXTURE_FORMATS, TEXTURE_TARGETS } from "./enums";
import type { GlOwner } from "./state";

function createBuffer({ gl, state }: GlOwner, { size, usage }: BufferDescriptor): WebGLBuffer {
  const buffer = gl.createBuffer();
  if (usage.includes("index")) {
    // A buffer's first binding decides for good whether it holds indices, and this binding is vertex array state.
    state.bindVertexArray(null);
    gl.bindBuffer(GL.ELEMENT_ARRAY_BUFFER, buffer);
  }
  gl.bindBuffer(GL.COPY_WRITE_BUFFER, buffer);
  // A uniform block is padded to 16 bytes, unlike a WGSL struct.
  if (usage.includes("uniform")) gl.bufferData(GL.COPY_WRITE_BUFFER, Math.ceil(size / 16) * 16, GL.DYNAMIC_DRAW);
  else gl.bufferData(GL.COPY_WRITE_BUFFER, size, GL.STATIC_DRAW);
  return buffer;
}

export class GlBuffer extends BufferAllocation<WebGLBuffer> implements Source {
  readonly dependents = new Set<() => void>();

  constructor(
    private readonly owner: GlOwner,
    descriptor: BufferDescriptor,
  ) {
    super(owner, descriptor, () => createBuffer(owner, descriptor));
  }

  write(offset: number, data: ArrayBufferView): void {
    const { gl, ledger } = this.owner;
    const buffer = this.use();
    if (!buffer) return;
    gl.bindBuffer(GL.COPY_WRITE_BUFFER, buffer);
    gl.bufferSubData(GL.COPY_WRITE_BUFFER, offset, data);
    ledger.counters.uploadedBytes += data.byteLength;
  }

  protected free(buffer: WebGLBuffer): void {
    for (const remove of this.dependents) remove();
    this.owner.gl.deleteBuffer(buffer);
  }
}

function createTexture({ gl, state }: GlOwner, shape: TextureAllocation<WebGLTexture>): WebGLTexture {
  const { width, height, layers, mipLevels, samples } = shape;
  const [format] = TEXTURE_FORMATS[shape.format];
  if (samples > 1) {
    const renderbuffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(GL.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(GL.RENDERBUFFER, samples, format, width, height);
    return renderbuffer;
  }
  const target = TEXTURE_TARGETS[shape.dimension];
  const texture = gl.createTexture();
  state.bindForUpload(target, texture);
  if (target === GL.TEXTURE_2D_ARRAY) gl.texStorage3D(target, mipLevels, format, width, height, layers);
  else gl.texStorage2D(target, mipLevels, format, width, height);
  // These apply without a sampler. Under the default filters, texelFetch finds no integer, float or depth texels.
  gl.texParameteri(target, GL.TEXTURE_MAG_FILTER, GL.NEAREST);
  gl.texParameteri(target, GL.TEXTURE_MIN_FILTER, mipLevels > 1 ? GL.NEAREST_MIPMAP_NEAREST : GL.NEAREST);
  return texture;
}

/** WebGL has no BGRA, so such a texture is stored as RGBA. */
function swapRedAndBlue(data: ArrayBufferView): Uint8Array {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return bytes.map((value, index) => (index & 1 ? value : bytes[index ^ 2]));
}

/** A texture, or a renderbuffer if it is multisampled. Its first row is the top of the picture. */
export class GlTexture extends TextureAllocation<WebGLTexture> implements Source {
  readonly dependents = new Set<() => void>();
  readonly target = TEXTURE_TARGETS[this.dimension];
  private readonly layerKeys: object[] = [];

  constructor(
    private readonly owner: GlOwner,
    descriptor: TextureDescriptor,
  ) {
    super(owner, descriptor, (shape) => createTexture(owner, shape));
  }

  /** An object that stands for one layer in a cache. */
  layerKey(layer = 0): object {
    return (this.layerKeys[layer] ??= {});
  }

  /** Returns whether the texture exists. */
  write({ x, y, width, height, layer = 0, mipLevel = 0 }: TextureRegion, data: ArrayBufferView | ImageSource): boolean {
    if (!this.bindForUpload()) return false;
    const { gl } = this.owner;
    const [, format, type] = TEXTURE_FORMATS[this.format];
    const source = (this.format === "bgra8unorm" ? swapRedAndBlue(data as ArrayBufferView) : data) as ArrayBufferView;
    if (this.dimension === "2d-array") {
      gl.texSubImage3D(this.target, mipLevel, x, y, layer, width, height, 1, format, type, source);
    } else gl.texSubImage2D(this.faceTarget(layer), mipLevel, x, y, width, height, format, type, source);
    return true;
  }

  generateMipmaps(): void {
    if (this.mipLevels > 1 && this.bindForUpload()) this.owner.gl.generateMipmap(this.target);
  }

  attach(framebuffer: GLenum, attachment: GLenum, layer = 0): void {
    const { gl } = this.owner;
    const handle = this.use();
    if (this.samples > 1) gl.framebufferRenderbuffer(framebuffer, attachment, GL.RENDERBUFFER, handle);
    else if (this.dimension === "2d-array") gl.framebufferTextureLayer(framebuffer, attachment, handle, 0, layer);
    else gl.framebufferTexture2D(framebuffer, attachment, this.faceTarget(layer), handle, 0);
  }

  protected free(handle: WebGLTexture): void {
    for (const remove of this.dependents) remove();
    if (this.samples > 1) this.owner.gl.deleteRenderbuffer(handle);
    else this.owner.gl.deleteTexture(handle);
  }

  private faceTarget(layer: number): GLenum {
    return this.dimension === "cube" ? GL.TEXTURE_CUBE_MAP_POSITIVE_X + layer : this.target;
  }

  private bindForUpload(): boolean {
    const texture = this.use();
    if (texture) this.owner.state.bindForUpload(this.target, texture);
    return Boolean(texture);
  }
}

export function createSampler({ gl, extensions: { anisotropy } }: GlOwner, state: SamplerState): WebGLSampler {
  const sampler = gl.createSampler();
  const set = (name: GLenum, value: GLenum): void => gl.samplerParameteri(sampler, name, value);
  set(GL.TEXTURE_MAG_FILTER, FILTERS[state.magFilter].none);
  set(GL.TEXTURE_MIN_FILTER, FILTERS[state.minFilter][state.mipmapFilter ?? "none"]);
  set(GL.TEXTURE_WRAP_S, ADDRESS_MODES[state.addressModeU]);
  set(GL.TEXTURE_WRAP_T, ADDRESS_MODES[state.addressModeV]);
  if (state.compare) {
    set(GL.TEXTURE_COMPARE_MODE, GL.COMPARE_REF_TO_TEXTURE);
    set(GL.TEXTURE_COMPARE_FUNC, COMPARISONS[state.compare]);
  }
  if (anisotropy && state.maxAnisotropy > 1) {
    const limit = gl.getParameter(anisotropy.MAX_TEXTURE_MAX_ANISOTROPY_EXT) as number;
    gl.samplerParameterf(sampler, anisotropy.TEXTURE_MAX_ANISOTROPY_EXT, Math.min(state.maxAnisotropy, limit));
  }
  return sampler;
}
