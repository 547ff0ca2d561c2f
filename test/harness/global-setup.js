import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { launch } from "puppeteer-core";
import { findProgram, firefoxWebGpu, installSoftwareVulkan, launchChromium } from "../../scripts/browsers.mjs";
import { root } from "../../scripts/paths.mjs";
import { backends, browserName } from "./settings.js";

/** Runs once, and only when a browser test is in the run. */
export default async function setup(project) {
  const build = () =>
    execFileSync(process.execPath, [join(root, "scripts/build.mjs"), "--bundles"], { stdio: "inherit" });
  build();
  project.onTestsRerun(build);

  // A browser compiles shaders on one thread, and gives focus to one window. So each worker has its own.
  const { config, state } = project.vitest;
  const count = Math.min(config.maxWorkers, Math.max(state.getPaths().length, 1));
  const program = await findProgram(browserName);
  const seats = await Promise.all(Array.from({ length: count }, () => openSeat(program)));
  project.provide(
    "seats",
    seats.map(({ seat }) => seat),
  );
  return () => Promise.all(seats.map(({ close }) => close()));
}

/** Starts what a worker needs: a browser to connect to, or for WebKit the means to start one for each page. */
async function openSeat(program) {
  if (browserName === "chromium") {
    const browser = await launchChromium();
    return { seat: { endpoint: browser.wsEndpoint() }, close: () => browser.close() };
  }
  const { display, close } = await openDisplay();
  if (browserName === "webkit") return { seat: { program, display }, close };
  const hasWebGpu = backends.includes("webgpu");
  if (hasWebGpu) installSoftwareVulkan();
  const browser = await launch({
    browser: "firefox",
    executablePath: program,
    env: { ...process.env, DISPLAY: display },
    extraPrefsFirefox: hasWebGpu ? firefoxWebGpu : {},
  });
  const seat = { endpoint: browser.wsEndpoint() };
  // Firefox takes one session at a time.
  await browser.disconnect();
  return { seat, close: () => (browser.process().kill(), once(browser.process(), "exit").then(close)) };
}

/** Firefox and WebKit get their GL context from an X server, even when headless. */
async function openDisplay() {
  if (process.platform !== "linux" || process.env.DISPLAY) return { display: process.env.DISPLAY, close() {} };
  const args = ["-displayfd", "1", "-screen", "0", "1600x1200x24", "-nolisten", "tcp"];
  const xvfb = spawn(await findProgram("xvfb"), args, { stdio: ["ignore", "pipe", "ignore"] });
  return { display: `:${String(await once(xvfb.stdout, "data")).trim()}`, close: () => void xvfb.kill() };
}
