import { availableParallelism } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { entries, root, specifierOf } from "./scripts/paths.mjs";
import { specialImports } from "./scripts/plugins/sources.mjs";

const browserTests = "test/**/*.browser.test.js";
const packageTests = "test/package/*.test.js";
/** What `npm run test:quick` leaves out of the tests in Node: those that run geometry kernels, fuzzers or other tools. */
const slowTests = [
  "test/loaders/{ifc,step}/**",
  "test/{bench,bin,convert,docs,tooling}/**",
  "test/**/{corpus,mutation}.test.js",
];

const project = (test) => ({
  plugins: [specialImports({ inPlace: true })],
  resolve: {
    alias: Object.entries(entries).map(([name, source]) => ({
      find: new RegExp(`^${specifierOf(name)}$`),
      replacement: join(root, source),
    })),
  },
  // Packages run as Node would run them, also when node_modules is a link to a folder of another name.
  test: { ...test, server: { deps: { external: [/^\/.*node_modules/] } } },
});

const inBrowser = (timeout, ...firstSetups) => ({
  globalSetup: [...firstSetups, "test/harness/global-setup.js"],
  setupFiles: "test/harness/hooks.js",
  testTimeout: timeout,
  hookTimeout: timeout,
});

export default defineConfig(({ mode }) => ({
  test: {
    // Each worker has a browser of its own.
    maxWorkers: Math.min(availableParallelism(), 4),
    projects: [
      project({
        name: "node",
        include: ["test/**/*.test.js"],
        exclude: [browserTests, packageTests, ...(mode === "quick" ? slowTests : [])],
        testTimeout: 60_000,
      }),
      project({ name: "browser", include: [browserTests], ...inBrowser(120_000) }),
      project({ name: "package", include: [packageTests], ...inBrowser(600_000, "test/package/global-setup.js") }),
    ],
  },
}));
