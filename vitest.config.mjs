import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { entries, root, specifierOf } from "./scripts/paths.mjs";
import { specialImports } from "./scripts/plugins/sources.mjs";

const browserTests = "test/**/*.browser.test.js";

const project = (test) => ({
  plugins: specialImports({ inPlace: true }),
  resolve: {
    alias: Object.entries(entries).map(([name, source]) => ({
      find: new RegExp(`^${specifierOf(name)}$`),
      replacement: join(root, source),
    })),
  },
  test: { ...test, server: { deps: { external: [/^\/.*node_modules/] } } },
});

export default defineConfig({
  test: {
    projects: [
      project({ name: "node", include: ["test/**/*.test.js"], exclude: [browserTests], testTimeout: 60_000 }),
      project({
        name: "browser",
        include: [browserTests],
        globalSetup: "test/harness/global-setup.js",
        setupFiles: "test/harness/hooks.js",
        // Software rendering takes every core as it is.
        fileParallelism: false,
        sequence: { groupOrder: 1 },
        testTimeout: 120_000,
        hookTimeout: 120_000,
      }),
    ],
  },
});
