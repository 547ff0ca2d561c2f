import { BoxGeometry, CylinderGeometry, Geometry, PlaneGeometry, Scene } from "cutaway";
import { afterAll, expect, test } from "vitest";
import { isClosed } from "../../core/store/closed";

const scene = new Scene();
afterAll(() => scene.destroy());

const closed = (geometry) => isClosed(geometry._shape);
const { positions, indices } = new BoxGeometry(scene);

test("a thin plate, a box that is inside out and a solid with a T-junction are closed", () => {
  expect(closed(new BoxGeometry(scene, { xSize: 500, ySize: 0.001 }))).toBe(true);
  expect(closed(new Geometry(scene, { positions, indices: indices.toReversed() }))).toBe(true);
  const corners = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.5, 0.5, 0];
  const faces = [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 4, 3, 4, 2, 3];
  expect(closed(new Geometry(scene, { positions: corners, indices: faces }))).toBe(true);
});

test("a sheet, an open tube and a box with no lid are not", () => {
  expect(closed(new PlaneGeometry(scene))).toBe(false);
  expect(closed(new CylinderGeometry(scene, { openEnded: true }))).toBe(false);
  expect(closed(new Geometry(scene, { positions, indices: indices.slice(6) }))).toBe(false);
});
