import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { findProgram, installSoftwareVulkan, launchChromium } from "../../scripts/browsers.mjs";
import { root } from "../../scripts/paths.mjs";
import { backends, browserName } from "./settings.js";

/** Runs once, and only when a browser test is in the run. */
export default async function setup(project) {
  const command = [join(root, "scripts/build.mjs"), "--bundles"];
  const build = () => execFileSync(process.execPath, command, { stdio: "inherit" });
  build();
  project.onTestsRerun(build);

  if (browserName === "chromium") {
    const browser = await launchChromium();
    project.provide("endpoint", browser.wsEndpoint());
    return () => browser.close();
  }

  project.provide("program", await findProgram(browserName));
  if (backends.includes("webgpu")) installSoftwareVulkan();
  if (process.platform !== "linux" || process.env.DISPLAY) return undefined;
  // Firefox and WebKit get their GL context from an X server, even when headless.
  const xvfb = spawn(
    await findProgram("xvfb"),
    ["-displayfd", "1", "-screen", "0", "1600x1200x24", "-nolisten", "tcp"],
    {
      stdio: ["ignore", "pipe", "ignore"],
    },
  );
  project.provide("display", `:${String(await once(xvfb.stdout, "data")).trim()}`);
  return () => void xvfb.kill();
}
