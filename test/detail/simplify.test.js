import { buildCylinderGeometry, buildSphereGeometry } from "cutaway";
import { beforeAll, expect, test } from "vitest";
import { simplifierReady, simplify } from "../../core/detail/simplify";

beforeAll(() => simplifierReady);

function meshOf({ positions, normals, indices }, uv = null) {
  return {
    positions: Float32Array.from(positions),
    normals: Float32Array.from(normals),
    indices: Uint32Array.from(indices),
    painted: uv ? [Float32Array.from(uv)] : [],
  };
}

const cornersOf = (values, indices, at) =>
  [0, 1, 2].map((i) => values.subarray(indices[at + i] * 3, indices[at + i] * 3 + 3));

test.each([false, true])("a sphere's levels lie within twice their errors of it (textured: %s)", (isTextured) => {
  const arrays = buildSphereGeometry({ radius: 1, heightSegments: 60, widthSegments: 60 });
  const mesh = meshOf(arrays, isTextured ? arrays.uv : null);
  const levels = simplify(mesh);
  expect(levels.at(-1).indices.length).toBeLessThan(mesh.indices.length / 10);
  for (const { indices, error } of levels) {
    for (let at = 0; at < indices.length; at += 3) {
      const [a, b, c] = cornersOf(mesh.positions, indices, at);
      const depth = 1 - Math.hypot(...a.map((x, axis) => (x + b[axis] + c[axis]) / 3));
      expect(depth).toBeLessThan(2 * error + 0.002);
    }
  }
});

test("a long, thin pipe keeps its width until it is tiny on screen, and its ends keep their own normals", () => {
  const mesh = meshOf(buildCylinderGeometry({ radiusTop: 0.01, radiusBottom: 0.01, height: 10, radialSegments: 48 }));
  const usable = simplify(mesh).filter(({ error }) => error < 1);
  expect(usable.length).toBeGreaterThan(0);
  for (const { indices } of usable) {
    const across = [0, 2].map((axis) => Array.from(indices, (vertex) => mesh.positions[vertex * 3 + axis]));
    for (const values of across) expect(Math.max(...values) - Math.min(...values)).toBeGreaterThan(0.01);
    for (let at = 0; at < indices.length; at += 3) {
      const [a, b, c] = cornersOf(mesh.positions, indices, at);
      const isEnd = a[1] === b[1] && b[1] === c[1];
      for (const normal of cornersOf(mesh.normals, indices, at)) expect(Math.abs(normal[1]) > 0.9).toBe(isEnd);
    }
  }
});
