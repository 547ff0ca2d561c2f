import { expect, test } from "vitest";
import { difference, eachBackend, openPage, requests, run, serve } from "../../harness/index.js";
import { toKtx2, withDraco, withMeshopt } from "./compressors.js";
import { GltfWriter, QUARTERS, bumpy, frameOf, manyTriangles, quarteredPng, skinnedSquare } from "./fixtures.js";

/** The square from -1 to 1 fills the middle half of the picture. */
async function show({ cutaway, scene, snap }, { url, time }) {
  const warnings = [];
  scene.on("warn", (line) => warnings.push(line));
  scene.gammaOutput = true;
  Object.assign(scene.camera, { projection: "ortho", eye: [0, 0, 10], look: [0, 0, 0] });
  scene.camera.ortho.scale = 4;
  const model = await cutaway.loadModel(scene, url);
  if (time) {
    await snap();
    model.animations[0].seek(time);
  }
  return { picture: await snap(), warnings };
}

function poster(makeTexture, info) {
  const writer = new GltfWriter();
  return writer.show(writer.square({ material: writer.poster(makeTexture(writer), info) })).glb();
}

const pngPoster = (info) => poster((writer) => ({ source: writer.image(quarteredPng()) }), info);

/** The nearest of the test image's colours in each quarter of the square, in reading order. */
function quartersOf(picture) {
  const isNear = (pixel, color) => color.every((value, i) => Math.abs(value - pixel[i]) < 14);
  return [0, 1, 2, 3].map((i) => {
    const pixel = picture.pixel(48 + 32 * (i & 1), 48 + 16 * (i & 2));
    return Object.keys(QUARTERS).find((name) => isNear(pixel, QUARTERS[name])) ?? pixel;
  });
}

const UPRIGHT = Object.keys(QUARTERS);
const decodersSince = (start) => requests.slice(start).filter((path) => /draco|meshopt|basis|ktx2/.test(path));

eachBackend((backend) => {
  const open = (glb, time) => run(backend, show, { url: serve("/fixtures/model.glb", glb), time });

  test("a texture lies the right way up in its own colours, and no decoder is fetched", async () => {
    const start = requests.length;
    expect(quartersOf((await open(pngPoster())).picture)).toEqual(UPRIGHT);
    expect(decodersSince(start)).toEqual([]);
  });

  test("a texture transform turns the picture clockwise", async () => {
    const extensions = { KHR_texture_transform: { rotation: Math.PI / 2 } };
    expect(quartersOf((await open(pngPoster({ extensions }))).picture)).toEqual(["blue", "red", "grey", "green"]);
  });

  test("a Draco file looks as the plain one does, decoded by a worker", async () => {
    const start = requests.length;
    const { picture } = await open(await withDraco(pngPoster()));
    expect(quartersOf(picture)).toEqual(UPRIGHT);
    expect(difference(picture, (await open(pngPoster())).picture)).toBe(0);
    expect(decodersSince(start).filter((path) => path.includes("decode-draco"))).toEqual([]);
  });

  test("a meshopt file looks as the plain one does", async () => {
    expect(quartersOf((await open(await withMeshopt(pngPoster()))).picture)).toEqual(UPRIGHT);
  });

  test.each(["ETC1S", "UASTC"])("a KTX2 texture in %s", async (mode) => {
    const ktx2 = await toKtx2(quarteredPng(), mode);
    const glb = poster((writer) => ({ extensions: { KHR_texture_basisu: { source: writer.image(ktx2) } } }));
    expect(quartersOf((await open(glb)).picture)).toEqual(UPRIGHT);
  });

  test("a WebP texture", async () => {
    // Lossless, with the picture of `quarteredPng`.
    const webp = "UklGRjwAAABXRUJQVlA4TC8AAAAvD8ADAB8gECCkU25DQFD0nOkCkoSe+7z5D3xpDBBmG01ykpO89xlE9D82/aCuAAA=";
    const glb = poster((writer) => ({
      extensions: { EXT_texture_webp: { source: writer.image(Buffer.from(webp, "base64")) } },
    }));
    expect(quartersOf((await open(glb)).picture)).toEqual(UPRIGHT);
  });

  test.each([
    ["missing", "missing.png", /texture "missing.png" not found/],
    ["damaged", quarteredPng().subarray(0, 40), /images\[0\] cannot be decoded/],
  ])("a %s texture warns, and the model shows without it", async (_, image, warning) => {
    const { picture, warnings } = await open(poster((writer) => ({ source: writer.image(image) })));
    expect(picture.pixel(64, 64)).toEqual([255, 255, 255, 255]);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  test("a part with no normals and no material is shaded by the way that it faces", async () => {
    const writer = new GltfWriter();
    const POSITION = writer.accessor([-1, 0, 0, 0, -1, 0, 0, 1, 0, 1, 0, -3, 0, 1, 0, 0, -1, 0], "VEC3");
    const { picture } = await open(writer.show({ attributes: { POSITION } }).glb());
    const [left, right] = [picture.pixel(52, 64)[0], picture.pixel(76, 64)[0]];
    expect(Math.min(left, right)).toBeGreaterThan(100);
    expect(Math.abs(left - right)).toBeGreaterThan(5);
  });

  test("a normal map follows the file's tangents, plain or in Draco", async () => {
    const square = (tangent) => {
      const writer = new GltfWriter();
      return writer.show(writer.square({ material: bumpy(writer), attributes: frameOf(writer, tangent) })).glb();
    };
    const lightFromAbove = async ({ cutaway, scene, snap }, url) => {
      scene.gammaOutput = false;
      scene.clearLights();
      new cutaway.DirLight(scene, { dir: [0, -1, -1], color: [1, 1, 1], intensity: 1, space: "world" });
      Object.assign(scene.camera, { eye: [0, 0, 5], look: [0, 0, 0] });
      await cutaway.loadModel(scene, url);
      return snap();
    };
    const shade = async (glb) =>
      (await run(backend, lightFromAbove, serve("/fixtures/model.glb", glb))).pixel(64, 64)[0];
    const derived = await shade(square());
    // The cosines to the light are 0.68 as derived, then 0.93, 0.18 and below 0.
    const ratios = [];
    for (const tangent of [
      [1, 0, 0, 1],
      [0, 1, 0, 1],
      [1, 0, 0, -1],
      [0, -1, 0, 1],
    ]) {
      ratios.push((await shade(square(tangent))) / derived);
    }
    expect(ratios).toEqual([1, 1.37, 0.27, 0].map((ratio) => expect.closeTo(ratio, 1)));
    expect((await shade(await withDraco(square([0, 1, 0, 1])))) / derived).toBeCloseTo(1.37, 1);
  });

  test("a morph target changes colours on the canvas, under the tint of an instance", async () => {
    const writer = new GltfWriter();
    const each = (color) => writer.accessor(Array(4).fill(color).flat(), "VEC3");
    const material = writer.add("materials", { extensions: { KHR_materials_unlit: {} } });
    const targets = [{ COLOR_0: each([-1, 1, 1]) }];
    writer.show(writer.square({ material, targets, attributes: { COLOR_0: each([1, 0, 0]) } }));
    const _COLOR_0 = writer.accessor([1, 1, 0], "VEC3");
    writer.json.nodes[0].extensions = { EXT_mesh_gpu_instancing: { attributes: { _COLOR_0 } } };
    writer.animate(0, "weights", [0, 1], [0, 1]);
    expect((await open(writer.glb())).picture.pixel(64, 64)).toEqual([255, 0, 0, 255]);
    expect((await open(writer.glb(), 1)).picture.pixel(64, 64)).toEqual([0, 255, 0, 255]);
  });

  test("an animation reshapes a skin on the canvas", async () => {
    const { writer, upper } = skinnedSquare();
    writer.animate(upper, "translation", [0, 1], [0, 2, 0, 0, 4, 0]);
    const covered = ({ picture }) => picture.count(([red]) => red > picture.pixel(0, 0)[0] + 40);
    expect(covered(await open(writer.glb()))).toBe(64 * 64);
    expect(covered(await open(writer.glb(), 0.25))).toBe(64 * 80);
  });

  test("an animation plays by itself to its end", async () => {
    const writer = manyTriangles(1);
    writer.animate(0, "translation", [0, 0.1], [0, 0, 0, 3, 0, 0]);
    const play = async ({ cutaway, scene }, url) => {
      const { animations, children } = await cutaway.loadModel(scene, url);
      Object.assign(animations[0], { loop: false }).play();
      await new Promise((resolve) => animations[0].on("finished", resolve));
      return children[0].position;
    };
    expect(await run(backend, play, serve("/fixtures/model.glb", writer.glb()))).toEqual([3, 0, 0]);
  });

  test("a load that fails after its parts have been drawn leaves no GPU memory behind", async () => {
    const writer = new GltfWriter();
    const material = writer.poster({ source: writer.image(quarteredPng()) });
    for (let i = 0; i < 300; i++) writer.show(writer.square({ material }));
    writer.json.nodes[299].name = "last good";
    writer.show(writer.square({ indices: writer.accessor(Uint8Array.of(0, 1, 9), "SCALAR") }));

    const fail = async ({ cutaway, scene, snap }, url) => {
      const before = await snap();
      const held = { before: scene.stats.gpuBytes };
      const handleNode = ({ name }) => {
        if (name !== "last good") return true;
        scene.render(true);
        return (held.during = scene.stats.gpuBytes);
      };
      const message = await cutaway.loadModel(scene, url, { handleNode }).catch((error) => error.message);
      const after = await snap();
      return { message, before, after, held: { ...held, after: scene.stats.gpuBytes } };
    };
    const { message, before, after, held } = await run(backend, fail, serve("/fixtures/model.glb", writer.glb()));
    expect(message).toMatch(/^model.glb: .*index 9/);
    expect(held.during - held.before).toBeGreaterThan(10_000);
    // A read-back of a few bytes may be in flight. The texture alone is over a kilobyte.
    expect(held.after - held.before).toBeLessThan(64);
    expect(difference(before, after)).toBe(0);
  });
});

test("Draco and KTX2 are decoded under a page's policy that allows neither eval nor wasm", async () => {
  const ktx2 = await toKtx2(quarteredPng(), "UASTC");
  serve("/strict/draco.glb", await withDraco(pngPoster()));
  serve(
    "/strict/ktx2.glb",
    poster((writer) => ({ extensions: { KHR_texture_basisu: { source: writer.image(ktx2) } } })),
  );
  // The page's own script, since the policy does not bind what a test evaluates.
  serve(
    "/strict/main.js",
    `import { Scene, loadModel } from "/dist/cutaway.js";
    const scene = new Scene({ backend: "webgl2" });
    const [draco, ktx2] = await Promise.all(["draco.glb", "ktx2.glb"].map((url) => loadModel(scene, url)));
    const [{ width }] = [ktx2.children[0].material.baseColorMap.image].flat();
    document.title = JSON.stringify({ corners: draco.children[0].geometry.indices.length, width });`,
  );
  const html = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="main.js"></script>';
  const page = await openPage(
    serve("/strict/index.html", html, { "content-security-policy": "default-src 'self'; img-src data:" }),
  );
  await page.waitForFunction(() => document.title !== "");
  expect(JSON.parse(await page.evaluate(() => document.title))).toEqual({ corners: 6, width: 16 });
});
