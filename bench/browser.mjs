import { cpus } from "node:os";
import { launchChromium } from "../scripts/browsers.mjs";

/**
 * Opens trial.html in a browser of its own, so that no entrant shares a heap, a shader cache or a GPU process.
 * A call fails on any error that the page does not catch.
 */
export async function openTrialPage(origin, { width, height }, { gpu, timeout }) {
  const browser = await launchChromium({
    graphics: gpu ? "hardware" : "both",
    headless: !gpu,
    defaultViewport: { width, height },
    protocolTimeout: timeout * 1000,
    // A slow peer's frame can outlast the watchdog's patience.
    args: ["--disable-gpu-watchdog"],
  });
  const [page] = await browser.pages();
  page.on("console", (message) => message.type() === "error" && console.error(message.text()));
  const failure = new Promise((_resolve, reject) => page.on("pageerror", reject).on("error", reject));
  // One that comes between two calls fails the second.
  failure.catch(() => {});
  await page.goto(`${origin}/trial.html`);
  return {
    page,
    call: (...args) => Promise.race([failure, page.evaluate((given) => window.callTrial(...given), args)]),
    close: () => browser.close(),
  };
}

export async function probeHardware(openPage) {
  const probe = await openPage();
  return { ...(await probe.call("describeHardware").finally(probe.close)), processor: cpus()[0]?.model };
}

export function describeRun({ width, height }, { browser, cores, processor, webgl2, webgpu }) {
  const version = /Chrome\/(\d+)/.exec(browser)?.[1];
  return `${width}x${height}, Chromium ${version}, ${cores} cores of ${processor}. WebGPU: ${webgpu}. WebGL2: ${webgl2}.`;
}
