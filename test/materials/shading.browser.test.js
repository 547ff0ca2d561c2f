import { expect, test } from "vitest";
import { eachBackend } from "../harness/index.js";
import {
  BALL,
  HEADLIGHT,
  SIDE,
  allowSplitForGlass,
  colorGap,
  drawSwatches,
  expectColor,
  expectSwatches,
  solid,
} from "./swatches.js";

const BLACK = [0, 0, 0];
const lambert = (cfg) => ({ type: "LambertMaterial", ...cfg });
const phong = (cfg) => ({ type: "PhongMaterial", specular: BLACK, ...cfg });
const plastic = (cfg) => ({ type: "MetallicMaterial", metallic: 0, ...cfg });
const glossy = (cfg) => ({ type: "SpecularMaterial", ...cfg });
const lit = { components: [HEADLIGHT] };
const furnace = (level) => ({ components: [{ type: "Environment", color: [level, level, level] }] });

/** What GGX reflects of a light of 1 when the light, the eye and the normal are in line. */
const highlight = (reflectance, roughness) => reflectance / (4 * roughness ** 4);

eachBackend((backend) => {
  test("each material shades by its formula", async () => {
    const color = [0.8, 0.4, 0.2];
    const matt = color.map((x) => x * 0.96 + highlight(0.04, 1));
    await expectSwatches(
      backend,
      {
        lambert: [lambert({ color }), color],
        "lambert at 60 degrees": [lambert({ tilt: 60 }), 0.5],
        "lambert's emissive": [lambert({ color: BLACK, emissive: color }), color],
        phong: [phong({ diffuse: color }), color],
        "phong's highlight": [phong({ diffuse: BLACK, specular: color }), color],
        "phong's shininess": [phong({ diffuse: BLACK, specular: [1, 1, 1], shininess: 10, tilt: 10 }), 0.537],
        "unlit phong": [phong({ diffuse: color, unlit: true, tilt: 80 }), color],
        "unlit metal": [plastic({ baseColor: color, metallic: 1, unlit: true, emissive: color, tilt: 80 }), color],
        "matt plastic": [plastic({ baseColor: color }), matt, 0.03],
        "plastic's highlight": [plastic({ baseColor: BLACK, roughness: 0.4 }), highlight(0.04, 0.4), 0.03],
        ior: [plastic({ baseColor: BLACK, roughness: 0.6, ior: 3 }), highlight(0.25, 0.6), 0.04],
        "no specular strength": [plastic({ baseColor: color, roughness: 0.4, specularStrength: 0 }), color],
        clearcoat: [plastic({ baseColor: BLACK, clearcoat: 1, clearcoatRoughness: 0.4 }), highlight(0.04, 0.4), 0.03],
        emissiveStrength: [plastic({ emissive: [0.2, 0.1, 0.05], emissiveStrength: 4, tilt: 100 }), color],
        glossiness: [glossy({ diffuse: BLACK, specular: [0.04, 0, 0], glossiness: 0.6 }), [0.39, 0, 0], 0.03],
        "specular's diffuse": [glossy({ diffuse: color, specular: BLACK, glossiness: 0 }), color],
      },
      lit,
    );
  });

  test("alpha, sides, vertex colours and transmission", async () => {
    allowSplitForGlass();
    const red = { diffuse: [1, 0, 0] };
    const behind = [0, 0, 1];
    const smooth = { roughness: 0, tilt: 20 };
    await expectSwatches(
      backend,
      {
        opaque: [phong({ ...red, alpha: 0.25 }), [1, 0, 0]],
        blend: [phong({ ...red, alpha: 0.25, alphaMode: "blend" }), [0.25, 0, 0.75]],
        "lambert blends": [lambert({ color: [1, 0, 0], alpha: 0.25 }), [0.25, 0, 0.75]],
        "mask keeps": [phong({ ...red, alpha: 0.25, alphaMode: "mask", alphaCutoff: 0.2 }), [1, 0, 0]],
        "mask cuts": [phong({ ...red, alpha: 0.25, alphaMode: "mask" }), behind],
        "a back face": [phong({ ...red, unlit: true, frontface: "cw" }), behind],
        backfaces: [phong({ ...red, unlit: true, frontface: "cw", backfaces: true }), [1, 0, 0]],
        "vertex colours": [
          phong({ diffuse: [1, 0.5, 1], geometry: { colors: Array(4).fill([0.5, 1, 0]).flat() } }),
          [0.5, 0.5, 0],
        ],
        "no normals": [lambert({ color: [1, 0, 0], geometry: { normals: null } }), [1, 0, 0]],
        "clear glass": [plastic({ ...smooth, transmission: 1 }), [0, 0, 0.96], 0.06],
        "half glass": [plastic({ ...smooth, transmission: 0.5 }), [0.45, 0.45, 0.95], 0.06],
        "glass keeps its highlight": [plastic({ transmission: 1, roughness: 0.4 }), [0.39, 0.39, 0.9], 0.11],
        "metal lets nothing through": [plastic({ transmission: 1, metallic: 1, baseColor: BLACK }), 0],
      },
      { ...lit, background: behind },
    );
  });

  test("a Fresnel blends by the cosine of the viewing angle", async () => {
    const ramp = { edgeColor: [1, 0, 0], centerColor: [0, 1, 0] };
    const glow = { diffuse: BLACK, emissive: [1, 1, 1], tilt: 60 };
    await expectSwatches(
      backend,
      {
        emissive: [phong({ ...glow, emissiveFresnel: ramp }), [0.5, 0.5, 0]],
        power: [phong({ ...glow, emissiveFresnel: { ...ramp, power: 2 } }), [0.75, 0.25, 0]],
        biases: [phong({ ...glow, emissiveFresnel: { ...ramp, edgeBias: 0.2, centerBias: 0.6 } }), [0.25, 0.75, 0]],
        diffuse: [phong({ tilt: 60, diffuseFresnel: ramp }), [0.25, 0.25, 0]],
        specular: [phong({ diffuse: BLACK, specular: [1, 1, 1], specularFresnel: ramp }), [0, 1, 0]],
        alpha: [phong({ ...glow, alphaMode: "blend", alphaFresnel: ramp }), 0.5],
      },
      lit,
    );
  });

  test("a map does what the same value in its property does, from the channel that it should", async () => {
    allowSplitForGlass();
    const [white, tint, otherTint] = [
      [1, 1, 1],
      [0.4, 0.8, 0.2],
      [0.6, 0.2, 1],
    ];
    const [r, g, a] = [0, 1, 3].map((channel) => (level) => solid(...[1, 1, 1, 1].with(channel, level)));
    const tinted = (name, color) => [{ [`${name}Map`]: solid(...color) }, { [name]: color }];
    const scaled = (name, channel, level) => [{ [`${name}Map`]: channel(level) }, { [name]: level }];
    const sloped = (map, rest) => [{ [map]: solid(0.7, 0.5, 0.8), ...rest }, { tilt: rest ? 53.13 : 33.69 }];
    const dark = { baseColor: [0.1, 0.1, 0.1] };
    // A material, then pairs of a map and the values that should have its effect. Each set of maps is a shader to
    // compile, so a material has several, and leaving each pair's values out in turn shows that every one counts.
    const cases = [
      [
        phong({
          ambient: white,
          emissive: [0.3, 0.3, 0.3],
          specular: [0.3, 0.3, 0.3],
          diffuse: white,
          alphaMode: "blend",
        }),
        tinted("diffuse", tint),
        tinted("ambient", otherTint),
        [{ emissiveMap: solid(0, 0.4, 1) }, { emissive: [0, 0.12, 0.3] }],
        [{ specularMap: solid(1, 0, 0.4) }, { specular: [0.3, 0, 0.12] }],
        scaled("alpha", r, 0.8),
      ],
      [
        phong({ diffuse: [0.5, 0.5, 0.5], specular: white, shininess: 1e4, alphaMode: "blend" }),
        [{ diffuseMap: a(0.8) }, { alpha: 0.8 }],
        sloped("normalMap", { normalScale: 2 }),
      ],
      [
        plastic({ metallic: 1, specularColor: white, tilt: 10 }),
        tinted("baseColor", tint),
        scaled("metallic", r, 0.2),
        scaled("roughness", r, 0.6),
      ],
      [
        plastic({ metallic: 1, tilt: 30 }),
        [{ metallicRoughnessMap: solid(1, 0.4, 0.6) }, { roughness: 0.4, metallic: 0.6 }],
      ],
      [
        plastic({ ...dark, roughness: 0.4, clearcoat: 1, clearcoatRoughness: 1 }),
        scaled("specularStrength", a, 0.6),
        tinted("specularColor", tint),
        scaled("clearcoat", r, 0.8),
        scaled("clearcoatRoughness", g, 0.4),
      ],
      [plastic({ baseColor: BLACK, clearcoat: 1, clearcoatRoughness: 0.3 }), sloped("clearcoatNormalMap")],
      [
        plastic({ tilt: 30, sheenColor: white, sheenRoughness: 1, transmission: 1, baseColor: [0.3, 0.3, 0.3] }),
        tinted("sheenColor", tint),
        scaled("sheenRoughness", a, 0.6),
        scaled("transmission", r, 0.2),
      ],
      [glossy({}), tinted("diffuse", tint), tinted("specular", [0.2, 0, 0.2]), scaled("glossiness", r, 0.4)],
      [glossy({}), [{ specularGlossinessMap: solid(0.2, 0, 0.2, 0.4) }, { glossiness: 0.4, specular: [0.2, 0, 0.2] }]],
    ];
    const swatchesOf = ([plain, ...pairs]) => [
      Object.assign({}, plain, ...pairs.map(([map]) => map)),
      ...[null, ...pairs].map((out) => Object.assign({}, plain, ...pairs.map((pair) => pair !== out && pair[1]))),
    ];
    const components = [
      { ...HEADLIGHT, intensity: 0.6 },
      { type: "AmbientLight", color: white, intensity: 0.2 },
    ];
    const drawn = await drawSwatches(backend, cases.flatMap(swatchesOf), { components });
    for (const [{ type }, ...pairs] of cases) {
      const [mapped, reference, ...lacking] = drawn.splice(0, pairs.length + 2).map((swatch) => swatch());
      const names = pairs.map(([map]) => Object.keys(map)[0]);
      expectColor(mapped, reference, `${type} with ${names}`, 0.01);
      names.forEach((name, i) => expect.soft(colorGap(mapped, lacking[i]), `${name} counts`).toBeGreaterThan(0.015));
    }
  });

  test("reflectivity, its map and its Fresnel scale what a PhongMaterial mirrors", async () => {
    const src = Array(6).fill(solid(1, 1, 1).image);
    const mirror = phong({ diffuse: BLACK, specular: [1, 1, 1] });
    const [full, ...dimmed] = await drawSwatches(
      backend,
      [
        {},
        { reflectivity: 0.4 },
        { reflectivityMap: solid(0.4, 1, 1) },
        { reflectivityFresnel: { centerColor: [0.4, 1, 1] } },
      ].map((cfg) => ({ ...mirror, ...cfg })),
      { components: [{ type: "ReflectionMap", src }] },
    );
    expect(full()[0]).toBeGreaterThan(0.15);
    for (const swatch of dimmed) expectColor(swatch(), full()[0] * 0.4);
  });

  test("a normal map's red points along u and its green to the top of the image", async () => {
    const components = [
      { type: "DirLight", dir: [-1, 0, 0], color: [1, 0, 0] },
      { type: "DirLight", dir: [0, -1, 0], color: [0, 1, 0] },
    ];
    const mirrored = { uv: [1, 0, 1, 1, 0, 1, 0, 0] };
    await expectSwatches(
      backend,
      {
        red: [phong({ normalMap: solid(0.8, 0.5, 0.9) }), [0.6, 0, 0]],
        green: [phong({ normalMap: solid(0.5, 0.8, 0.9) }), [0, 0.6, 0]],
        "mirrored red": [phong({ normalMap: solid(0.2, 0.5, 0.9), geometry: mirrored }), [0.6, 0, 0]],
        "mirrored green": [phong({ normalMap: solid(0.5, 0.8, 0.9), geometry: mirrored }), [0, 0.6, 0]],
      },
      { components },
    );
  });

  test("an occlusion map dims the surroundings, by its strength", async () => {
    const occlusionMap = solid(0.4, 1, 1);
    await expectSwatches(
      backend,
      { full: [plastic({ occlusionMap }), 0.32], half: [plastic({ occlusionMap, occlusionStrength: 0.5 }), 0.56] },
      furnace(0.8),
    );
  });

  test("in a white furnace, white surfaces neither gain light nor lose it", async () => {
    const swatches = [0, 0.25, 0.5, 0.75, 1].flatMap((roughness) => [
      plastic({ roughness }),
      plastic({ roughness, metallic: 1 }),
      plastic({ roughness, clearcoat: 1, clearcoatRoughness: roughness }),
      plastic({ roughness, sheenColor: [1, 1, 1], sheenRoughness: roughness }),
      glossy({ glossiness: 1 - roughness }),
    ]);
    const drawn = await drawSwatches(
      backend,
      swatches.map((swatch) => ({ ...swatch, geometry: BALL })),
      furnace(0.5),
    );
    drawn.forEach((swatch, i) => {
      for (const x of [16, 22, 27, 29]) expectColor(swatch(x), 0.5, `${JSON.stringify(swatches[i])} at ${x}`, 0.015);
    });
  });

  test("sheen lights the rim more than the middle", async () => {
    const [ball] = await drawSwatches(
      backend,
      [plastic({ baseColor: BLACK, specularStrength: 0, sheenColor: [1, 0, 0], sheenRoughness: 0.5, geometry: BALL })],
      furnace(1),
    );
    expect(ball(29)[0]).toBeGreaterThan(ball()[0] + 0.1);
    expect(ball(29)[1]).toBeLessThan(0.01);
  });

  test("every primitive mode joins the vertices in its own way", async () => {
    // The corners of a square, anticlockwise from the top left, 8 pixels in from the swatch's sides.
    const positions = [-0.5, 0.5, 0, -0.5, -0.5, 0, 0.5, -0.5, 0, 0.5, 0.5, 0];
    const probes = { corner: [8, 8], left: [8, 16], bottom: [16, 24], top: [16, 8], low: [13, 19], high: [19, 13] };
    const modes = [
      ["points", [0, 1, 2, 3], "corner"],
      ["lines", [1, 0, 2, 3], "left"],
      ["line-strip", [0, 1, 2, 3], "left bottom"],
      ["line-loop", [0, 1, 2, 3], "left bottom top"],
      ["triangles", [0, 1, 2], "low"],
      ["triangle-fan", [0, 1, 2, 3], "low high"],
      ["triangle-strip", [1, 2, 0, 3], "low high"],
    ];
    const drawn = await drawSwatches(
      backend,
      modes.map(([primitive, indices]) =>
        phong({
          diffuse: BLACK,
          emissive: [1, 1, 1],
          lineWidth: 4,
          pointSize: 6,
          geometry: { primitive, positions, indices },
        }),
      ),
    );
    modes.forEach(([primitive, , expected], i) => {
      const asked = primitive === "points" ? /./ : primitive.startsWith("line") ? /^(?!corner)/ : /low|high/;
      const covered = Object.keys(probes).filter((name) => asked.test(name) && drawn[i](...probes[name])[0] > 0.9);
      expect.soft(covered.join(" "), primitive).toBe(expected);
      expectColor(drawn[i](SIDE - 2, 2), 0, primitive);
    });
  });
});
