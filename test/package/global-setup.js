import { readdirSync } from "node:fs";
import { root } from "../../scripts/paths.mjs";
import { Application } from "./application.js";

/** Builds and packs the package, once for all test files. */
export default async function setup(project) {
  const packer = new Application();
  await packer.run("npm", "pack", root);
  project.provide("tarball", packer.path(readdirSync(packer.folder).find((name) => name.endsWith(".tgz"))));
  return () => packer.remove();
}
