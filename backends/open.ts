import type { Backend, Device, DeviceOptions, Shader } from "./device";
import { messageOf } from "./errors";

export interface OpenedDevice {
  device: Device;
  /** The built-in shaders in the device's language, by file name. */
  shaders: Record<string, Shader>;
  /** Why "auto" did not end on WebGPU. */
  fallbackReason: string | null;
}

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
      return { ...(await openWebGpu(options)), fallbackReason };
    } catch (cause) {
      fallbackReason = messageOf(cause);
      if (choice === "webgpu") {
        throw new Error(`WebGPU is not available: ${fallbackReason}. Backend "auto" falls back to WebGL2.`, { cause });
      }
    }
  }
  try {
    const [adapter, { default: shaders }] = await Promise.all([import("./webgl2/webgl2"), import("shaders:glsl")]);
    return { device: await adapter.createDevice(options), shaders, fallbackReason };
  } catch (cause) {
    const summary = fallbackReason
      ? `Neither WebGPU nor WebGL2 is available. WebGPU: ${fallbackReason}. WebGL2`
      : "WebGL2 is not available";
    throw new Error(`${summary}: ${messageOf(cause)}.`, { cause });
  }
}

/** A device has the default limits unless it asks for more. Only sizes are raised: shaders keep to the defaults. */
function describeDevice({ limits, features }: GPUAdapter): GPUDeviceDescriptor {
  const { maxTextureDimension2D, maxBufferSize, maxStorageBufferBindingSize } = limits;
  return {
    requiredLimits: { maxTextureDimension2D, maxBufferSize, maxStorageBufferBindingSize },
    requiredFeatures: features.has("timestamp-query") ? ["timestamp-query"] : [],
  };
}

async function openWebGpu(options: DeviceOptions): Promise<Omit<OpenedDevice, "fallbackReason">> {
  if (!globalThis.navigator?.gpu) {
    const insecure = globalThis.isSecureContext === false;
    throw new Error(`there is no navigator.gpu${insecure ? ", which needs HTTPS or localhost" : ""}`);
  }
  const gpuAdapter = await navigator.gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!gpuAdapter) throw new Error("the browser offers no adapter");
  const gpu = await gpuAdapter.requestDevice(describeDevice(gpuAdapter)).catch((cause: unknown) => {
    throw new Error(`requestDevice failed (${messageOf(cause)})`, { cause });
  });
  try {
    const [adapter, { default: shaders }] = await Promise.all([import("./webgpu/webgpu"), import("shaders:wgsl")]);
    return { device: new adapter.WebGpuDevice(gpu, options, shaders.mipmap), shaders };
  } catch (error) {
    gpu.destroy();
    throw error;
  }
}
