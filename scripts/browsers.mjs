import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

const programs = {
  chromium: {
    setting: "CUTAWAY_CHROMIUM",
    commands: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
    places: [
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
    ],
    packages: ["chromium"],
    download: "chrome",
  },
  firefox: {
    setting: "CUTAWAY_FIREFOX",
    commands: ["firefox-esr", "firefox"],
    places: ["/Applications/Firefox.app/Contents/MacOS/firefox", "C:\\Program Files\\Mozilla Firefox\\firefox.exe"],
    packages: ["firefox-esr", "libgl1-mesa-dri", "libgl1", "libegl1"],
    download: "firefox",
  },
  webkit: {
    setting: "CUTAWAY_WEBKIT",
    commands: ["WebKitWebDriver"],
    packages: ["webkit2gtk-driver", "libgl1-mesa-dri"],
  },
  xvfb: { setting: "CUTAWAY_XVFB", commands: ["Xvfb"], packages: ["xvfb"] },
};

const isRoot = process.getuid?.() === 0;

/** The path of a browser or of Xvfb: from its setting, else from PATH, else from Debian when root, else downloaded. */
export async function findProgram(name) {
  const { setting, commands, places = [], packages, download } = programs[name];
  const chosen = process.env[setting];
  if (chosen && !existsSync(chosen)) throw new Error(`${setting} names ${chosen}, which does not exist`);
  const onPath = commands.flatMap((command) => process.env.PATH.split(delimiter).map((dir) => join(dir, command)));
  const find = () => [...onPath, ...places].find(existsSync);
  const path =
    chosen || find() || (installPackages(packages) && find()) || (download && (await fetchBrowser(download)));
  if (path) return path;
  throw new Error(
    `Found no ${name}, and could not install it. Install it (on Debian: apt-get install ${packages.join(" ")}), ` +
      `or set ${setting} to its path.`,
  );
}

/** Firefox's preferences for WebGPU on any adapter, a software one too. */
export const firefoxWebGpu = { "dom.webgpu.enabled": true, "gfx.webgpu.ignore-blocklist": true };

/** On Linux, Firefox's WebGPU needs a Vulkan driver, and unlike Chromium it brings none. Mesa's lavapipe is one. */
export function installSoftwareVulkan() {
  const folder = "/usr/share/vulkan/icd.d";
  const isThere = () => existsSync(folder) && readdirSync(folder).some((name) => name.startsWith("lvp_icd"));
  if (process.platform !== "linux" || isThere() || (installPackages(["mesa-vulkan-drivers"]) && isThere())) return;
  throw new Error(
    "Found no lavapipe for Firefox's WebGPU, and could not install it. Install it (on Debian: apt-get install " +
      "mesa-vulkan-drivers), or set CUTAWAY_BACKEND=webgl2.",
  );
}

function installPackages(packages) {
  if (!isRoot) return false;
  const options = { stdio: ["ignore", 2, 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  const aptGet = (...args) => spawnSync("apt-get", ["-qq", ...args], options).status === 0;
  return aptGet("update") && aptGet("install", "-y", "--no-install-recommends", ...packages);
}

async function fetchBrowser(browser) {
  const { detectBrowserPlatform, getInstalledBrowsers, install, resolveBuildId } = await import("@puppeteer/browsers");
  const cacheDir = join(homedir(), ".cache/puppeteer");
  try {
    const cached = (await getInstalledBrowsers({ cacheDir })).find((found) => found.browser === browser);
    if (cached) return cached.executablePath;
    const buildId = await resolveBuildId(browser, detectBrowserPlatform(), "stable");
    return (await install({ browser, buildId, cacheDir })).executablePath;
  } catch (error) {
    console.error(`Could not download ${browser}: ${error.message}`);
    return null;
  }
}

const softwareGl = ["--enable-unsafe-swiftshader", "--use-angle=swiftshader"];

/** Chromium's flags for each set of graphics APIs. All but "hardware" render in software, alike on every machine. */
const graphicsFlags = {
  both: [
    ...softwareGl,
    "--enable-unsafe-webgpu",
    "--enable-features=Vulkan",
    "--use-vulkan=swiftshader",
    "--use-webgpu-adapter=swiftshader",
  ],
  webgl2: [...softwareGl, "--disable-features=WebGPU,WebGPUService"],
  none: ["--disable-3d-apis", "--disable-features=WebGPU,WebGPUService"],
  hardware: ["--enable-unsafe-webgpu", "--enable-gpu"],
};

/** Even when headless, each window loads web pages for its address bar, at twice the cost of the window itself. */
const noBrowserPages =
  "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,PreloadTopChromeWebUI";

export async function launchChromium({ graphics = "both", args = [], ...options } = {}) {
  const { launch } = await import("puppeteer-core");
  return launch({
    executablePath: await findProgram("chromium"),
    args: [
      ...graphicsFlags[graphics],
      noBrowserPages,
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
      "--no-first-run",
      "--js-flags=--expose-gc",
      "--enable-precise-memory-info",
      ...(isRoot ? ["--no-sandbox"] : []),
      ...args,
    ],
    ...options,
  });
}
