import { expect, test } from "vitest";
import { difference, eachBackend, run } from "../harness/index.js";
import { BLACK, BLUE, GREEN, RED, at, near } from "./scenes.js";

/** How many pixels' worth of one channel a row holds between two columns. */
function coverage(picture, y, from, to, channel) {
  let sum = 0;
  for (let x = from; x < to; x++) sum += picture.pixel(x, y)[channel] / 255;
  return sum;
}

eachBackend((backend) => {
  test("a ghost is seen through, and highlight and selection show through what hides them", async () => {
    const [ghosted, solid, marked, plain] = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { box } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      const style = (fillColor, fillAlpha) =>
        new cutaway.EmphasisMaterial(scene, { fillColor, fillAlpha, edges: false });
      const wall = box([0, 0, 1], {
        scale: [4, 2, 0.1],
        position: [0, 0, 3],
        ghostMaterial: style([0, 1, 0], 0.25),
        ghosted: true,
      });
      const parts = [-2.5, 0, 2.5].map((x) =>
        box([1, 0, 0], { position: [x, 0, 0], selectedMaterial: style([0, 1, 0], 0.5) }),
      );
      const pictures = [await snap()];
      wall.ghostMaterial.fillAlpha = 1;
      pictures.push(await snap());

      wall.ghosted = false;
      Object.assign(parts[0], { highlighted: true, highlightMaterial: style([1, 0, 0], 0.5) });
      Object.assign(parts[1], { highlighted: true, selected: true });
      parts[2].selected = true;
      // A second surface behind the first does not deepen the tint.
      parts.push(box([1, 0, 0], { position: [2.5, 0, -3], selected: true, selectedMaterial: style([0, 1, 0], 0.5) }));
      pictures.push(await snap());
      for (const part of parts) part.visible = false;
      return [...pictures, await snap()];
    });
    expect(near(at(ghosted, 0, 0), [191, 64, 0])).toBe(true);
    expect(near(at(ghosted, 0, 1.5), [0, 64, 0])).toBe(true);
    expect(at(solid, 0, 0)).toEqual(GREEN);
    expect(near(at(marked, -2.5, 0), [128, 0, 128])).toBe(true);
    // The scene's yellow highlight over the blue wall, and then the green selection over that.
    expect(near(at(marked, 0, 0), [64, 191, 64])).toBe(true);
    expect(near(at(marked, 2.5, 0), [0, 128, 128])).toBe(true);
    expect([at(marked, 0, 1.5), at(plain, 0, 0)]).toEqual([BLUE, BLUE]);
  });

  test.each([1, 2])(
    "edges, vertices, lines and points have their widths in CSS pixels at a ratio of %i",
    async (ratio) => {
      const picture = await run(
        backend,
        async ({ cutaway, scene, load, readCanvas }, scale) => {
          const { box, unlit } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
          const edgeMaterial = new cutaway.EdgeMaterial(scene, { edgeColor: [1, 0, 0], edgeWidth: 4 });
          box([0, 0, 0], { position: [-2, 2, 0], edges: true, edgeMaterial });
          const ghostMaterial = new cutaway.EmphasisMaterial(scene, {
            fill: false,
            edges: false,
            vertices: true,
            vertexColor: [0, 1, 0],
            vertexAlpha: 1,
            vertexSize: 10,
          });
          box([1, 1, 1], { position: [2, 2, 0], ghosted: true, ghostMaterial });
          const material = unlit([0, 0, 1], { lineWidth: 3, pointSize: 6 });
          new cutaway.Mesh(scene, {
            material,
            geometry: new cutaway.Geometry(scene, { primitive: "lines", positions: [-2, -3, 0, -2, -1, 0] }),
          });
          new cutaway.Mesh(scene, {
            material,
            geometry: new cutaway.Geometry(scene, { primitive: "points", positions: [2, -2, 0] }),
          });
          Object.defineProperty(window, "devicePixelRatio", { value: scale, configurable: true });
          try {
            await scene.whenRendered();
            scene.render(true);
            return readCanvas(scene.canvas.canvas);
          } finally {
            Object.defineProperty(window, "devicePixelRatio", { value: 1, configurable: true });
          }
        },
        ratio,
      );
      const width = (y, from, to, channel) => coverage(picture, y * ratio, from * ratio, to * ratio, channel) / ratio;
      expect(width(32, 0, 32, 0)).toBeCloseTo(4, 1);
      expect(width(16, 64, 96, 1)).toBeCloseTo(10, 0);
      expect(width(96, 0, 64, 2)).toBeCloseTo(3, 1);
      expect(width(96, 64, 128, 2)).toBeCloseTo(6, 1);
      // No diagonal crosses the face.
      expect(width(32, 20, 44, 0)).toBe(0);
    },
  );

  test("edges do not fight with their faces, and hidden ones stay hidden", async () => {
    const [solid, alone] = await run(backend, async ({ cutaway, scene, snap }) => {
      scene.canvas.backgroundColor = [0, 0, 0, 1];
      scene.camera.eye = [2.5, 2, 3.5];
      Object.assign(scene.edgeMaterial, { edgeColor: [1, 0, 0], edgeWidth: 2 });
      const black = new cutaway.PhongMaterial(scene, { diffuse: [0, 0, 0], unlit: true });
      const mesh = new cutaway.Mesh(scene, { material: black, edges: true });
      const first = await snap();
      // The nine edges that do not meet the far corner, with no faces at all.
      mesh.visible = false;
      const corner = (i) => [i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1];
      const positions = [1, 3, 1, 5, 2, 3, 2, 6, 4, 5, 4, 6, 3, 7, 5, 7, 6, 7].flatMap(corner);
      const red = new cutaway.PhongMaterial(scene, { emissive: [1, 0, 0], lineWidth: 2 });
      new cutaway.Mesh(scene, {
        material: red,
        geometry: new cutaway.Geometry(scene, { primitive: "lines", positions }),
      });
      return [first, await snap()];
    });
    expect(alone.count(([red]) => red > 200)).toBeGreaterThan(400);
    // The three hidden edges show for a pixel or two at their corners. One whole edge is 0.005.
    expect(difference(solid, alone, 70)).toBeLessThan(0.0025);
  });

  test("an outline has its mesh's own colour, alpha and width at any distance", async () => {
    const [picture, far] = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { box } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      const rim = (color, width, alpha) => new cutaway.OutlineMaterial(scene, { color, width, alpha });
      box([0, 0, 1], { position: [-2, 0, 0], outlined: true, outlineMaterial: rim([1, 0, 0], 4, 1) });
      box([0, 0, 1], { position: [2, 0, 0], outlined: true, outlineMaterial: rim([0, 1, 0], 8, 0.5) });
      const first = await snap();
      scene.camera.ortho.scale = 16;
      return [first, await snap()];
    });
    expect([at(picture, -2, 0), at(picture, -3.1, 0), at(picture, -2, 1.1), at(picture, -2, 1.3)]).toEqual([
      BLUE,
      RED,
      RED,
      BLACK,
    ]);
    expect(coverage(picture, 64, 0, 32, 0)).toBeCloseTo(4, 1);
    expect(near(at(picture, 3.3, 0), [0, 128, 0])).toBe(true);
    expect(coverage(picture, 64, 96, 128, 1)).toBeCloseTo(4, 1);
    expect(coverage(far, 64, 0, 48, 0)).toBeCloseTo(4, 1);
  });

  test("transparency does not depend on order within a layer, and layers draw in order", async () => {
    const [forward, backward, layered, modes] = await run(backend, async ({ cutaway, scene, snap, load }) => {
      const { unlit } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
      const pane = ([color, z], options) =>
        new cutaway.Mesh(scene, {
          material: unlit(color, { alpha: 0.5, alphaMode: "blend" }),
          scale: [2, 2, 0.01],
          position: [z / 2, 0, z],
          ...options,
        });
      const panes = [
        [[1, 0, 0], 1],
        [[0, 1, 0], 0],
        [[0, 0, 1], -1],
      ];
      const pictures = [];
      const show = async (meshes) => {
        pictures.push(await snap());
        for (const mesh of meshes) mesh.destroy();
      };
      await show(panes.map((each) => pane(each)));
      await show(panes.toReversed().map((each) => pane(each)));
      await show([pane(panes[2], { layer: 1 }), pane(panes[0], { layer: 0 })]);
      const looks = [
        { alphaMode: "mask", alphaCutoff: 0.6 },
        { alphaMode: "mask", alphaCutoff: 0.4 },
        { alphaMode: "opaque" },
      ];
      await show(
        looks.map(
          (look, i) =>
            new cutaway.Mesh(scene, {
              material: unlit([1, 0, 0], { alpha: 0.5, ...look }),
              position: [i * 2.5 - 2.5, 0, 0],
            }),
        ),
      );
      return pictures;
    });
    expect(difference(forward, backward, 2)).toBe(0);
    const [red, green, blue] = at(forward, 0, 0);
    expect(red + green + blue).toBeCloseTo(255 * (1 - 0.5 ** 3), -1);
    expect(red > green && green > blue).toBe(true);
    expect(near(at(layered, 0, 0), [64, 0, 128])).toBe(true);
    expect([-2.5, 0, 2.5].map((x) => at(modes, x, 0))).toEqual([BLACK, RED, RED]);
  });
});
