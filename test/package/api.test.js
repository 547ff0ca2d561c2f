import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { entries, root, specifierOf } from "../../scripts/paths.mjs";
import { promisesOf } from "./api-promises.js";
import { reportApi } from "./api-report.js";
import { withPackage } from "./installed.js";

const specifiers = Object.keys(entries).map(specifierOf);
const released = readFileSync(new URL("api-released.txt", import.meta.url), "utf8");
const app = withPackage();
let api;

beforeAll(() => {
  const installed = app.path("node_modules/cutaway");
  const { exports } = JSON.parse(readFileSync(join(installed, "package.json")));
  const typesOf = (specifier) => join(installed, exports[specifier.replace("cutaway", ".")].types);
  api = reportApi(Object.fromEntries(specifiers.map((specifier) => [specifier, typesOf(specifier)])));
});

function lostBy(report) {
  const kept = promisesOf(report);
  return [...promisesOf(released)].filter((promise) => !kept.has(promise));
}

test("the API is that of api.txt; after a deliberate change, run npm run test:package -- -u", async () => {
  await expect(api.report).toMatchFileSnapshot("api.txt");
});

test("the API has all that api-released.txt has", () => {
  expect(lostBy(api.report)).toEqual([]);
});

test.each([
  ["cutaway: Clip\n", "", "cutaway: Clip"],
  [/^ +walking: .*\n/gm, "", "cutaway: CameraControl.walking"],
  ["    walking: ", "    readonly walking: ", "cutaway: CameraControl.walking can be set"],
  [/(function loadModel\(.*options)\?/, "$1", "cutaway: loadModel takes 2 arguments"],
  [/(type Backend = .*)"webgl2"/, '$1"gl"', 'cutaway: Backend admits "webgl2"'],
  [/(class Mesh\b.*) extends .* \{/, "$1 {", "cutaway: Mesh.destroy"],
])("it would be a loss to change %s", (before, after, promise) => {
  expect(lostBy(released.replace(before, after))).toContain(promise);
});

test("every type in a public signature is exported", () => {
  expect(api.unexported).toEqual([]);
});

test.each(["nodenext", "preserve"])(
  "the package type-checks in a strict project whose module is %s",
  async (module) => {
    const compilerOptions = { module, target: "es2022", strict: true, noEmit: true, types: [] };
    app.write({
      "tsconfig.json": JSON.stringify({ compilerOptions, files: ["typed.ts"] }),
      "typed.ts": `
        import { Light, Mesh, type Model, Scene, loadModel } from "cutaway";
        ${specifiers.map((specifier, i) => `export * as entry${i} from "${specifier}";`).join("")}
        const scene = new Scene({ backend: "webgl2" });
        export const model: Model = await loadModel(scene, "pump.glb");
        // @ts-expect-error
        new Mesh(scene, { visible: "yes" });
      // @ts-expect-error: it is exported as a type only
      console.log(model instanceof Light);`,
    });
    expect(await app.run("node", join(root, "node_modules/typescript/bin/tsc"))).toBe("");
  },
);
