import { atMost, breach, observe, setBytes, textureBytes, wrap } from "./rules.js";

const GL = globalThis.WebGL2RenderingContext ?? {};

/** The minimums of OpenGL ES 3.0, tables 6.28 to 6.35. */
const LEAST = {
  MAX_TEXTURE_SIZE: 2048,
  MAX_CUBE_MAP_TEXTURE_SIZE: 2048,
  MAX_RENDERBUFFER_SIZE: 2048,
  MAX_ARRAY_TEXTURE_LAYERS: 256,
  MAX_SAMPLES: 4,
  MAX_DRAW_BUFFERS: 4,
  MAX_VERTEX_ATTRIBS: 16,
  MAX_VARYING_VECTORS: 15,
  MAX_TEXTURE_IMAGE_UNITS: 16,
  MAX_VERTEX_TEXTURE_IMAGE_UNITS: 16,
  MAX_COMBINED_TEXTURE_IMAGE_UNITS: 32,
  MAX_VERTEX_UNIFORM_BLOCKS: 12,
  MAX_FRAGMENT_UNIFORM_BLOCKS: 12,
  MAX_UNIFORM_BUFFER_BINDINGS: 24,
  MAX_UNIFORM_BLOCK_SIZE: 16384,
};
const leastByEnum = new Map(Object.entries(LEAST).map(([name, value]) => [GL[name], value]));

const FLOAT_FORMATS = [GL.R16F, GL.RG16F, GL.RGBA16F, GL.R32F, GL.RG32F, GL.RGBA32F];
const TEXEL_BYTES = { [GL.R16F]: 2, [GL.RGBA16F]: 8, [GL.RGBA32F]: 16, [GL.RGBA32UI]: 16 };

const sourceOf = new WeakMap();
const stagesOf = new WeakMap();
/** For each context, the object that was last bound to each target. */
const bindingsOf = new WeakMap();
const midFrame = new WeakSet();

/** Runs when a program is first used, by when the answers cost no wait. */
function checkProgram(_, program) {
  const stages = stagesOf.get(program);
  if (!stagesOf.delete(program) || this.isContextLost()) return;
  for (const source of stages) {
    const names = (pattern) => [...source.matchAll(pattern)].map((match) => match[1]);
    const samplers = names(/sampler\w+\s+(\w+)\s*;/g).filter((name) => this.getUniformLocation(program, name));
    atMost(LEAST.MAX_TEXTURE_IMAGE_UNITS, samplers.length, "textures in a stage");
    const blocks = names(/\buniform\s+(\w+)\s*\{/g)
      .map((name) => this.getUniformBlockIndex(program, name))
      .filter((index) => index !== GL.INVALID_INDEX);
    atMost(LEAST.MAX_VERTEX_UNIFORM_BLOCKS, blocks.length, "uniform blocks in a stage");
    for (const index of blocks) {
      const size = this.getActiveUniformBlockParameter(program, index, GL.UNIFORM_BLOCK_DATA_SIZE);
      atMost(LEAST.MAX_UNIFORM_BLOCK_SIZE, size, "bytes in a uniform block");
    }
    atMost(LEAST.MAX_VARYING_VECTORS, names(/\b(flat|smooth)\b[\w\s]*\bout\b/g).length, "varyings");
  }
}

function checkSource(_, shader, source) {
  sourceOf.set(shader, source);
  if (this.getShaderParameter(shader, GL.SHADER_TYPE) !== GL.FRAGMENT_SHADER) return;
  // A struct that only lays out a uniform block is read from memory, at its full width.
  for (const [, name] of source.matchAll(/\bstruct\s+(\w+)/g)) {
    const code = source.replace(/\b(struct|uniform)\s+\w+\s*\{[^}]*\}/g, "");
    if (new RegExp(`\\b${name}\\b`).test(code)) {
      breach("structs", `a fragment shader holds a value of struct ${name}, whose members have 16 bits on Adreno`);
    }
  }
}

function noteStorage(gl, target, format, levels, width, height, depth) {
  atMost(LEAST.MAX_TEXTURE_SIZE, Math.max(width, height), "texels on a side");
  const bytes = textureBytes(TEXEL_BYTES[format] ?? 4, levels, width, height, depth);
  setBytes(bindingsOf.get(gl)?.get(target), bytes, gl);
}

function wrapStorage() {
  for (const kind of ["Buffer", "Texture", "Renderbuffer"]) {
    observe(GL, `bind${kind}`, function (_, target, object) {
      bindingsOf.set(this, (bindingsOf.get(this) ?? new Map()).set(target, object));
    });
    observe(GL, `delete${kind}`, (_, object) => setBytes(object, 0));
  }
  observe(GL, "bufferData", function (_, target, data) {
    setBytes(bindingsOf.get(this)?.get(target), data.byteLength ?? data, this);
  });
  observe(GL, "texStorage2D", function (_, target, levels, format, width, height) {
    noteStorage(this, target, format, levels, width, height, target === GL.TEXTURE_CUBE_MAP ? 6 : 1);
  });
  observe(GL, "texStorage3D", function (_, target, levels, format, width, height, layers) {
    atMost(LEAST.MAX_ARRAY_TEXTURE_LAYERS, layers, "layers");
    noteStorage(this, target, format, levels, width, height, layers);
  });
  observe(GL, "renderbufferStorageMultisample", function (_, target, samples, format, width, height) {
    atMost(LEAST.MAX_SAMPLES, samples, "samples");
    if (FLOAT_FORMATS.includes(format)) breach("float samples", "a float target is multisampled, which is optional");
    noteStorage(this, target, format, 1, width, height, samples);
  });
}

export function wrapWebGl2() {
  wrap(GL, "getParameter", (call, name) => leastByEnum.get(name) ?? call());
  wrap(GL, "getInternalformatParameter", (call, _target, format) =>
    FLOAT_FORMATS.includes(format) ? new Int32Array() : call(),
  );
  wrapStorage();

  observe(GL, "shaderSource", checkSource);
  observe(GL, "attachShader", (_, program, shader) =>
    stagesOf.set(program, [...(stagesOf.get(program) ?? []), sourceOf.get(shader) ?? ""]),
  );
  observe(GL, "useProgram", checkProgram);
  observe(GL, "enableVertexAttribArray", (_, index) => atMost(LEAST.MAX_VERTEX_ATTRIBS, index + 1, "attributes"));
  observe(GL, "activeTexture", (_, unit) =>
    atMost(LEAST.MAX_COMBINED_TEXTURE_IMAGE_UNITS, unit - GL.TEXTURE0 + 1, "texture units"),
  );
  observe(GL, "bindBufferBase", (_, _target, index) =>
    atMost(LEAST.MAX_UNIFORM_BUFFER_BINDINGS, index + 1, "uniform buffers"),
  );
  observe(GL, "drawBuffers", (_, buffers) => {
    atMost(LEAST.MAX_DRAW_BUFFERS, buffers.length, "colour targets");
    if (buffers.length > 1) breach("targets", "a pass has two colour targets, for which Direct3D 11 compiles again");
  });

  // Every pass sets the viewport, and a frame is recorded without a break.
  observe(GL, "viewport", function () {
    if (!midFrame.has(this)) queueMicrotask(() => midFrame.delete(this));
    midFrame.add(this);
  });
  observe(GL, "getError", function () {
    if (midFrame.has(this)) breach("getError", "getError is called in a frame, and waits for the GPU");
  });
}
