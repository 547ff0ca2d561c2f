/** How a peer is waited for and counted: through its WebGL context, so the same way for all. */
export function probeGl(gl) {
  const samples = gl.getParameter(gl.SAMPLES);
  if (samples !== 4) throw new Error(`The canvas has ${samples} samples a pixel, not 4`);
  const pixel = new Uint8Array(4);
  return {
    // Chromium's `finish` returns before the GPU has.
    whenIdle: () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel),
    count: (render) => countDraws(gl, render),
  };
}

function countDraws(gl, render) {
  const counters = { drawCalls: 0, triangles: 0, passes: 0 };
  let target;
  const sum = (counts, start, length) => counts.slice(start, start + length).reduce((a, b) => a + b, 0);
  const calls = [
    [gl, "drawArrays", (_first, count) => count],
    [gl, "drawElements", (count) => count],
    [gl, "drawArraysInstanced", (_first, count, instances) => count * instances],
    [gl, "drawElementsInstanced", (count, _type, _offset, instances) => count * instances],
    [
      gl.getExtension("WEBGL_multi_draw"),
      "multiDrawElementsWEBGL",
      (counts, start, _type, _offsets, _offsetsStart, length) => sum(counts, start, length),
    ],
  ].filter(([owner, name]) => owner?.[name]);

  for (const [owner, name, verticesOf] of calls) {
    const draw = owner[name];
    owner[name] = (mode, ...args) => {
      // WebGL has no passes, so a run of draws to one framebuffer counts as one.
      const bound = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING);
      if (bound !== target) counters.passes++;
      target = bound;
      counters.drawCalls++;
      if (mode === gl.TRIANGLES) counters.triangles += verticesOf(...args) / 3;
      draw.call(owner, mode, ...args);
    };
  }
  render();
  for (const [owner, name] of calls) delete owner[name];
  return counters;
}
