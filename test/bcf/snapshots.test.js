/** buildingSMART's test cases, held against the snapshots that other programs took of them. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Scene, applyViewpoint, loadModel, math, readBCF } from "cutaway";
import { PNG } from "pngjs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";

const folder = process.env.CUTAWAY_SHARED && join(process.env.CUTAWAY_SHARED, "models/bcf");
const bytesOf = (path) => readFileSync(join(folder, path));

/** Whether a pixel differs from the background, which is the colour at the start of its row. */
function isDrawn({ width, data }, x, y) {
  const [at, start] = [(y * width + x) * 4, y * width * 4];
  let difference = 0;
  for (let i = 0; i < 4; i++) difference += Math.abs(data[at + i] - data[start + i]);
  return difference > 24;
}

function boundsOf(points) {
  const sides = (pick) =>
    [0, 1].map((axis) => points.reduce((best, point) => pick(best, point[axis]), points[0][axis]));
  return [...sides(Math.min), ...sides(Math.max)];
}

/** How far the rectangle around what the scene shows is from that in the snapshot, over the snapshot's height. */
function offsetFrom(picture, scene) {
  const { width, height } = picture;
  const drawn = [];
  for (let y = 0; y < height; y += 2) {
    // One program puts a map in the bottom right corner.
    const end = y > height - 130 ? width - 130 : width;
    for (let x = 0; x < end; x += 2) if (isDrawn(picture, x, y)) drawn.push([x, y]);
  }
  const clipFromWorld = math.mulMat4(scene.camera.projMatrix, scene.camera.viewMatrix, math.mat4());
  const corners = Object.values(scene.meshes).flatMap(({ visible, worldPositions: p }) =>
    Array.from({ length: visible ? p.length / 3 : 0 }, (_, i) => {
      const [x, y, , w] = math.transformVec4(clipFromWorld, [p[i * 3], p[i * 3 + 1], p[i * 3 + 2], 1]);
      return [((1 + x / w) / 2) * width, ((1 - y / w) / 2) * height];
    }),
  );
  const [ours, theirs] = [corners, drawn].map(boundsOf);
  return Math.max(...ours.map((side, i) => Math.abs(side - theirs[i]))) / height;
}

async function show(scene, path, index = 0) {
  const { files, viewpoints } = (await readBCF(bytesOf(path))).sort((a, b) => a.guid.localeCompare(b.guid))[index];
  const picture = PNG.sync.read(Buffer.from(viewpoints[0].snapshot));
  Object.assign(scene.viewport, { autoBoundary: false, boundary: [0, 0, picture.width, picture.height] });
  return { picture, ...(await applyViewpoint(scene, viewpoints[0], { files })) };
}

/** The elements that have a mesh which passes a test, counted by class. */
function census(scene, test) {
  const elements = new Set(
    Object.values(scene.meshes)
      .filter(test)
      .map((mesh) => (mesh.guid ? mesh : mesh.parent)),
  );
  const counts = {};
  for (const { entityType } of elements) counts[entityType] = (counts[entityType] ?? 0) + 1;
  return counts;
}

describe.skipIf(!folder)("with the two public models", () => {
  let scene;
  beforeAll(async () => {
    scene = new Scene();
    for (const name of ["Architectural.ifc", "MEP.ifc"]) await loadModel(scene, new File([bytesOf(name)], name));
  }, 120_000);
  afterAll(() => scene.destroy());

  const OPENINGS = { IfcOpeningElement: 3 };
  const AIR = { ...OPENINGS, IfcSpace: 2 };
  const DUCTS = { IfcFlowSegment: 5, IfcFlowFitting: 3 };
  const CURTAIN_WALL = { IfcMember: 25, IfcPlate: 12 };
  const selected = { IfcBuildingElementProxy: 1, IfcWall: 1, IfcFlowSegment: 1 };

  // The counts are model-labelled, from each snapshot beside our picture. `unlike` is why the outlines cannot be compared.
  test.each([
    ["2.0/clippingplane.bcfzip", { hidden: { ...AIR, ...DUCTS }, cuts: 1, unlike: "it draws the plane" }],
    ["2.0/componentcoloring.bcfzip", { shown: { IfcWall: 1 }, colored: { IfcWall: 1 } }],
    ["2.1/all-components-and-spaces-visible.bcf", { hidden: OPENINGS, unlike: "it runs off the picture" }],
    ["2.1/all-parts-of-curtain-wall-visible.bcf", { shown: CURTAIN_WALL }],
    ["2.1/all-parts-of-decomposed-object-except-one-visible.bcf", { shown: { ...CURTAIN_WALL, IfcPlate: 11 } }],
    ["2.1/one-part-of-decomposed-object-visible.bcf", { shown: { IfcPlate: 1 } }],
    ["2.1/single-invisible-wall.bcf", { hidden: { ...AIR, IfcWall: 1 }, unlike: "it runs off the picture" }],
    ["2.1/single-visible-space.bcf", { shown: { IfcSpace: 1 } }],
    ["2.1/single-visible-wall.bcf", { shown: { IfcWall: 1 } }],
    ["3.0/all-components-and-spaces-visible.bcf", { hidden: OPENINGS, unlike: "its background is not even" }],
    ["3.0/all-parts-of-curtain-wall-visible.bcf", { shown: CURTAIN_WALL }],
    [
      "3.0/all-parts-of-decomposed-object-except-one-visible.bcf",
      { shown: { ...CURTAIN_WALL, IfcPlate: 11 }, unlike: "it is the 2.1 case's picture" },
    ],
    ["3.0/component-selection.bcf", { hidden: AIR, selected }],
    ["3.0/labels.bcf", { hidden: AIR }],
    ["3.0/one-part-of-decomposed-object-visible.bcf", { shown: { IfcPlate: 1 } }],
    ["3.0/orthogonal-camera.bcf", { hidden: AIR, unlike: "its scale is half the height, against the schema" }],
    ["3.0/perspective-camera.bcf", { hidden: AIR, unlike: "it runs off the picture" }],
    ["3.0/single-invisible-wall.bcf", { hidden: { ...AIR, IfcWall: 1 }, unlike: "it runs off the picture" }],
    ["3.0/single-visible-space.bcf", { shown: { IfcSpace: 1 } }],
    ["3.0/single-visible-wall.bcf", { shown: { IfcWall: 1 } }],
    ["3.0/topics-with-different-models-visible.bcf", { hidden: { ...AIR, ...DUCTS } }],
    ["3.0/topics-with-different-models-visible.bcf", { index: 1, shown: DUCTS }],
    ["3.0/user-assignment.bcf", { hidden: AIR }],
  ])(
    "%s shows what its snapshot does",
    async (path, { index, shown, hidden, selected = {}, colored = {}, cuts = 0, unlike }) => {
      const { picture, missing } = await show(scene, path, index);
      expect(missing).toEqual([]);
      expect(census(scene, ({ visible }) => visible === Boolean(shown))).toEqual(shown ?? hidden);
      expect([census(scene, (mesh) => mesh.selected), census(scene, (mesh) => mesh.color)]).toEqual([
        selected,
        colored,
      ]);
      expect(Object.keys(scene.clips)).toHaveLength(cuts);
      if (!unlike) expect(offsetFrom(picture, scene)).toBeLessThan(0.01);
    },
  );
});

test.skipIf(!folder)("the cases that bring their own model have it in view", async () => {
  const scene = new Scene();
  const [{ project }] = await readBCF(bytesOf("2.1/component-selection.bcf"));
  await loadModel(scene, new File([project.attachments.get("Estructura.ifc")], "Estructura.ifc"));
  for (const [path, count] of [
    ["2.1/component-selection.bcf", 3],
    ["2.1/perspectivecamera.bcf", 0],
    ["2.1/orthogonalcamera.bcf", 0],
    ["2.0/orthogonalcamera.bcfzip", 0],
  ]) {
    const { selected, missing } = await show(scene, path);
    const inView = math.transformVec4(scene.camera.viewMatrix, [...scene.center, 1]);
    const [x, y, , w] = math.transformVec4(scene.camera.projMatrix, inView);
    expect([selected.length, missing, Math.max(Math.abs(x), Math.abs(y)) < w], path).toEqual([count, [], true]);
  }
  scene.destroy();
});
