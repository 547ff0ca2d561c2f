// The page's half of the device tests: a device with the test shaders, and short ways to draw with it.

export const SIZE = 16;
const UNIFORMS = [{ type: "uniform" }, { type: "uniform" }];
const POSITIONS = { stride: 12, stepMode: "vertex", attributes: [{ location: 0, format: "float32x3", offset: 0 }] };
const libraries = await (await fetch("/test-shaders.json")).json();

export class Rig {
  errors = [];
  losses = [];
  faults = [];
  positions = POSITIONS;
  RED = [1, 0, 0, 1];
  GREEN = [0, 1, 0, 1];
  BLUE = [0, 0, 1, 1];
  BLACK = [0, 0, 0, 1];

  constructor(context) {
    this.context = context;
    this.canvas = context.canvas;
  }

  async open({ backend = this.context.backend, transparent = false, canvas = this.canvas } = {}) {
    const { openDevice } = await this.context.source("backends/open.ts");
    let onLost;
    this.lost = new Promise((resolve) => (onLost = (reason) => resolve(this.losses.push(reason))));
    const [onError, onFault] = [this.errors, this.faults].map((list) => (text) => list.push(text));
    this.opened = await openDevice(backend, {
      canvas,
      transparent,
      onLost,
      onError,
      ...(backend === "auto" && { onFault }),
    });
    this.device = this.opened.device;
    this.shaders = libraries[this.device.features.shaderLanguage];
    return this;
  }

  /** Another rig, with a canvas of its own. */
  another(options) {
    const canvas = Object.assign(document.createElement("canvas"), { width: SIZE, height: SIZE });
    return new Rig(Object.create(this.context, { canvas: { value: canvas } })).open(options);
  }

  /** Returns the errors so far, which then no longer fail the test. */
  async takeErrors() {
    await this.device.whenIdle();
    return this.errors.splice(0);
  }

  buffer(usage, data) {
    const buffer = this.device.createBuffer({ label: usage, size: data.byteLength, usage: [usage] });
    this.device.writeBuffer(buffer, 0, data);
    return buffer;
  }

  texture(descriptor, data) {
    const defaults = { label: "texture", format: "rgba8unorm", width: SIZE, height: SIZE, renderable: true };
    const texture = this.device.createTexture({ ...defaults, ...descriptor });
    if (data) this.device.writeTexture(texture, this.whole(texture), data);
    return texture;
  }

  whole({ width, height }) {
    return { x: 0, y: 0, width, height };
  }

  uniforms(values, palette = new Array(16).fill(0)) {
    const buffers = [values, palette].map((list) => this.buffer("uniform", new Float32Array(list)));
    return this.device.createBindGroup(UNIFORMS, buffers);
  }

  pipeline(descriptor) {
    return this.device.createRenderPipeline({
      label: "test",
      shader: this.shaders.shapes,
      vertex: "plain",
      fragment: "colored",
      bindGroups: [UNIFORMS],
      vertexBuffers: [POSITIONS],
      targets: ["rgba8unorm"],
      ...descriptor,
    });
  }

  /** Two counter-clockwise triangles in clip space. */
  quad(left = -1, bottom = -1, right = 1, top = 1, z = 0.5) {
    return [left, bottom, z, right, bottom, z, right, top, z, left, bottom, z, right, top, z, left, top, z];
  }

  /** Records a pass. A texture stands for an attachment that is cleared to black and stored. */
  pass(colors, depth, record) {
    const attachment = (color) => ({ load: this.BLACK, store: true, ...(color.texture ? color : { texture: color }) });
    const pass = this.device.beginRenderPass({
      label: "test",
      colors: colors.map(attachment),
      depth: depth ? { load: 1, store: true, ...depth } : undefined,
    });
    record?.(pass);
    pass.end();
  }

  /** Sets all that a draw of the positions needs. */
  use(pass, positions, color, descriptor) {
    pass.setPipeline(this.pipeline(descriptor));
    pass.setBindGroup(0, this.uniforms(color));
    pass.setVertexBuffer(0, this.buffer("vertex", new Float32Array(positions)));
  }

  draw(pass, positions, color, descriptor) {
    this.use(pass, positions, color, descriptor);
    pass.draw(positions.length / 3);
  }

  /** Draws into a new texture and reads it. */
  render(record, depth) {
    const target = this.texture();
    this.pass([target], depth, record);
    return this.read(target);
  }

  async read(texture, region = this.whole(texture)) {
    this.device.submit();
    const bytes = await this.device.readTexture(texture, region);
    return bytes && new ImageData(new Uint8ClampedArray(bytes.buffer), region.width, region.height);
  }

  /** Runs a full-screen entry point over a texture. `entry` is the shader's name and the entry's. */
  show(entry, texture, { probe = [1, 0, 0, 0], sampler, ...binding } = {}) {
    const [shader, fragment] = entry.split(".");
    const layout = [{ type: "texture", sampleType: sampler ? "float" : "unfilterable-float", ...binding }];
    const bindings = [texture];
    if (sampler) {
      layout.push({ type: sampler.compare ? "comparison-sampler" : "sampler" });
      bindings.push(this.device.createSampler({ magFilter: "nearest", minFilter: "nearest", ...sampler }));
    }
    const stages = { shader: this.shaders[shader], vertex: "fullscreen", fragment };
    return this.render((pass) => {
      pass.setPipeline(this.pipeline({ ...stages, bindGroups: [UNIFORMS, layout], vertexBuffers: [] }));
      pass.setBindGroup(0, this.uniforms(probe));
      pass.setBindGroup(1, this.device.createBindGroup(layout, bindings));
      pass.draw(3);
    });
  }

  /** Draws a quad over the top left quarter of the canvas, and reads the canvas. */
  present(color = this.RED, load = this.BLACK) {
    const { device } = this;
    this.pass([{ texture: device.getCanvasTexture(), load }], null, (pass) =>
      this.draw(pass, this.quad(-1, 0, 0, 1), color, { targets: [device.canvasFormat] }),
    );
    device.submit();
    return this.readCanvas();
  }

  /** Draws the right-hand quarters in red, as two of four ranges. */
  drawRanges(format) {
    return this.render((pass) => {
      const quads = [0, 1, 2, 3].flatMap((i) => this.quad((i & 1) - 1, -(i >> 1), i & 1, 1 - (i >> 1)));
      const indices = (format === "uint16" ? Uint16Array : Uint32Array).from({ length: 24 }, (_, i) => i);
      this.use(pass, quads, this.RED);
      pass.setIndexBuffer(this.buffer("index", indices), format);
      pass.drawRanges(new Int32Array([0, 18, 6, 12]), new Int32Array([3, 6, 6, 6]), 1, 2);
    });
  }

  /** Adds (3, 2, 0, 1) twice to multisampled "rgba16float" and, rotated, "r16float". Shows a tenth of each. */
  accumulate() {
    const { samples } = this.device.features;
    const targets = ["rgba16float", "r16float"];
    const colors = targets.map((format) => ({
      texture: this.texture({ format, samples }),
      resolveTarget: this.texture({ format }),
      load: [0, 0, 0, 0],
      store: false,
    }));
    const state = { fragment: "pair", targets, samples, blend: { color: ["one", "one"], alpha: ["one", "one"] } };
    this.pass(colors, null, (pass) => this.draw(pass, [...this.quad(), ...this.quad()], [3, 2, 0, 1], state));
    const options = { probe: [0.1, 0, 0, 0] };
    return Promise.all(colors.map(({ resolveTarget }) => this.show("screen.loaded", resolveTarget, options)));
  }

  /** Returns a list that the names of all later GL calls are added to. */
  spyOnGl() {
    const { gl } = this.device;
    const calls = [];
    for (const name in gl) {
      const method = gl[name];
      if (typeof method === "function") gl[name] = (...parameters) => (calls.push(name), method.apply(gl, parameters));
    }
    return calls;
  }

  readCanvas() {
    return this.context.readCanvas(this.canvas);
  }
}

/** Runs an action with an open rig, and fails if the device reports an error that the action does not take. */
export async function withRig(context, action, argument, { open = true, hide = [] }) {
  const { prototype } = globalThis.WebGL2RenderingContext;
  const { getExtension } = prototype;
  prototype.getExtension = function (name) {
    return hide.includes(name) ? null : getExtension.call(this, name);
  };
  const rig = new Rig(context);
  try {
    if (open) await rig.open();
    const result = await action(rig, argument);
    const errors = rig.device ? await rig.takeErrors() : [];
    if (errors.length > 0) throw new Error(`The device reported:\n${errors.join("\n")}`);
    return result;
  } finally {
    prototype.getExtension = getExtension;
    rig.device?.destroy();
  }
}
