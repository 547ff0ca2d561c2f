import type { Rectangle } from "../device";
import { GL } from "./enums";
import type { GlOwner } from "./state";

export const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/**
 * Resolves to true when `done` holds, or to false when the device has closed; a lost context alone ends no wait, so
 * that the owner hears of the loss first. WebGL's answers change only between tasks.
 */
export function poll({ gl, ledger }: GlOwner, done: () => boolean): Promise<boolean> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (!ledger.alive) resolve(false);
      else if (!gl.isContextLost() && done()) resolve(true);
      else setTimeout(check, 1);
    };
    setTimeout(check);
  });
}

/** Resolves to true when the GPU has run every command so far, or to false when the device has closed. */
export async function fence(owner: GlOwner): Promise<boolean> {
  const { gl, ledger } = owner;
  if (!ledger.alive) return false;
  const sync = gl.fenceSync(GL.SYNC_GPU_COMMANDS_COMPLETE, 0);
  const held = ledger.hold(() => gl.deleteSync(sync));
  const signalled = await poll(owner, () => {
    // Showing a frame sends its commands on their way, but a pick or a hidden page shows none.
    gl.flush();
    return !sync || gl.getSyncParameter(sync, GL.SYNC_STATUS) === GL.SIGNALED;
  });
  held.destroy();
  return signalled;
}

/**
 * Reads from the bound read framebuffer through a buffer, which is fetched only once it is full. Chromium warns if
 * that is used twice.
 */
export async function readPixels(owner: GlOwner, { x, y, width, height }: Rectangle): Promise<Uint8Array | null> {
  const { gl, ledger } = owner;
  const pixels = new Uint8Array(width * height * 4);
  const buffer = gl.createBuffer();
  const held = ledger.hold(() => gl.deleteBuffer(buffer));
  gl.bindBuffer(GL.PIXEL_PACK_BUFFER, buffer);
  gl.bufferData(GL.PIXEL_PACK_BUFFER, pixels.length, GL.STREAM_READ);
  gl.readPixels(x, y, width, height, GL.RGBA, GL.UNSIGNED_BYTE, 0);
  gl.bindBuffer(GL.PIXEL_PACK_BUFFER, null);
  if (await fence(owner)) {
    gl.bindBuffer(GL.COPY_READ_BUFFER, buffer);
    gl.getBufferSubData(GL.COPY_READ_BUFFER, 0, pixels);
  }
  held.destroy();
  return ledger.alive && !gl.isContextLost() ? pixels : null;
}
