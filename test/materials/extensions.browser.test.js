import { expect, test } from "vitest";
import { eachBackend, run } from "../harness/index.js";
import {
  BALL,
  HEADLIGHT,
  allowSplitForGlass,
  colorGap,
  drawSwatches,
  expectColor,
  expectSwatches,
  solid,
} from "./swatches.js";

const BLACK = [0, 0, 0];
const plastic = (cfg) => ({ type: "MetallicMaterial", metallic: 0, ...cfg });
/** It reflects nothing, so that only what passes shows. */
const glass = (cfg) => plastic({ transmission: 1, roughness: 0, specularStrength: 0, ...cfg });

/**
 * Draws a pane, 16 pixels to the unit, before a wall that is white left of the middle and black right of it. Gives the
 * middle row's colours for each case, and whether its frame copied the picture.
 */
function drawPanes(backend, cases, config) {
  const draw = async (context, given) => {
    const { cutaway, scene } = context;
    const { layOut } = await context.load("/test/materials/swatch-page.js");
    const rows = [];
    for (const { scale = 1, veil = 0, ...pane } of given) {
      const meshes = layOut(context, { swatches: [pane] });
      const { geometry } = meshes[0];
      meshes[0].scale = [scale, scale, scale];
      const sheet = (position, material) => new cutaway.Mesh(scene, { geometry, position, material });
      const unlit = { type: "MetallicMaterial", unlit: true };
      meshes.push(sheet([-1, 0, -5], unlit));
      if (veil) meshes.push(sheet([0, 0, -2], { ...unlit, baseColor: [1, 0, 0], alphaMode: "blend", alpha: veil }));
      const { data } = await context.snap();
      const row = Array.from({ length: 32 }, (_, x) => [0, 1, 2].map((i) => data[(16 * 32 + x) * 4 + i] / 255));
      rows.push({ row, isCopied: scene.describeFrame().includes("backdrop") });
      for (const mesh of meshes) mesh.destroy();
    }
    return rows;
  };
  return run(backend, draw, cases, { width: 32, height: 32, scene: config });
}

/** The pixels by which a unit of glass moves a ray that meets it at 45 degrees. */
const SHIFT = 16 * Math.sin(Math.PI / 4 - Math.asin(Math.SQRT1_2 / 1.5));

/** Where white ends, in pixels. */
const edgeOf = ({ row }) => row.reduce((sum, [, green]) => sum + green, 0);

eachBackend((backend) => {
  test("glass refracts by Snell's law, absorbs by Beer's, and blurs with roughness", async () => {
    allowSplitForGlass();
    const slab = glass({ tilt: 45, thickness: 1 });
    const tinted = glass({ thickness: 2, attenuationColor: [0.5, 1, 0.8], attenuationDistance: 1 });
    const [opaque, thin, thick, scaled, halved, air, absorbing, rough, veiled] = await drawPanes(backend, [
      plastic(),
      glass({ tilt: 45 }),
      slab,
      { ...slab, scale: 2 },
      { ...slab, thicknessMap: solid(0, 0.5, 0) },
      { ...slab, ior: 1 },
      tinted,
      glass({ roughness: 0.8 }),
      glass({ veil: 0.5 }),
    ]);
    expect([opaque.isCopied, thin.isCopied]).toEqual([false, true]);
    const edges = [thin, thick, scaled, halved, air].map(edgeOf);
    [0, 1, 2, 0.5, 0].forEach((share, i) => expect.soft(edges[i]).toBeCloseTo(16 + share * SHIFT, 0));
    expectColor(absorbing.row[8], [0.25, 1, 0.64], "twice the attenuation distance");
    expectColor(thin.row[17], 0, "beside a sharp edge");
    expectColor(rough.row[17], 0.3, "beside a blurred edge", 0.1);
    expectColor(veiled.row[8], [1, 0.5, 0.5], "a blended sheet behind glass");
  });

  test("glass refracts without multisampling, and lets the page show through a clear canvas", async () => {
    const [slab] = await drawPanes(backend, [glass({ tilt: 45, thickness: 1 })], { samples: 1 });
    expect(edgeOf(slab)).toBeCloseTo(16 + SHIFT, 0);
    const draw = async (context, pane) => {
      (await context.load("/test/materials/swatch-page.js")).layOut(context, {
        swatches: [pane],
        background: [0, 0, 0, 0],
      });
      return context.snap();
    };
    const config = { samples: 1, transparent: true };
    const picture = await run(backend, draw, glass({ baseColor: [0.75, 0.75, 0.75] }), {
      width: 32,
      height: 32,
      scene: config,
    });
    expect(picture.pixel(16, 16)[3] / 255).toBeCloseTo(0.25, 1);
  });

  test("anisotropy stretches a highlight along the tangent", async () => {
    const brushed = plastic({
      geometry: BALL,
      metallic: 1,
      baseColor: [0.3, 0.3, 0.3],
      roughness: 0.4,
      anisotropy: 0.8,
    });
    const [along, turned, mapped, erased] = await drawSwatches(
      backend,
      [
        brushed,
        { ...brushed, anisotropyRotation: 90 },
        { ...brushed, anisotropyMap: solid(0.5, 1, 1) },
        { ...brushed, anisotropyMap: solid(1, 0.5, 0) },
      ],
      { components: [HEADLIGHT] },
    );
    const stretchOf = (swatch) => swatch(22, 16)[0] / swatch(16, 22)[0];
    expect(stretchOf(along)).toBeGreaterThan(4);
    expect(stretchOf(turned)).toBeLessThan(1 / 4);
    expect(stretchOf(mapped)).toBeLessThan(1 / 4);
    expect(stretchOf(erased)).toBeCloseTo(1, 0);
  });

  test("a thin film reflects the wavelengths that interfere constructively", async () => {
    const film = (nanometres, cfg) =>
      plastic({
        baseColor: BLACK,
        roughness: 0,
        iridescence: 1,
        iridescenceIor: 2,
        iridescenceThicknessMax: nanometres,
        ...cfg,
      });
    const drawn = await drawSwatches(
      backend,
      [
        film(550 / 8),
        film(550 / 4),
        film(0),
        film(300, { iridescenceThicknessMin: 550 / 8, iridescenceThicknessMap: solid(1, 0, 1) }),
        film(550 / 8, { iridescenceMap: solid(0, 1, 1) }),
      ],
      { components: [{ type: "AmbientLight", color: [1, 1, 1] }] },
    );
    const [quarterWave, halfWave, none, thinnest, erased] = drawn.map((swatch) => swatch());
    // At 550 nm, a quarter wave of index 2 on 1.5 reflects ((1.5 - 4) / (1.5 + 4))², and a half wave as the base does.
    expect(quarterWave[1]).toBeCloseTo(0.207, 1);
    expect(halfWave[1]).toBeCloseTo(0.04, 1);
    expect(halfWave[2]).toBeGreaterThan(halfWave[1] + 0.03);
    expectColor(none, 0.04, "no thickness");
    expectColor(erased, 0.04, "no strength");
    expect(colorGap(thinnest, quarterWave)).toBeLessThan(0.01);
  });

  test("colours are decoded before they are filtered, and data is not", async () => {
    const data = Array(128).fill([0, 0, 0, 255, 255, 255, 255, 255]).flat();
    const stripes = { image: { width: 256, height: 1, data } };
    const grey = { image: { width: 1, height: 1, data: [128, 128, 128, 255] } };
    const unlit = (cfg) => plastic({ unlit: true, ...cfg });
    await expectSwatches(
      backend,
      {
        "half of the light": [unlit({ baseColorMap: stripes }), 0.5, 0.03],
        linear: [unlit({ baseColorMap: { ...stripes, encoding: "linear" } }), 0.5],
        "a flat colour follows gammaFactor": [unlit({ baseColorMap: grey }), (128 / 255) ** 2.4, 0.005],
        "one texture as both": [unlit({ baseColorMap: "stripes", alphaMap: "stripes", alphaMode: "blend" }), 0.25],
      },
      { components: [{ type: "Texture", id: "stripes", ...stripes }], settings: { gammaFactor: 2.4 } },
    );
  });
});
