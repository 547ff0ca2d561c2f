import layouts from "shaders:layouts";
import { expect, test } from "vitest";
import { packUniforms } from "../../core/render/uniforms";

const floatsAt = (bytes, offset, count) => [...new Float32Array(bytes.buffer, offset, count)];

test("pads a matrix's columns, and ends with the last element that is given", () => {
  const { facing, clips, cell } = layouts.View.members;
  const bytes = packUniforms("View", { facing: [1, 2, 3, 4, 5, 6, 7, 8, 9], cell: [-1, 0, 1], clips: [1, 0, 0, 5] });
  expect(floatsAt(bytes, facing.offset, 12)).toEqual([1, 2, 3, 0, 4, 5, 6, 0, 7, 8, 9, 0]);
  expect([...new Int32Array(bytes.buffer, cell.offset, 3)]).toEqual([-1, 0, 1]);
  expect(bytes.length).toBe(clips.offset + 16);
});

test("lays out arrays of structs, and leaves nothing of an earlier call", () => {
  const { offset, stride, members } = layouts.Lighting.members.lights;
  packUniforms("Lighting", { lights: [{ color: [9, 9, 9] }] });
  const bytes = packUniforms("Lighting", { lights: [{}, { color: [1, 2, 3] }] });
  expect(floatsAt(bytes, offset + members.color.offset, 3)).toEqual([0, 0, 0]);
  expect(floatsAt(bytes, offset + stride + members.color.offset, 3)).toEqual([1, 2, 3]);
});

test("refuses a name that the WGSL does not have", () => {
  expect(() => packUniforms("View", { exposures: 1 })).toThrow("no member called exposures");
  expect(() => packUniforms("Vue", {})).toThrow("Vue");
});
