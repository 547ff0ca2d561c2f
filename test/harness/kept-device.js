// Compiling shaders in software is most of what a picture test costs. Chromium compiles a pipeline only once for a
// WebGPU device while an equal one is alive, so a stage leaves its device, with the pipelines, to the page's next stage.

const MAKERS = ["ShaderModule", "RenderPipeline", "RenderPipelineAsync", "ComputePipeline", "ComputePipelineAsync"];

/** For each device that may be kept, what it has compiled. */
const compiled = new WeakMap();
/** What the open stage's device must be like, or null if it must be new. */
let wanted = null;
/** The device that the last stage left: `{ device, kind }`. */
let spare = null;
let isClosing = false;
let isWrapped = false;

/** Lets the next device that is asked for be one that an earlier stage of the same kind has left. Null forbids that. */
export function allowKeptDevice(kind) {
  wanted = kind;
  if (kind === null || isWrapped || !globalThis.GPUDevice) return;
  isWrapped = true;
  wrapDevices();
}

/** Runs a stage's teardown. The device that it would destroy is kept, unless it is lost or a test has patched it. */
export function keepDeviceOf(teardown) {
  isClosing = true;
  try {
    teardown();
  } finally {
    isClosing = false;
  }
}

function wrapDevices() {
  const { requestDevice } = GPUAdapter.prototype;
  GPUAdapter.prototype.requestDevice = async function (descriptor) {
    const kind = wanted;
    if (kind === null) return requestDevice.call(this, descriptor);
    if (spare?.kind === kind && compiled.has(spare.device)) {
      const { device } = spare;
      spare = null;
      return device;
    }
    const device = await requestDevice.call(this, descriptor);
    compiled.set(device, { kind, objects: [] });
    void device.lost.then(() => compiled.delete(device));
    return device;
  };

  const { destroy } = GPUDevice.prototype;
  GPUDevice.prototype.destroy = function () {
    if (isClosing && compiled.has(this) && Object.keys(this).length === 0) {
      if (spare && spare.device !== this) destroy.call(spare.device);
      spare = { device: this, kind: compiled.get(this).kind };
    } else {
      compiled.delete(this);
      destroy.call(this);
    }
  };

  for (const name of MAKERS.map((made) => `create${made}`)) {
    const create = GPUDevice.prototype[name];
    GPUDevice.prototype[name] = function (descriptor) {
      const object = create.call(this, descriptor);
      compiled.get(this)?.objects.push(object);
      return object;
    };
  }
}
