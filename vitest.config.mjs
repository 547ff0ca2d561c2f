import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: [{ find: /^cutaway$/, replacement: fileURLToPath(new URL("core/index.ts", import.meta.url)) }] },
  test: { include: ["test/**/*.test.js"] },
});
