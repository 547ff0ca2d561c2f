import * as cutaway from "cutaway";
import { describe, expect, test } from "vitest";
import { quietScene } from "./quiet-scene.js";

const { EdgeMaterial, EmphasisMaterial, Fresnel, LambertMaterial, MetallicMaterial } = cutaway;
const { PhongMaterial, SpecularMaterial, Texture } = cutaway;

const pixels = (width = 1, height = width) => ({ width, height, data: new Uint8Array(width * height * 4) });
const rounded = (values) => Array.from(values, (x) => Number(x.toFixed(6)) + 0);
const mapsOf = (material) => Object.fromEntries(material._surface.variant.maps);

describe("surfaces", () => {
  test("alpha blends by itself only in a LambertMaterial", () => {
    const { scene } = quietScene();
    expect(new LambertMaterial(scene, { alpha: 0.5 })._surface.variant.blended).toBe(true);
    for (const Material of [PhongMaterial, MetallicMaterial, SpecularMaterial]) {
      const material = new Material(scene, { alpha: 0.5 });
      expect(material._surface.variant.blended).toBe(false);
      material.alphaMode = "blend";
      expect(material._surface.variant.blended).toBe(true);
    }
  });

  test("materials that differ in numbers alone share a variant, and keep no copy of a default", () => {
    const { scene } = quietScene();
    const [a, b] = [0.2, 0.7].map((roughness) => new MetallicMaterial(scene, { roughness }));
    expect(a._surface.variant).toBe(b._surface.variant);
    expect(Object.values(a).filter(ArrayBuffer.isView)).toEqual([]);
  });

  test("reflectance comes from specularF0, else from ior, and is tinted", () => {
    const { scene } = quietScene();
    const reflectance = (cfg, Material = MetallicMaterial) => rounded(new Material(scene, cfg)._describe().specular);
    expect(reflectance({})).toEqual([0.04, 0.04, 0.04]);
    expect(reflectance({ specularF0: 1, ior: 3 })).toEqual([0.16, 0.16, 0.16]);
    expect(reflectance({ ior: 3, specularColor: [1, 0.5, 10] })).toEqual([0.25, 0.125, 1]);
    expect(reflectance({ specular: [0, 0.5, 0], specularF0: 0.5 }, SpecularMaterial)).toEqual([0.04, 0.5, 0.04]);
  });

  test("a wrong value is reported and changes nothing", () => {
    const { scene, errors } = quietScene();
    const material = new PhongMaterial(scene, { id: "paint", diffuse: [1, 0, 0] });
    Object.assign(material, { diffuse: [NaN, 0, 0], alphaMode: "glass", diffuseMap: new Fresnel(scene) });
    expect([[...material.diffuse], material.alphaMode, material.diffuseMap]).toEqual([[1, 0, 0], "opaque", null]);
    expect(errors).toHaveLength(3);
    expect(errors[0]).toMatch(/paint.*diffuse must be 3 finite numbers/);
  });

  test("a map can be an instance, an ID or a config, and goes when its texture is destroyed", () => {
    const { scene } = quietScene();
    const texture = new Texture(scene, { id: "rust", image: pixels() });
    const material = new PhongMaterial(scene, { diffuseMap: texture, alphaMap: "rust" });
    material.normalMap = { image: pixels() };
    expect(Object.keys(mapsOf(material))).toEqual(["base", "alpha", "normal"]);
    texture.destroy();
    expect([material.diffuseMap, Object.keys(mapsOf(material))]).toEqual([null, ["normal"]]);
    const owned = material.normalMap;
    material.destroy();
    expect(owned.destroyed).toBe(true);
  });

  test("a map for one property replaces that part of a packed one", () => {
    const { scene } = quietScene();
    const material = new MetallicMaterial(scene, { metallicRoughnessMap: { image: pixels() } });
    expect(mapsOf(material)).toMatchObject({ metallic: { channel: 2 }, roughness: { channel: 1 } });
    material.roughnessMap = { image: pixels() };
    expect(mapsOf(material)).toMatchObject({ metallic: { channel: 2 }, roughness: { channel: 0 } });
  });

  test("past eight images the least important are left out, with one warning", () => {
    const { scene, warnings } = quietScene();
    const roles = "clearcoatNormal baseColor alpha normal emissive roughness metallic occlusion transmission";
    const cfg = Object.fromEntries(roles.split(" ").map((role) => [`${role}Map`, { image: pixels() }]));
    const material = new MetallicMaterial(scene, cfg);
    material.sheenRoughnessMap = { source: material.baseColorMap };
    expect(Object.keys(mapsOf(material))).toHaveLength(9);
    expect(mapsOf(material).clearcoatNormal).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/8 different textures at most.*clearcoatNormalMap/)]);
  });

  test("changing a texture or a Fresnel asks for a frame and moves no part to another batch", () => {
    const { scene } = quietScene();
    const material = new PhongMaterial(scene, { diffuseMap: { image: pixels() }, diffuseFresnel: {} });
    const { variant } = material._surface;
    for (const change of [
      () => (material.diffuseMap.rotate = 30),
      () => (material.diffuseMap.image = pixels(2)),
      () => material.diffuseMap.update(),
      () => (material.diffuseFresnel.power = 3),
    ]) {
      const { surfaceVersion } = scene.store;
      change();
      expect(scene.store.surfaceVersion).toBeGreaterThan(surfaceVersion);
    }
    expect(material._surface.variant).toBe(variant);
    expect(variant.fresnels[0][1].power).toBe(3);
  });
});

describe("Texture", () => {
  test("rotates, scales, translates and then flips; a matrix replaces the first three", () => {
    const { scene } = quietScene();
    const texture = new Texture(scene, { image: pixels(), rotate: 90, scale: [2, 3], translate: [5, 7] });
    const { transform } = texture._bind();
    expect(rounded(transform)).toEqual([0, -2, 5, 3, 0, 7]);
    Object.assign(texture, { matrix: [1, 2, 3, 4, 5, 6], flipY: true });
    expect(rounded(transform)).toEqual([1, 2, 3, -4, -5, -5]);
  });

  test("leaves the encoding to the scene until it is given, and never decodes data", () => {
    const { scene } = quietScene();
    const texture = new Texture(scene, { image: pixels() });
    const material = new PhongMaterial(scene, { diffuseMap: texture, normalMap: texture });
    expect([texture.encoding, mapsOf(material).base.encoded]).toEqual(["linear", undefined]);
    texture.encoding = "linear";
    expect(mapsOf(material).base.encoded).toBe(false);
    texture.encoding = "sRGB";
    expect([mapsOf(material).base.encoded, mapsOf(material).normal.encoded]).toEqual([true, undefined]);
  });

  test("shows its source's pixels, follows them, and refuses a circle of sources", () => {
    const { scene, errors } = quietScene();
    const first = new Texture(scene);
    const second = new Texture(scene, { source: first, texCoord: 1 });
    const material = new PhongMaterial(scene, { diffuseMap: second });
    expect(mapsOf(material)).toEqual({});
    first.image = pixels();
    expect(mapsOf(material).base.texture).toBe(first._bind().texture);
    expect(mapsOf(material).base.secondUv).toBe(true);
    first.source = second;
    second.source = second;
    expect([first.source, second.source]).toEqual([null, null]);
    expect(errors).toEqual(Array(2).fill(expect.stringMatching(/source leads back/)));
  });

  test.each([
    ["a.png", /image must be an image, a canvas/],
    [{ width: 2, height: 2, data: new Uint8Array(4) }, /4 numbers, not 4 for each of 2 x 2/],
    [[], /one mip level or more/],
    [[pixels(4), pixels(1)], /level 1 of 1 x 1/],
    [[pixels(1), pixels(1)], /level 1 of 1 x 1/],
  ])("refuses the image %#", (image, message) => {
    const { scene, errors } = quietScene();
    expect(new Texture(scene, { image }).image).toBeNull();
    expect(errors).toEqual([expect.stringMatching(message)]);
  });
});

describe("presets", () => {
  test("the config overrides its preset, in any order", () => {
    const { scene } = quietScene();
    const material = new EmphasisMaterial(scene, { fillAlpha: 0.1, preset: "vectorscope", edges: false });
    expect(material).toMatchObject({ fillAlpha: 0.1, edges: false, vertices: true, edgeWidth: 2 });
    expect(material._describe().edges.alpha).toBe(0);
    material.preset = "yellowHighlight";
    expect(material).toMatchObject({ fillAlpha: 0.5, edges: true, vertices: false });
    material.fillColor[0] = 0.25;
    expect(EmphasisMaterial.presets.yellowHighlight.fillColor).toEqual([1, 1, 0]);
  });

  test("an unknown one is reported with those that there are", () => {
    const { scene, errors } = quietScene();
    expect(new EdgeMaterial(scene, { preset: "constructor" }).preset).toBe("default");
    expect(errors).toEqual([expect.stringMatching(/preset must be one of .*"defaultDarkBG"/)]);
  });
});
