import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Mesh, Scene, loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { covers } from "../../core/section/regions";
import { sectionOf } from "../../core/section/section";
import { IN_OPAQUE } from "../../core/store/layout";

const folder = process.env.CUTAWAY_SHARED;
const GRID = 200;

/** Where a level plane meets a mesh's triangles, as `[x0, z0, x1, z1]`. It shares no code with what is tested. */
function segmentsOf({ worldPositions: p, geometry: { indices } }, y) {
  const segments = [];
  for (let i = 0; i < indices.length; i += 3) {
    const ends = [0, 1, 2].flatMap((k) => {
      const [a, b] = [indices[i + k] * 3, indices[i + ((k + 1) % 3)] * 3];
      const t = (y - p[a + 1]) / (p[b + 1] - p[a + 1]);
      return p[a + 1] < y === p[b + 1] < y ? [] : [p[a] + (p[b] - p[a]) * t, p[a + 2] + (p[b + 2] - p[a + 2]) * t];
    });
    if (ends.length) segments.push(ends);
  }
  return segments;
}

/** Whether a ray from the point crosses an odd number of segments, whichever of four ways it goes. */
function isWithin(segments, point) {
  return [0, 1].every((u) => {
    const [v, counts] = [1 - u, [0, 0]];
    for (const s of segments) {
      if (s[v] < point[v] === s[v + 2] < point[v]) continue;
      counts[Number(s[u] + ((s[u + 2] - s[u]) * (point[v] - s[v])) / (s[v + 2] - s[v]) < point[u])]++;
    }
    return counts[0] % 2 && counts[1] % 2;
  });
}

describe.runIf(folder)("a cut caps what the triangles of each part show to be solid", () => {
  test.each([
    ["ifc/Duplex.ifc", [0.703, 0.3]],
    ["gltf/2CylinderEngine-glTF-Binary/2CylinderEngine.glb", [0.603, 0.4]],
    ["gltf/ReciprocatingSaw/glTF-pbrSpecularGlossiness/ReciprocatingSaw.gltf", [0.503, 0.603, 0.703, 0.803]],
  ])("%s", async (name, fractions) => {
    const scene = new Scene();
    const path = join(folder, "models", name);
    const paths = name.endsWith(".gltf") ? [path, path.replace(".gltf", "0.bin")] : [path];
    await loadModel(
      scene,
      paths.map((each) => new File([readFileSync(each)], each.split("/").pop())),
    );
    const box = scene.aabb;
    const { owners, flags } = scene.store.objects;
    const meshes = owners.filter((owner, row) => owner instanceof Mesh && flags[row] & IN_OPAQUE);
    for (const fraction of fractions) {
      const y = box[1] + (box[4] - box[1]) * fraction;
      const parts = new Map();
      for (const mesh of meshes.filter(({ aabb }) => aabb[1] < y && aabb[4] > y)) {
        const part = mesh.parent.children.every((child) => child instanceof Mesh) ? mesh.parent : mesh;
        parts.set(part, [...(parts.get(part) ?? []), ...segmentsOf(mesh, y)]);
      }
      const { regions, plane } = sectionOf(scene.store, [0, 1, 0, -y]);
      const boxed = [...parts].map(([part, segments]) => [part.aabb, segments]);
      const counts = { solid: 0, hollow: 0, spilt: 0 };
      for (let i = 0; i < GRID * GRID; i++) {
        const x = box[0] + ((box[3] - box[0]) * ((i % GRID) + 0.47)) / GRID;
        const z = box[2] + ((box[5] - box[2]) * (Math.floor(i / GRID) + 0.53)) / GRID;
        const isSolid = boxed.some(
          ([b, segments]) => x > b[0] && x < b[3] && z > b[2] && z < b[5] && isWithin(segments, [x, z]),
        );
        const point = plane.fromWorld([x, y, z]);
        const isCapped = regions.some((region) => covers(region, ...point));
        if (isSolid) counts.solid++;
        if (isSolid !== isCapped) counts[isSolid ? "hollow" : "spilt"]++;
      }
      expect.soft(counts.hollow / counts.solid, `hollow at ${fraction}`).toBeLessThan(0.01);
      // The saw's rotor lacks some faces. Its gaps are bridged, where rays find nothing solid.
      expect.soft(counts.spilt / counts.solid, `spilt at ${fraction}`).toBeLessThan(name.includes("Saw") ? 0.1 : 0.01);
    }
    scene.destroy();
  });
});
