// A worker runs many test files, so that it starts, and loads packages, only once. Each file still has its own copy of
// the project's modules, and the globals as they were.
import { afterAll, vi } from "vitest";

afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
  vi.resetModules();
});
