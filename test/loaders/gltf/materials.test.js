import { loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { rounded, watchScene } from "../watch.js";
import { toKtx2 } from "./compressors.js";
import { GltfWriter, QUARTERS, bumpy, frameOf, quarteredPng } from "./fixtures.js";

const watched = watchScene();

async function materialOf(describeMaterial, options) {
  const writer = new GltfWriter();
  const texture = (more, image = quarteredPng()) => ({
    index: writer.add("textures", { source: writer.image(image), ...more }),
  });
  writer.show(writer.square({ material: writer.add("materials", describeMaterial(texture, writer)) }));
  return (await loadModel(watched.scene, writer.file(), options)).children[0].material;
}

const vector = (...values) => Float64Array.from(values);
const aTexture = expect.objectContaining({ type: "xeogl.Texture" });

describe("materials", () => {
  test("the core", async () => {
    const material = await materialOf((texture) => ({
      pbrMetallicRoughness: {
        baseColorFactor: [1, 0.5, 0, 0.25],
        roughnessFactor: 0.5,
        metallicRoughnessTexture: texture(),
      },
      ...{ alphaMode: "MASK", alphaCutoff: 0.125, emissiveFactor: [0, 1, 0], extras: { code: "RAL 2004" } },
      ...{ normalTexture: { ...texture(), scale: 2 }, occlusionTexture: { ...texture(), strength: 0.5 } },
    }));
    expect(material).toMatchObject({
      ...{ baseColor: vector(1, 0.5, 0), alpha: 0.25, metallic: 1, roughness: 0.5, metallicRoughnessMap: aTexture },
      ...{ alphaMode: "mask", alphaCutoff: 0.125, emissive: vector(0, 1, 0), meta: { code: "RAL 2004" } },
      ...{ normalMap: aTexture, normalScale: 2, occlusionMap: aTexture, occlusionStrength: 0.5 },
    });
  });

  test.each([
    ["unlit", () => ({}), { unlit: true }],
    ["ior", () => ({ ior: 2.4 }), { ior: 2.4 }],
    ["emissive_strength", () => ({ emissiveStrength: 5 }), { emissive: vector(0, 0, 5) }],
    [
      "specular",
      (texture) => ({ specularFactor: 0.5, specularColorFactor: [1, 0, 0], specularTexture: texture() }),
      { specularStrength: 0.5, specularColor: vector(1, 0, 0), specularStrengthMap: aTexture, specularColorMap: null },
    ],
    [
      "clearcoat",
      (texture) => ({ clearcoatFactor: 1, clearcoatRoughnessFactor: 0.25, clearcoatNormalTexture: texture() }),
      { clearcoat: 1, clearcoatRoughness: 0.25, clearcoatNormalMap: aTexture, clearcoatMap: null },
    ],
    [
      "sheen",
      (texture) => ({ sheenColorFactor: [0, 1, 0], sheenRoughnessFactor: 0.5, sheenColorTexture: texture() }),
      { sheenColor: vector(0, 1, 0), sheenRoughness: 0.5, sheenColorMap: aTexture, sheenRoughnessMap: null },
    ],
    [
      "transmission",
      (texture) => ({ transmissionFactor: 0.75, transmissionTexture: texture() }),
      { transmission: 0.75, transmissionMap: aTexture },
    ],
    [
      "volume",
      (texture) => ({
        thicknessFactor: 2,
        thicknessTexture: texture(),
        attenuationColor: [1, 0.5, 0],
        attenuationDistance: 3,
      }),
      { thickness: 2, thicknessMap: aTexture, attenuationColor: vector(1, 0.5, 0), attenuationDistance: 3 },
    ],
    [
      "anisotropy",
      (texture) => ({ anisotropyStrength: 0.5, anisotropyRotation: Math.PI / 2, anisotropyTexture: texture() }),
      { anisotropy: 0.5, anisotropyRotation: 90, anisotropyMap: aTexture },
    ],
    [
      "iridescence",
      (texture) => ({
        iridescenceFactor: 1,
        iridescenceIor: 2,
        iridescenceThicknessMaximum: 500,
        iridescenceThicknessTexture: texture(),
      }),
      {
        iridescence: 1,
        iridescenceIor: 2,
        iridescenceThicknessMin: 100,
        iridescenceThicknessMax: 500,
        iridescenceThicknessMap: aTexture,
      },
    ],
    [
      "pbrSpecularGlossiness",
      (texture) => ({ diffuseFactor: [1, 0, 0, 0.5], glossinessFactor: 0.25, specularGlossinessTexture: texture() }),
      {
        type: "xeogl.SpecularMaterial",
        diffuse: vector(1, 0, 0),
        alpha: 0.5,
        glossiness: 0.25,
        specularGlossinessMap: aTexture,
      },
    ],
    [
      "common",
      (texture) => ({
        technique: "PHONG",
        values: { diffuse: [texture().index], specular: [0, 1, 0, 1], shininess: [16], transparency: 0.5 },
      }),
      { diffuseMap: aTexture, specular: vector(0, 1, 0), shininess: 16, alpha: 0.5, alphaMode: "blend" },
    ],
  ])("KHR_materials_%s", async (name, extension, expected) => {
    const material = await materialOf((texture, writer) => {
      writer.json.extensionsRequired = writer.json.extensionsUsed = [`KHR_materials_${name}`];
      return { emissiveFactor: [0, 0, 1], extensions: { [`KHR_materials_${name}`]: extension(texture) } };
    });
    expect(material).toMatchObject(expected);
    expect(watched.warnings).toEqual([]);
  });

  test("tangents are kept only where there are normals, and a normal map to use them", async () => {
    const writer = new GltfWriter();
    const mapped = writer.square({ material: bumpy(writer), attributes: frameOf(writer, [0, 1, 0, -1]) });
    const plain = { ...mapped, material: writer.add("materials", {}) };
    const flat = { ...mapped, attributes: { ...mapped.attributes, NORMAL: undefined } };
    const { meshes } = await loadModel(watched.scene, writer.show(plain, mapped, flat).file());
    const tangents = Object.values(meshes).map(({ geometry }) => geometry.tangents && [...geometry.tangents.slice(-4)]);
    expect(tangents).toEqual([null, [0, 1, 0, -1], null]);
    expect(watched.warnings).toEqual([]);
  });
});

describe("textures", () => {
  test("take their sampler, and share it through a transform", async () => {
    const { emissiveMap, occlusionMap } = await materialOf((texture, writer) => {
      const plain = texture({ sampler: writer.add("samplers", { magFilter: 9728, minFilter: 9985, wrapT: 33648 }) });
      const KHR_texture_transform = { offset: [5, 6], scale: [2, 3], rotation: Math.PI / 2, texCoord: 1 };
      return { emissiveTexture: plain, occlusionTexture: { ...plain, extensions: { KHR_texture_transform } } };
    });
    expect(emissiveMap).toMatchObject({
      magFilter: "nearest",
      minFilter: "linearMipmapNearest",
      wrapS: "repeat",
      wrapT: "mirroredRepeat",
    });
    expect([occlusionMap.source, occlusionMap.texCoord]).toEqual([emissiveMap, 1]);
    expect(rounded(occlusionMap.matrix)).toEqual([0, 3, 5, -2, 0, 6]);
  });

  test("that are missing warn, and the model shows", async () => {
    await materialOf((texture) => ({
      emissiveTexture: texture({}, "paint.png"),
      normalTexture: texture({}, "paint.png"),
    }));
    expect(watched.warnings).toEqual([expect.stringMatching(/pump.glb: texture "paint.png" not found/)]);
  });

  test.each(["ETC1S", "UASTC"])("in KTX2 as %s are unpacked with their mip levels", async (mode) => {
    const ktx2 = await toKtx2(quarteredPng(), mode);
    const { emissiveMap } = await materialOf((texture, writer) => ({
      emissiveTexture: texture({
        source: undefined,
        extensions: { KHR_texture_basisu: { source: writer.image(ktx2) } },
      }),
    }));
    expect(emissiveMap.image.map(({ width }) => width)).toEqual([16, 8, 4, 2, 1]);
    Object.values(QUARTERS).forEach((color, i) => {
      const at = ((i >> 1) * 8 * 16 + (i & 1) * 8) * 4;
      color.forEach((value, k) => expect(Math.abs(emissiveMap.image[0].data[at + k] - value)).toBeLessThan(12));
    });
  });

  test("in KTX2 that is cut short warn", async () => {
    const ktx2 = await toKtx2(quarteredPng(), "UASTC");
    await materialOf((texture) => ({ emissiveTexture: texture({}, ktx2.slice(0, 100)) }));
    expect(watched.warnings).toEqual([expect.stringContaining("images[0] cannot be decoded")]);
  });

  test.each([
    ["PNG", "89504e470d0a1a0a0000000d49484452" + "00004e20" + "00000001"],
    ["JPEG", "ffd8" + "ffe000040000" + "ffffc2001108" + "0001" + "4e20"],
    ["WebP", "5249464600000000" + "5745425056503858" + "0a00000000000000" + "000000" + "1f4e00"],
    ["KTX2", "ab4b5458203230bb0d0a1a0a" + "0000000001000000" + "204e0000" + "01000000"],
  ])("in %s are refused by the size in their header", (_, header) => {
    const loading = materialOf((texture) => ({ emissiveTexture: texture({}, Buffer.from(header, "hex")) }));
    return watched.expectRefusal(loading, /^pump.glb: images\[0\] .*20000.*limits.textureSize/);
  });
});

test("variants switch materials, and back", async () => {
  const writer = new GltfWriter();
  const [usual, worn] = [0.25, 0.75].map((roughnessFactor) =>
    writer.add("materials", { pbrMetallicRoughness: { roughnessFactor } }),
  );
  writer.json.extensions = { KHR_materials_variants: { variants: [{ name: "new" }, { name: "worn" }] } };
  writer.show(
    writer.triangle({
      material: usual,
      extensions: { KHR_materials_variants: { mappings: [{ material: worn, variants: [1] }] } },
    }),
  );
  const model = await loadModel(watched.scene, writer.file(), { variant: "worn" });
  const shown = (variant) => Object.assign(model, { variant }).children[0].material.roughness;
  expect([model.variants, model.variant, model.children[0].material.roughness]).toEqual([
    ["new", "worn"],
    "worn",
    0.75,
  ]);
  expect(["new", "worn", "rusty", null].map(shown)).toEqual([0.25, 0.75, 0.75, 0.25]);
  expect(watched.errors.splice(0)).toEqual([expect.stringContaining('no variant "rusty"')]);
});
