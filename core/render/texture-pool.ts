import { BYTES_PER_TEXEL } from "../../backends/allocation";
import type { Device, Texture, TextureDescriptor } from "../../backends/device";
import { TARGET_BYTES } from "./target-budget";

/** A texture of a size that frames have stopped asking for, as after a resize, goes after this many. */
const FRAMES_TO_KEEP = 3;

interface Entry {
  key: string;
  texture: Texture;
  bytes: number;
  isTaken: boolean;
  lastFrame: number;
}

/** Lends transient textures to the passes of a frame, and keeps them for the next, as far as the budget allows. */
export class TexturePool {
  private entries: Entry[] = [];
  private frame = 0;

  constructor(private readonly device: Pick<Device, "createTexture">) {}

  take(descriptor: TextureDescriptor): Texture {
    const { format, width, height, samples = 1, mipLevels = 1 } = descriptor;
    const key = `${format} ${width} ${height} ${samples} ${mipLevels}`;
    let entry = this.entries.find((each) => each.key === key && !each.isTaken);
    if (!entry) {
      const bytes = BYTES_PER_TEXEL[format] * width * height * samples * (mipLevels > 1 ? 4 / 3 : 1);
      this.makeRoom(bytes);
      const texture = this.device.createTexture({ ...descriptor, renderable: true });
      this.entries.push((entry = { key, texture, bytes, isTaken: true, lastFrame: 0 }));
    }
    entry.isTaken = true;
    entry.lastFrame = this.frame;
    return entry.texture;
  }

  give(texture: Texture): void {
    for (const entry of this.entries) if (entry.texture === texture) entry.isTaken = false;
  }

  /** Ends a frame. Textures of a size that is in use stay, since an effect such as an outline comes and goes. */
  endFrame(): void {
    const isInUse = ({ width, height }: Texture): boolean =>
      this.entries.some(
        (each) => each.lastFrame === this.frame && each.texture.width === width && each.texture.height === height,
      );
    this.destroyWhere((entry) => this.frame - entry.lastFrame >= FRAMES_TO_KEEP && !isInUse(entry.texture));
    for (const entry of this.entries) entry.isTaken = false;
    this.frame++;
  }

  /** Frees what the last few frames did not use. */
  trim(frames: number): void {
    this.destroyWhere((entry) => entry.lastFrame < this.frame - frames);
  }

  /** Frees what this frame has not used, longest unused first, until some more bytes fit the budget. */
  private makeRoom(bytes: number): void {
    let excess = this.entries.reduce((sum, entry) => sum + entry.bytes, bytes - TARGET_BYTES);
    this.entries.sort((a, b) => a.lastFrame - b.lastFrame);
    this.destroyWhere((entry) => {
      if (excess <= 0 || entry.lastFrame === this.frame) return false;
      excess -= entry.bytes;
      return true;
    });
  }

  private destroyWhere(isSpent: (entry: Entry) => boolean): void {
    const spent = this.entries.filter(isSpent);
    for (const entry of spent) entry.texture.destroy();
    if (spent.length > 0) this.entries = this.entries.filter((entry) => !spent.includes(entry));
  }
}
