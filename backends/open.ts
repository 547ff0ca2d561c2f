import type { Backend, Device, DeviceOptions, Shader } from "./device";
import { messageOf } from "./errors";
import { selfTest } from "./self-test";

export interface OpenedDevice {
  device: Device;
  /** The built-in shaders in the device's language, by file name. */
  shaders: Record<string, Shader>;
  /** Why "auto" did not end on WebGPU. */
  fallbackReason: string | null;
}

type Opened = Omit<OpenedDevice, "fallbackReason">;

const ADVICE = "Try the other backend or a newer driver; `cutaway doctor` tells what works on this device.";

/** The backends that have passed the self-test in this page. Later devices are spared it. */
const proven = new Set<Backend>();

/**
 * Opens a device on a canvas, and loads only the adapter and the shaders that it needs. A canvas can be opened again
 * after a loss or `destroy`, but keeps its first kind of context for good: to change backend, replace the element.
 */
export async function openDevice(choice: "auto" | Backend, options: DeviceOptions): Promise<OpenedDevice> {
  if (!["auto", "webgpu", "webgl2"].includes(choice)) {
    throw new Error(`Unknown backend "${choice}"; use "auto", "webgpu" or "webgl2"`);
  }
  let fallbackReason: string | null = null;
  if (choice !== "webgl2") {
    try {
      return { ...(await openWebGpu(options, choice === "auto")), fallbackReason };
    } catch (cause) {
      fallbackReason = messageOf(cause);
      if (choice === "webgpu") {
        throw new Error(`WebGPU is not available: ${fallbackReason}. Backend "auto" falls back to WebGL2.`, { cause });
      }
    }
  }
  try {
    const [adapter, { default: shaders }] = await Promise.all([import("./webgl2/webgl2"), import("shaders:glsl")]);
    const device = await openTested(options, shaders, false, adapter.createDevice);
    return { device, shaders, fallbackReason };
  } catch (cause) {
    const summary = fallbackReason
      ? `Neither WebGPU nor WebGL2 is available. WebGPU: ${fallbackReason}. WebGL2`
      : "WebGL2 is not available";
    throw new Error(`${summary}: ${messageOf(cause)}.`, { cause });
  }
}

/**
 * Makes a device and has it draw the self-test. One that fails is refused if there is a backend to fall back to, and
 * otherwise comes with an error, since it may yet draw something.
 */
async function openTested<Made extends Device>(
  options: DeviceOptions,
  shaders: Opened["shaders"],
  canFallBack: boolean,
  create: (options: DeviceOptions) => Made | Promise<Made>,
): Promise<Made> {
  // Until the caller has the device, it could make nothing of its news.
  let isHandedOver = false;
  const errors: string[] = [];
  let loss: string | undefined;
  const device = await create({
    ...options,
    onError: (message) => (isHandedOver ? options.onError(message) : errors.push(message)),
    onLost: (reason) => (isHandedOver ? options.onLost(reason) : (loss = reason)),
    onFault: options.onFault && ((reason) => isHandedOver && options.onFault?.(reason)),
  });
  const wrong = proven.has(device.backend) ? null : await selfTest(device, shaders["self-test"]);
  const failure = wrong && [wrong, loss, errors[0]].filter(Boolean).join("; ");
  if (failure && canFallBack) {
    device.destroy();
    throw new Error(failure);
  }
  if (!failure) proven.add(device.backend);
  if (loss !== undefined) setTimeout(options.onLost, 0, loss);
  else if (failure) options.onError(`The picture may be wrong or blank on ${device.backend}: ${failure}. ${ADVICE}`);
  const totals = { drawCalls: 0, renderPasses: 0, uploadedBytes: 0, submits: 0, pipelines: 0 };
  Object.assign(device.counters, totals);
  isHandedOver = true;
  return device;
}

/** A device has the default limits unless it asks for more. Only sizes are raised: shaders keep to the defaults. */
function describeDevice({ limits, features }: GPUAdapter): GPUDeviceDescriptor {
  const { maxTextureDimension2D, maxBufferSize, maxStorageBufferBindingSize } = limits;
  return {
    requiredLimits: { maxTextureDimension2D, maxBufferSize, maxStorageBufferBindingSize },
    requiredFeatures: features.has("timestamp-query") ? ["timestamp-query"] : [],
  };
}

async function openWebGpu(options: DeviceOptions, canFallBack: boolean): Promise<Opened> {
  if (!globalThis.navigator?.gpu) {
    const insecure = globalThis.isSecureContext === false;
    throw new Error(`there is no navigator.gpu${insecure ? ", which needs HTTPS or localhost" : ""}`);
  }
  const gpuAdapter = await navigator.gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!gpuAdapter) throw new Error("the browser offers no adapter");
  const gpu = await gpuAdapter.requestDevice(describeDevice(gpuAdapter)).catch((cause: unknown) => {
    throw new Error(`requestDevice failed (${messageOf(cause)})`, { cause });
  });
  let device;
  try {
    const [adapter, { default: shaders }] = await Promise.all([import("./webgpu/webgpu"), import("shaders:wgsl")]);
    device = await openTested(
      options,
      shaders,
      canFallBack,
      (own) => new adapter.WebGpuDevice(gpu, own, shaders.mipmap),
    );
    // Last, so that a device that fails leaves the canvas free for WebGL2.
    device.claimCanvas();
    return { device, shaders };
  } catch (error) {
    device?.destroy();
    gpu.destroy();
    throw error;
  }
}
