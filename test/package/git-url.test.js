import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { root } from "../../scripts/paths.mjs";
import { Application } from "./application.js";

test("a git URL installs the built package", async () => {
  const app = new Application();
  onTestFinished(() => app.remove());
  await app.install("--prefer-offline", `git+${pathToFileURL(root)}`);
  expect(readdirSync(app.path("node_modules/cutaway"), { recursive: true })).toEqual(
    expect.arrayContaining(["dist/cutaway.js", "dist/xeogl.js"]),
  );
  expect(await app.run("node_modules/.bin/cutaway", "--help")).toContain("Usage");
  expect(
    await app.run("node", "--input-type=module", "-e", 'console.log(typeof (await import("cutaway")).Scene)'),
  ).toBe("function\n");
});
