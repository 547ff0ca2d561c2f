import ts from "typescript";
import { expect, test } from "vitest";
import { readProgram, rewriteSources } from "../../scripts/shrink/rewrite.mjs";

// Each family's names differ from every other's here, so a value that crosses between two of them is a type error.
test("the sources still type-check with their properties renamed", () => {
  const { texts, shortNames } = rewriteSources();
  expect(Object.keys(shortNames).length).toBeGreaterThan(1000);
  const program = readProgram(texts);
  const host = ts.createCompilerHost(program.getCompilerOptions());
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe("");
});
