/** Prints how far Cutaway's and three.js's materials are from the Khronos sample renderer's. Needs a build. */
import { readFile, writeFile } from "node:fs/promises";
import { builtinModules } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { findInFolders, listen, sendFile } from "../../bin/http.js";
import { launchChromium } from "../../scripts/browsers.mjs";
import { dist, root } from "../../scripts/paths.mjs";
import { MATERIALS, environment, gltfOf } from "./scene.mjs";

/** How many levels more than three.js's an error may be. */
const MARGIN = 1;

const output = join(root, ".cache/bench/materials");

/** The sample renderer has no setting for these sizes, which take a software GPU many minutes. It keeps its five levels. */
const SMALLER_TABLES = { textureSize: 64, lowestMipLevel: 2, lutResolution: 64 };

const smallerTables = {
  name: "smaller tables",
  setup(bundler) {
    bundler.onLoad({ filter: /gltf-viewer\.module\.js$/ }, async ({ path }) => {
      const setting = new RegExp(`this\\.(${Object.keys(SMALLER_TABLES).join("|")}) = \\d+;`, "g");
      const source = await readFile(path, "utf8");
      return { contents: source.replace(setting, (_, name) => `this.${name} = ${SMALLER_TABLES[name]};`) };
    });
  },
};

await build({
  entryPoints: [join(root, "bench/materials/page.js")],
  outdir: output,
  bundle: true,
  format: "esm",
  alias: { cutaway: "/dist/cutaway.js" },
  external: ["/dist/*", ...builtinModules],
  plugins: [smallerTables],
  logLevel: "error",
});

const folders = {
  "/dist/": dist,
  "/libs/": join(root, "bench/node_modules/@khronosgroup/gltf-viewer/dist/libs"),
  "/": output,
};
const server = await listen(0, async (path, response) => {
  if (path === "/")
    return response.setHeader("Content-Type", "text/html").end("<!doctype html><link rel=icon href=data:,><body>");
  if (path === "/environment.hdr") return response.end(environment());
  const material = MATERIALS[/^\/+(\w+)\.gltf$/.exec(path)?.[1]];
  if (material) return response.end(JSON.stringify(gltfOf(material)));
  return sendFile(response, await findInFolders(folders, path));
});

const browser = await launchChromium({ protocolTimeout: 900_000, args: ["--disable-gpu-watchdog"] });
try {
  const page = await browser.newPage();
  page.on("console", (message) => message.type() === "error" && console.error(message.text()));
  page.on("pageerror", (error) => {
    console.error(error);
    process.exitCode = 1;
  });
  await page.goto(server.origin);
  const { errors, sheet } = await page.evaluate(
    async (url, names) => (await import(url)).compare(names),
    "/page.js",
    Object.keys(MATERIALS),
  );
  await writeFile(join(output, "sheet.png"), Buffer.from(sheet.split(",")[1], "base64"));
  console.table(errors);
  console.log(`Mean errors in levels of 255. The pictures are in ${join(output, "sheet.png")}`);
  for (const [material, row] of Object.entries(errors)) {
    if (Math.max(...Object.values(row)) <= row["three.js"] + MARGIN) continue;
    console.error(`${material}: more than ${MARGIN} level above three.js's error`);
    process.exitCode = 1;
  }
} finally {
  await browser.close();
  server.close();
}
