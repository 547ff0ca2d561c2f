import { breach, observe, setBytes, textureBytes, wrap } from "./rules.js";

const TEXEL_BYTES = { r16float: 2, rgba16float: 8, rgba32float: 16, rgba32uint: 16 };

const declarationsOf = new WeakMap();
const textureOfView = new WeakMap();
const indirectBuffersOf = new WeakMap();

/** A module's declarations by name. It shares no code with the adapter that it checks. */
function declarations(wgsl) {
  const byName = new Map();
  let [text, depth] = ["", 0];
  for (const piece of wgsl.replace(/\/\/.*|\/\*[^]*?\*\//g, "").split(/(?<=[;{}])/)) {
    text += piece;
    depth += { "{": 1, "}": -1 }[piece.at(-1)] ?? 0;
    if (depth > 0) continue;
    byName.set(/\b(?:fn|struct|alias|override|const|var\s*<[^>]*>|var)\s*(\w+)/.exec(text)?.[1], text);
    text = "";
  }
  return byName;
}

/** The names that a stage's entry point mentions, directly or through others. */
function namesIn({ module, entryPoint }) {
  const names = new Set([entryPoint]);
  for (const name of names) {
    const text = declarationsOf.get(module)?.get(name);
    for (const word of text?.match(/(?<![.\w])\w+/g) ?? []) names.add(word);
  }
  return names;
}

function checkLabel(descriptor, what) {
  if (!descriptor?.label) breach("labels", `a ${what} has no label`);
}

function checkPipeline(_, descriptor) {
  const { label, vertex, fragment, compute, depthStencil } = descriptor;
  checkLabel(descriptor, "pipeline");
  for (const stage of [vertex, fragment, compute]) {
    if (!declarationsOf.has(stage?.module)) continue;
    const names = namesIn(stage);
    const unused = Object.keys(stage.constants ?? {}).filter((name) => !names.has(name));
    if (unused.length > 0) breach("constants", `${stage.entryPoint} is given ${unused}, and Safari would draw nothing`);
  }
  if (depthStencil?.depthCompare?.endsWith("equal") && declarationsOf.has(vertex.module)) {
    const texts = [...namesIn(vertex)].map((name) => declarationsOf.get(vertex.module).get(name));
    if (!texts.some((text) => text?.includes("@invariant"))) {
      breach(
        "invariant",
        `"${label}" passes at equal depth, and the position of ${vertex.entryPoint} is not @invariant`,
      );
    }
  }
}

function checkRenderPass(_, descriptor) {
  const { label, colorAttachments, depthStencilAttachment: depth } = descriptor;
  checkLabel(descriptor, "render pass");
  const reloads = (view, loadOp) => loadOp === "load" && textureOfView.get(view)?.sampleCount > 1;
  if (colorAttachments.some(({ view, loadOp }) => reloads(view, loadOp)) || reloads(depth?.view, depth?.depthLoadOp)) {
    breach("reload", `"${label}" loads a multisampled target, the costly step on a tile-based GPU`);
  }
}

function checkIndirect(_, buffer) {
  const used = indirectBuffersOf.get(this) ?? new Set();
  if (used.has(buffer)) breach("indirect", `"${this.label}" draws twice from "${buffer.label}", which can hang Safari`);
  indirectBuffersOf.set(this, used.add(buffer));
}

export function wrapWebGpu() {
  const { GPUAdapter, GPUBuffer, GPUCommandEncoder, GPUDevice, GPURenderPassEncoder, GPUTexture } = globalThis;
  // The browser itself then enforces the default limits, which are the least that an adapter has.
  wrap(GPUAdapter, "requestDevice", (call, descriptor) => call({ ...descriptor, requiredLimits: {} }));

  observe(GPUDevice, "createShaderModule", (module, { code }) => declarationsOf.set(module, declarations(code)));
  for (const kind of ["Render", "Compute"]) {
    for (const suffix of ["", "Async"]) observe(GPUDevice, `create${kind}Pipeline${suffix}`, checkPipeline);
  }

  observe(GPUTexture, "createView", function (view) {
    textureOfView.set(view, this);
  });
  observe(GPUCommandEncoder, "beginRenderPass", checkRenderPass);
  observe(GPUCommandEncoder, "beginComputePass", (_, descriptor) => checkLabel(descriptor, "compute pass"));
  for (const name of ["drawIndirect", "drawIndexedIndirect"]) observe(GPURenderPassEncoder, name, checkIndirect);

  observe(GPUDevice, "createBuffer", function (buffer) {
    setBytes(buffer, buffer.size, this);
  });
  observe(GPUDevice, "createTexture", function (texture) {
    const { format, mipLevelCount, width, height, depthOrArrayLayers: layers, sampleCount } = texture;
    setBytes(texture, textureBytes(TEXEL_BYTES[format] ?? 4, mipLevelCount, width, height, layers, sampleCount), this);
  });
  for (const type of [GPUBuffer, GPUTexture]) {
    observe(type, "destroy", function () {
      setBytes(this, 0);
    });
  }
}
