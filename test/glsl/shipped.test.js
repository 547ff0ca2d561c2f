import glsl from "shaders:glsl";
import { expect, test } from "vitest";

// Adreno 6xx gives the members of a struct 16 bits.
test.each(Object.keys(glsl))("the GLSL of %s has no struct, and nothing below highp", (name) => {
  const stages = Object.values(glsl[name].code);
  expect(stages).not.toEqual([]);
  for (const stage of stages) expect(stage).not.toMatch(/\b(struct|mediump|lowp)\b/);
});
