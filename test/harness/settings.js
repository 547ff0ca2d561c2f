export const browserName = process.env.CUTAWAY_BROWSER || "chromium";
if (!["chromium", "firefox", "webkit"].includes(browserName)) {
  throw new Error(`CUTAWAY_BROWSER must be chromium, firefox or webkit, not "${browserName}"`);
}

/** The backends that the browser has. */
export const backends = browserName === "chromium" ? ["webgpu", "webgl2"] : ["webgl2"];
