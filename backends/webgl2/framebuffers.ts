import type { ColorAttachment, DepthAttachment, RenderPassDescriptor, Texture } from "../device";
import { DerivedObjects } from "./derived";
import { GL } from "./enums";
import type { GlTexture } from "./resources";
import type { GlOwner } from "./state";

type Attached = Pick<DepthAttachment, "texture" | "layer">;

const exists = (texture: Texture | undefined): boolean => !texture || Boolean((texture as GlTexture).use());
const isComplete = (attachment: ColorAttachment | DepthAttachment | undefined): boolean =>
  exists(attachment?.texture) && exists(attachment?.resolveTarget);

/** Gives render passes their framebuffers, and carries out their load, resolve and store operations. */
export class Framebuffers {
  private readonly cache: DerivedObjects<WebGLFramebuffer>;
  private readonly keys: object[] = [];
  private readonly clearValue = [0, 0, 0, 0];
  private readonly discarded: GLenum[] = [];
  /** The framebuffer of the open pass. */
  private current: WebGLFramebuffer | null = null;

  constructor(private readonly owner: GlOwner) {
    this.cache = new DerivedObjects((framebuffer) => owner.gl.deleteFramebuffer(framebuffer));
  }

  /** Returns false if an attachment does not exist. */
  begin({ colors, depth }: RenderPassDescriptor): boolean {
    if (!colors.every(isComplete) || !isComplete(depth)) return false;
    const { gl, state } = this.owner;
    const { clearValue } = this;
    this.current = this.get(colors, depth);
    gl.bindFramebuffer(GL.DRAW_FRAMEBUFFER, this.current);
    const { width, height } = (depth ?? colors[0]).texture;
    gl.viewport(0, 0, width, height);
    state.toggle(GL.SCISSOR_TEST, false);

    for (let index = 0; index < colors.length; index++) {
      const { texture, load } = colors[index];
      if (load === "load") continue;
      for (let channel = 0; channel < 4; channel++) clearValue[channel] = load[channel] ?? 0;
      if (texture.format.endsWith("uint")) gl.clearBufferuiv(GL.COLOR, index, clearValue);
      else gl.clearBufferfv(GL.COLOR, index, clearValue);
    }
    if (depth && depth.load !== "load") {
      state.setDepthWrite(true);
      gl.clearBufferfv(GL.DEPTH, 0, clearValue.fill(depth.load));
    }
    return true;
  }

  end({ colors, depth }: RenderPassDescriptor): void {
    const { gl, state } = this.owner;
    const { discarded, current } = this;
    discarded.length = 0;
    // The mask would hold back the next clear too, and on some drivers a blit.
    state.setColorWrite(true);
    state.toggle(GL.SCISSOR_TEST, false);
    for (let index = 0; index < colors.length; index++) this.finish(colors[index], GL.COLOR_ATTACHMENT0 + index);
    if (depth) this.finish(depth, GL.DEPTH_ATTACHMENT);
    if (discarded.length) {
      gl.bindFramebuffer(GL.DRAW_FRAMEBUFFER, current);
      gl.invalidateFramebuffer(GL.DRAW_FRAMEBUFFER, discarded);
    }
    this.current = null;
  }

  /** Makes a colour texture the source of reads and blits. */
  bindForReading(texture: Texture): void {
    this.owner.gl.bindFramebuffer(GL.READ_FRAMEBUFFER, this.get([{ texture }]));
  }

  private finish({ store, resolveTarget }: ColorAttachment | DepthAttachment, attachment: GLenum): void {
    if (!store) this.discarded.push(attachment);
    if (!resolveTarget) return;
    const { gl } = this.owner;
    const { width, height } = resolveTarget;
    const isDepth = attachment === GL.DEPTH_ATTACHMENT;
    const target = { texture: resolveTarget };
    gl.bindFramebuffer(GL.DRAW_FRAMEBUFFER, isDepth ? this.get([], target) : this.get([target]));
    gl.bindFramebuffer(GL.READ_FRAMEBUFFER, this.current);
    if (!isDepth) gl.readBuffer(attachment);
    const mask = isDepth ? GL.DEPTH_BUFFER_BIT : GL.COLOR_BUFFER_BIT;
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, mask, GL.NEAREST);
  }

  private get(colors: readonly Attached[], depth?: Attached): WebGLFramebuffer {
    const { keys } = this;
    keys.length = 0;
    for (const { texture } of colors) keys.push(texture);
    if (depth) keys.push((depth.texture as GlTexture).layerKey(depth.layer));
    return this.cache.get(keys) ?? this.create(colors, depth);
  }

  private create(colors: readonly Attached[], depth?: Attached): WebGLFramebuffer {
    const { gl } = this.owner;
    const framebuffer = gl.createFramebuffer();
    const textures = colors.map(({ texture }) => texture as GlTexture);
    gl.bindFramebuffer(GL.FRAMEBUFFER, framebuffer);
    textures.forEach((texture, index) => texture.attach(GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0 + index));
    gl.drawBuffers(colors.length ? colors.map((_, index) => GL.COLOR_ATTACHMENT0 + index) : [GL.NONE]);
    if (!colors.length) gl.readBuffer(GL.NONE);
    if (depth) {
      const texture = depth.texture as GlTexture;
      texture.attach(GL.FRAMEBUFFER, GL.DEPTH_ATTACHMENT, depth.layer);
      textures.push(texture);
    }
    gl.bindFramebuffer(GL.DRAW_FRAMEBUFFER, this.current);
    return this.cache.add(this.keys, textures, framebuffer);
  }
}
