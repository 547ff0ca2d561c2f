import type { BindGroupLayout, Buffer, BufferUsage, Device, Pipeline, Resource, Shader, Texture } from "./device";
import { messageOf } from "./errors";

const LAYOUT: BindGroupLayout = [{ type: "uniform" }, { type: "texture", sampleType: "uint", visibility: "vertex" }];
const AREA = { x: 0, y: 0, width: 4, height: 1 };
const label = "self-test";

/** Column, depth and red. The first is skipped, and the last lies behind the second. */
const INSTANCES = [
  [3, 128, 255],
  [0, 200, 255],
  [1, 100, 128],
  [0, 100, 32],
];
const [GREEN, BLUE] = [64, 192];
const BACKGROUND = [0, 0, 0, 255];
const EXPECTED = [[255, GREEN, BLUE, 255], [128, GREEN, BLUE, 255], BACKGROUND, BACKGROUND].flat();

/** Draws four pixels the way that frames are drawn. Resolves to what is wrong with them, or to null. */
export async function selfTest(device: Device, shader: Shader): Promise<string | null> {
  const made: Resource[] = [];
  const own = <T extends Resource>(resource: T): T => (made.push(resource), resource);
  try {
    const pipeline = own(createPipeline(device, shader));
    await pipeline.prepare();
    const pixels = await device.readTexture(draw(device, pipeline, own), AREA);
    if (!pixels) return "the start-up self-test could not read its pixels";
    if (EXPECTED.every((value, i) => Math.abs(pixels[i] - value) <= 2)) return null;
    return `the start-up self-test drew [${pixels.join()}] in place of [${EXPECTED.join()}]`;
  } catch (error) {
    return `the start-up self-test failed: ${messageOf(error)}`;
  } finally {
    for (const resource of made) resource.destroy();
  }
}

function createPipeline(device: Device, shader: Shader): Pipeline {
  return device.createRenderPipeline({
    label,
    shader,
    vertex: "vertex",
    fragment: "fragment",
    constants: { COLUMNS: AREA.width, GREEN: GREEN / 255 },
    bindGroups: [LAYOUT],
    vertexBuffers: [
      { stride: 8, stepMode: "vertex", attributes: [{ location: 0, format: "float32x2", offset: 0 }] },
      { stride: 4, stepMode: "instance", attributes: [{ location: 1, format: "uint32", offset: 0 }] },
    ],
    cullMode: "back",
    targets: ["rgba8unorm"],
    depth: { compare: "greater", write: true },
    samples: device.features.samples,
  });
}

function draw(device: Device, pipeline: Pipeline, own: <T extends Resource>(resource: T) => T): Texture {
  const { samples } = device.features;
  const bufferOf = (usage: BufferUsage, data: ArrayBufferView): Buffer => {
    const buffer = own(device.createBuffer({ label, size: data.byteLength, usage: [usage] }));
    device.writeBuffer(buffer, 0, data);
    return buffer;
  };
  const textureOf = (format: Texture["format"], count = 1): Texture =>
    own(device.createTexture({ ...AREA, label, format, samples: count, renderable: format !== "rgba32uint" }));

  const table = textureOf("rgba32uint");
  device.writeTexture(table, AREA, new Uint32Array(INSTANCES.flatMap(([x, depth, red]) => [x, depth, red << 24, 0])));
  const tint = bufferOf("uniform", Float32Array.of(0, 0, BLUE / 255, 0));
  const corners = bufferOf("vertex", Float32Array.of(0, 0, 1, 0, 1, 1, 0, 1));
  const rows = bufferOf("vertex", Uint32Array.from(INSTANCES.keys()));
  const indices = bufferOf("index", Uint16Array.of(0, 1, 2, 0, 2, 3));

  const result = textureOf("rgba8unorm");
  const color =
    samples > 1 ? { texture: textureOf("rgba8unorm", samples), resolveTarget: result } : { texture: result };
  const pass = device.beginRenderPass({
    label,
    colors: [{ ...color, load: [0, 0, 0, 1], store: samples === 1 }],
    depth: { texture: textureOf("depth32float", samples), load: 0, store: false },
  });
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup(LAYOUT, [tint, table]));
  pass.setVertexBuffer(0, corners);
  pass.setVertexBuffer(1, rows);
  pass.setIndexBuffer(indices, "uint16");
  pass.drawIndexed(6, 0, INSTANCES.length - 1, 1);
  pass.end();
  device.submit();
  return result;
}
