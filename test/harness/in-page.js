// The page's half of stage.js.
import { allowKeptDevice, keepDeviceOf } from "./kept-device.js";
import { setStrict } from "./strict/index.js";

// Tests of modules that are not public run even when the package does not load.
const library = await import("/dist/cutaway.js").catch((error) => error);

let stage;

export function open({ backend, width, height, config, strict, sharesDevice }) {
  close();
  setStrict(strict);
  allowKeptDevice(sharesDevice ? (strict ? "strict" : "plain") : null);
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.style.cssText = `display: block; width: ${width}px; height: ${height}px`;
  document.body.prepend(canvas);

  let scene;
  const context = {
    backend,
    canvas,
    state: {},
    get cutaway() {
      if (library instanceof Error) throw library;
      return library;
    },
    get scene() {
      if (scene) return scene;
      scene = new context.cutaway.Scene({ canvas, backend, ...config });
      scene.on("error", (message) => console.error(String(message)));
      return scene;
    },
    async snap(target = context.scene) {
      await target.whenRendered();
      target.render(true);
      return readCanvas(target.canvas.canvas);
    },
    readCanvas,
    load: (url) => import(url),
    source: (file) => import(`/source/${file}/index.js`),
  };

  stage = {
    context,
    destroy() {
      const gl = scene && !scene.destroyed ? scene.canvas.gl : null;
      const code = gl && !gl.isContextLost() && gl.getError();
      if (code && code !== gl.CONTEXT_LOST_WEBGL) console.error(`GL error 0x${code.toString(16)}`);
      keepDeviceOf(() => scene?.destroy());
      canvas.remove();
    },
  };
}

export function close() {
  const closing = stage;
  stage = undefined;
  closing?.destroy();
}

export async function run(action, argument) {
  return JSON.stringify({ result: await action(stage.context, argument) }, encode);
}

/** A WebGL or WebGPU canvas can be read only in the task that drew it. */
function readCanvas(canvas) {
  const { width, height } = canvas;
  const copy = Object.assign(document.createElement("canvas"), { width, height });
  const context = copy.getContext("2d", { willReadFrequently: true });
  context.drawImage(canvas, 0, 0);
  return context.getImageData(0, 0, width, height);
}

function encode(_key, value) {
  if (value instanceof ImageData) return { $pixels: toBase64(value.data), width: value.width, height: value.height };
  if (ArrayBuffer.isView(value)) return Array.from(value);
  if (value instanceof Error) return { name: value.name, message: value.message };
  return typeof value === "number" && !Number.isFinite(value) ? { $number: String(value) } : value;
}

function toBase64(bytes) {
  let text = "";
  for (let i = 0; i < bytes.length; i += 8192) text += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return btoa(text);
}
