import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { Scene, loadModel } from "cutaway";
import { describe, expect, test } from "vitest";

const folder = process.env.CUTAWAY_SHARED && join(process.env.CUTAWAY_SHARED, "models");
const expected = folder ? JSON.parse(readFileSync(join(folder, "expected.json"), "utf8")) : {};

/** A model's file with all that lies beside it, as when a folder is dropped. */
function filesAround(path) {
  const entries = readdirSync(join(folder, dirname(path)), { withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map(({ name }) => new File([readFileSync(join(folder, dirname(path), name))], name));
}

function countTriangles({ geometry: { primitive, indices, positions } }) {
  const corners = indices?.length ?? positions.length / 3;
  return primitive === "triangles" ? corners / 3 : primitive.startsWith("triangle") ? corners - 2 : 0;
}

describe.runIf(folder)("public glTF files", () => {
  test.each(Object.keys(expected).filter((path) => path.startsWith("gltf/")))("%s", async (path) => {
    const scene = new Scene();
    const errors = [];
    scene.on("error", (message) => errors.push(message));
    const model = await loadModel(scene, filesAround(path), { main: path });
    const meshes = Object.values(model.meshes);
    const { triangles, aabb } = expected[path];
    expect(meshes.reduce((sum, mesh) => sum + countTriangles(mesh), 0)).toBe(triangles);

    // The figures are of the vertices themselves, where a turned mesh's boundary is of its box.
    const bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (const mesh of meshes) {
      mesh.worldPositions.forEach((x, i) => {
        bounds[i % 3] = Math.min(bounds[i % 3], x);
        bounds[3 + (i % 3)] = Math.max(bounds[3 + (i % 3)], x);
      });
    }
    const tolerance = 1e-4 * Math.max(...aabb.map(Math.abs));
    expect(bounds.map((x, i) => (Math.abs(x - aabb[i]) < tolerance ? aabb[i] : x))).toEqual(aabb);
    expect(errors).toEqual([]);
    scene.destroy();
  });
});
