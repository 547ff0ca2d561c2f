export const browserName = process.env.CUTAWAY_BROWSER || "chromium";
if (!["chromium", "firefox", "webkit"].includes(browserName)) {
  throw new Error(`CUTAWAY_BROWSER must be chromium, firefox or webkit, not "${browserName}"`);
}

const available = browserName === "webkit" ? ["webgl2"] : ["webgpu", "webgl2"];
const chosen = process.env.CUTAWAY_BACKEND;
if (chosen && !available.includes(chosen)) {
  throw new Error(`CUTAWAY_BACKEND must be ${available.join(" or ")} in ${browserName}, not "${chosen}"`);
}

/** The backends to test on: all that the browser has, unless one is chosen. */
export const backends = chosen ? [chosen] : available;

/** The subjects under test/ that draw with the renderer's passes. They run on the strict device. */
export const PASS_SUITE = ["render", "picking", "lights", "materials"];

/** The subjects that test the making and the loss of devices. Each of their scenes has a new one. */
export const DEVICE_SUITE = ["backends", "reliability", "harness"];
