/** Browsers cap a page's live WebGL contexts, and make room for a new one by dropping the least recently used. */

import { GL } from "./enums";
import type { GlOwner } from "./state";
import { nextTask } from "./waiting";

const opened = new Set<WeakRef<GlOwner>>();
let queue: Promise<unknown> = Promise.resolve();

/**
 * Opens a device so that the others keep their contexts. Openings run a task apart: a device that is destroyed as soon
 * as it arrives has then given up its context before the next is made.
 */
export function openBesideOthers<T extends GlOwner>(open: () => Promise<T>): Promise<T> {
  const result = queue.then(async () => {
    for (const reference of opened) {
      const other = reference.deref();
      if (other?.ledger.alive) markAsUsed(other.gl);
      else opened.delete(reference);
    }
    const device = await open();
    opened.add(new WeakRef(device));
    return device;
  });
  queue = queue.then(nextTask);
  return result;
}

/**
 * WebKit counts lost contexts too until they are collected, and would drop an idle live one before them. A clear counts
 * as use; this one goes to a scrap of a framebuffer, since touching the canvas would blank it.
 */
function markAsUsed(gl: WebGL2RenderingContext): void {
  const framebuffer = gl.createFramebuffer();
  const renderbuffer = gl.createRenderbuffer();
  gl.bindRenderbuffer(GL.RENDERBUFFER, renderbuffer);
  gl.renderbufferStorage(GL.RENDERBUFFER, GL.RGBA8, 1, 1);
  gl.bindFramebuffer(GL.DRAW_FRAMEBUFFER, framebuffer);
  gl.framebufferRenderbuffer(GL.DRAW_FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.RENDERBUFFER, renderbuffer);
  gl.clear(GL.COLOR_BUFFER_BIT);
  gl.deleteFramebuffer(framebuffer);
  gl.deleteRenderbuffer(renderbuffer);
}
