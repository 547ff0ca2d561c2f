import * as cutaway from "cutaway";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { boxSideSum } from "../../core/math/bounds";
import { toHalfFloat } from "../../core/math/half-float";
import { edgesOf } from "../../core/store/edges";
import { verticesOf } from "../../core/store/weld";
import * as L from "../../core/store/layout";
import { boxGrid, seeded } from "../render/scenes.js";

const { BoxGeometry, CylinderGeometry, Geometry, Mesh, PhongMaterial, Scene, SphereGeometry } = cutaway;

let scene;
beforeEach(() => void (scene = new Scene()));
afterEach(() => scene.destroy());

function batches(tighten) {
  scene._flush();
  scene.store.batching.update(tighten);
  return scene.store.batching.batches;
}

const liveRows = () => batches().flatMap((batch) => [...batch.rows].filter(Boolean));
const meanGirth = (all) => all.reduce((sum, batch) => sum + batch.sideSum, 0) / scene.store.batching.chunkCount;

describe("batching", () => {
  test("puts every part in one compact chunk, whatever its colour", () => {
    const meshes = boxGrid(cutaway, scene, 20, seeded(1));
    expect(liveRows().sort((a, b) => a - b)).toEqual(meshes.map((mesh) => mesh._row));
    expect(batches()).toHaveLength(3);
    expect(scene.store.batching.chunkCount).toBeLessThan((8000 / 64) * 1.1);
    // 64 boxes that lie 1 apart fill a cube whose three sides add up to 12.
    expect(meanGirth(batches())).toBeLessThan(16);
  });

  test("keeps the batches few when parts come one by one", () => {
    for (let i = 0; i < 3000; i++) {
      new Mesh(scene, { position: [i, 0, 0] });
      expect(batches().length).toBeLessThan(8);
    }
    expect(liveRows()).toHaveLength(3000);
  });

  test("instances a shape that is large and repeated, and pools one that is small or single", () => {
    const sphere = new SphereGeometry(scene);
    for (let i = 0; i < 200; i++) for (const geometry of [sphere, scene.geometry]) new Mesh(scene, { geometry });
    new Mesh(scene, { geometry: new SphereGeometry(scene) });
    expect(batches().map((batch) => [batch.traits.shape, batch.rows.length])).toEqual([
      [sphere._shape, 200],
      [null, 201],
    ]);
  });

  test("reuses the rows and the batches of parts that have gone", () => {
    for (let round = 0; round < 5; round++) {
      const meshes = boxGrid(cutaway, scene, 6, seeded(round));
      expect(liveRows()).toHaveLength(216);
      for (const mesh of meshes) mesh.destroy();
    }
    expect(scene.store.objects.rows.end).toBe(217);
    expect(batches()).toEqual([]);
  });

  test("cuts chunks anew once their parts have scattered", () => {
    const random = seeded(2);
    const meshes = boxGrid(cutaway, scene, 16, random);
    const before = meanGirth(batches());
    for (const mesh of meshes) mesh.position = random.vector(-8, 8);
    expect(meanGirth(batches())).toBeGreaterThan(before * 3);
    expect(meanGirth(batches(true))).toBeLessThan(before * 1.5);
  });

  test("gives walls chunks of their own", () => {
    boxGrid(cutaway, scene, 10, seeded(3));
    new Mesh(scene, { scale: [50, 50, 0.1], material: new cutaway.LambertMaterial(scene) });
    const [{ chunkBounds, chunkStarts }] = batches();
    expect(chunkStarts[1]).toBe(1);
    expect(boxSideSum(chunkBounds, 6)).toBeLessThan(20);
  });

  test("a change to a geometry's shared arrays leaves its twin alone", () => {
    const [a, b] = [new BoxGeometry(scene), new BoxGeometry(scene)];
    expect(a._shape.normals).toBe(b._shape.normals);
    const normals = a.normals.fill(1);
    a.normals = normals;
    expect([...a.normals]).toEqual(Array(72).fill(1));
    expect([...b.normals]).toEqual([...new BoxGeometry(scene).normals]);
    expect([...b.normals]).toContain(0);
  });
});

test("every combination of switches puts a mesh in the passes that the manual names", () => {
  const names = [
    "visible",
    "culled",
    "ghosted",
    "highlighted",
    "selected",
    "edges",
    "outlined",
    "pickable",
    "castShadow",
  ];
  const mesh = new Mesh(scene, { clippable: false, receiveShadow: false });
  const materials = [scene.material, new PhongMaterial(scene, { alpha: 0.5, alphaMode: "blend" })];
  for (let bits = 0; bits < 1 << (names.length + 2); bits++) {
    names.forEach((name, i) => (mesh[name] = Boolean(bits & (4 << i))));
    mesh.material = materials[bits & 1];
    mesh.opacity = bits & 2 ? 0.5 : 1;
    const isSolid = !mesh.ghosted && (bits & 3) === 0;
    const passes = {
      IN_OPAQUE: isSolid,
      IN_BLENDED: !mesh.ghosted && !isSolid,
      IN_GHOST: mesh.ghosted,
      IN_HIGHLIGHT: mesh.highlighted,
      IN_SELECTED: mesh.selected,
      IN_EDGES: mesh.edges && !mesh.ghosted,
      IN_OUTLINE: mesh.outlined,
      IN_SHADOW: mesh.castShadow && isSolid,
      IN_PICK: mesh.pickable,
    };
    const expected = Object.entries(passes).reduce((all, [name, isIn]) => all | (isIn ? L[name] : 0), 0);
    expect(scene.store.objects.flags[mesh._row] & ~L.IS_TINTED).toBe(mesh.visible && !mesh.culled ? expected : 0);
  }
});

describe("edges", () => {
  const count = (geometry) => edgesOf(geometry._shape).length / 2;

  test("are found on welded positions, without the diagonals of faces", () => {
    expect(count(new BoxGeometry(scene))).toBe(12);
    expect(verticesOf(new BoxGeometry(scene)._shape)).toHaveLength(8);
  });

  test("follow the threshold", () => {
    // The sides of a 12-sided cylinder meet at 30 degrees.
    expect(count(new CylinderGeometry(scene, { radialSegments: 12, edgeThreshold: 29 }))).toBe(36);
    expect(count(new CylinderGeometry(scene, { radialSegments: 12, edgeThreshold: 31 }))).toBe(24);
    expect(count(new BoxGeometry(scene, { edgeThreshold: 91 }))).toBe(0);
  });

  test("include open borders, and ignore a neighbour that is wound the other way", () => {
    const positions = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
    expect(count(new Geometry(scene, { positions, indices: [0, 1, 2, 0, 3, 2] }))).toBe(4);
  });
});

test("half floats round to the nearest, and clamp", () => {
  expect([0, 1, 0.5, 2, 65504, 1e9, -1, 2 ** -24, 1 + 2 ** -10].map(toHalfFloat)).toEqual([
    0, 0x3c00, 0x3800, 0x4000, 0x7bff, 0x7bff, 0, 1, 0x3c01,
  ]);
});
