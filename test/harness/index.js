import { describe } from "vitest";
import { backends, browserName } from "./settings.js";

export { openPage } from "./pages.js";
export { Picture, difference } from "./picture.js";
export { allowProblem, expectProblem } from "./problems.js";
export { failRequests, requests, serve, serveFolder, urlOf } from "./server.js";
export { backends, browserName } from "./settings.js";
export { openStage, run } from "./stage.js";

/** Declares tests once for each backend that the browser has. */
export function eachBackend(declare) {
  for (const backend of backends) describe(backend, () => void declare(backend));
}

/** Declares tests that need WebGPU, browser flags, touch or the DevTools protocol. */
export function chromiumOnly(declare) {
  describe.runIf(browserName === "chromium")("in Chromium", () => void declare());
}
