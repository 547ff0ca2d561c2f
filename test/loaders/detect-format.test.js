import { execFileSync } from "node:child_process";
import { loadModel, modelFormats } from "cutaway";
import { expect, test } from "vitest";
import { formatOfContent } from "../../core/loaders/detect-format";
import { schemaOf } from "../../core/loaders/formats";

const header = (lines) => `ISO-10303-21;\nHEADER;\n${lines}\nENDSEC;\nDATA;\n`;

test.each([
  [header("FILE_SCHEMA(('IFC4X3_TC1'));"), "IFC4X3_TC1"],
  [header("FILE_SCHEMA(\n/* schema_identifiers */ ('IFC4'));"), "IFC4"],
  [header("file_schema /* it's */ ( ( 'ifc2x3' ) );"), "IFC2X3"],
  [header("/* FILE_SCHEMA(('IFC4')) */ FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));"), "AUTOMOTIVE_DESIGN"],
  [header("FILE_DESCRIPTION(('FILE_SCHEMA((''AP203''))','a/*b'));FILE_SCHEMA(('IFC4'));"), "IFC4"],
  [header("FILE_NAME('O'Brien');FILE_SCHEMA(('IFC4'));"), "IFC4"],
  [`/* exported */\n${header("FILE_SCHEMA(('IFC4'));")}`, "IFC4"],
  ["FILE_SCHEMA(('IFC4'));", undefined],
])("the schema of %j is %s", (text, schema) => {
  expect(schemaOf(text)).toBe(schema);
  expect(formatOfContent(new TextEncoder().encode(text)) === "IFC").toBe(schema?.startsWith("IFC") ?? false);
});

test("the command's help names every format", () => {
  const help = execFileSync(process.execPath, ["bin/cutaway.js", "--help"], { encoding: "utf8" });
  for (const { name } of modelFormats) expect(help).toContain(name);
});

test("loadModel without a scene says so", async () => {
  await expect(loadModel("pump.glb")).rejects.toThrow(/needs a Scene first, not "pump.glb"/);
  await expect(loadModel(undefined, "pump.glb")).rejects.toThrow(/needs a Scene first, not undefined/);
});
