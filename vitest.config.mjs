import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { entries, root, specifierOf } from "./scripts/paths.mjs";
import { specialImports } from "./scripts/plugins/sources.mjs";

const browserTests = "test/**/*.browser.test.js";
const packageTests = "test/package/*.test.js";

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

const inBrowser = (groupOrder, timeout) => ({
  globalSetup: "test/harness/global-setup.js",
  setupFiles: "test/harness/hooks.js",
  // Software rendering takes every core as it is.
  fileParallelism: false,
  sequence: { groupOrder },
  testTimeout: timeout,
  hookTimeout: timeout,
});

export default defineConfig({
  test: {
    projects: [
      project({
        name: "node",
        include: ["test/**/*.test.js"],
        exclude: [browserTests, packageTests],
        testTimeout: 60_000,
      }),
      project({ name: "browser", include: [browserTests], ...inBrowser(1, 120_000) }),
      project({ name: "package", include: [packageTests], ...inBrowser(2, 600_000) }),
    ],
  },
});
