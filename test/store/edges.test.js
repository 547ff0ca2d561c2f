import { Geometry, Scene, buildCylinderGeometry } from "cutaway";
import { expect, onTestFinished, test } from "vitest";
import { edgesOf, forEachEdge } from "../../core/store/edges";

function shapeOf(arrays) {
  const scene = new Scene();
  onTestFinished(() => scene.destroy());
  return new Geometry(scene, { edgeThreshold: 20, ...arrays })._shape;
}

function lengthOfEdges(shape) {
  const point = (vertex) => shape.positions.subarray(vertex * 3, vertex * 3 + 3);
  let sum = 0;
  forEachEdge(shape, (start, end) => (sum += Math.hypot(...point(start).map((x, axis) => x - point(end)[axis]))));
  return sum;
}

const SQUARE = [0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0];

test("a flat face with T-junctions has only its border", () => {
  // One half of the square is whole, and the other is cut in three along the diagonal.
  const positions = [...SQUARE, 0.5, 0.5, 0, 1.25, 1.25, 0];
  expect(lengthOfEdges(shapeOf({ positions, indices: [0, 1, 2, 0, 4, 3, 4, 5, 3, 5, 2, 3] }))).toBeCloseTo(8);
});

test("a crease with a T-junction is still a crease", () => {
  const positions = [0, 0, 0, 2, 0, 0, 1, 1, 0, 1, 0, 0, 1, 0, 1];
  const shape = shapeOf({ positions, indices: [0, 1, 2, 3, 0, 4, 1, 3, 4] });
  expect(lengthOfEdges(shape)).toBeCloseTo(2 + 4 * Math.SQRT2);
});

test("a sheet that is given once for each side has no diagonal", () => {
  const shape = shapeOf({ positions: SQUARE, indices: [0, 1, 2, 2, 1, 0, 0, 2, 3, 3, 2, 0] });
  expect(lengthOfEdges(shape)).toBeCloseTo(8);
});

test("a stray crease within a smoothly shaded surface is left out, though not on a faceted one", () => {
  // A grid with a short, shallow ridge in its middle.
  const cells = Array.from({ length: 36 }, (_, i) => [i % 6, Math.floor(i / 6)]);
  const positions = cells.flatMap(([x, y]) => [x, y, y === 2 && (x === 2 || x === 3) ? 0.2 : 0]);
  const indices = cells.flatMap(([x, y], i) => (x < 5 && y < 5 ? [i, i + 1, i + 7, i, i + 7, i + 6] : []));
  const normals = cells.flatMap(() => [0, 0, 1]);
  expect(lengthOfEdges(shapeOf({ positions, indices, edgeThreshold: 22 }))).toBeGreaterThan(20.9);
  expect(lengthOfEdges(shapeOf({ positions, indices, normals, edgeThreshold: 22 }))).toBeCloseTo(20);
});

test("the rims of a thin pipe are as fine as the pipe is thin", () => {
  const sizes = [];
  const pipe = buildCylinderGeometry({ radiusTop: 0.01, radiusBottom: 0.01, height: 10, radialSegments: 24 });
  forEachEdge(shapeOf(pipe), (_start, _end, size) => sizes.push(size));
  expect(sizes).toHaveLength(48);
  for (const size of sizes) expect(size).toBeCloseTo(0.016, 2);
});

test("given edges are drawn in place of creases, also where no triangle has them", () => {
  const shape = shapeOf({ positions: SQUARE, indices: [0, 1, 2, 0, 2, 3], edgeIndices: [0, 2, 1, 3] });
  expect([...edgesOf(shape)].sort()).toEqual([0, 1, 2, 3]);
});
