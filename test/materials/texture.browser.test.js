import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { allowProblem, chromiumOnly, eachBackend, run, serve } from "../harness/index.js";
import { drawSwatches, expectColor, expectSwatches, solid, toRgb } from "./swatches.js";

const COLORS = { R: [1, 0, 0], G: [0, 1, 0], B: [0, 0, 1], W: [1, 1, 1] };
const imageOf = (width, letters) => ({
  width,
  height: letters.length / width,
  data: [...letters].flatMap((letter) => [...COLORS[letter], 1].map((x) => x * 255)),
});
const QUARTERS = imageOf(2, "RGBW");
const png = (path, image) =>
  serve(path, PNG.sync.write({ ...image, data: Buffer.from(image.data) }), { "content-type": "image/png" });
const showing = (diffuseMap, rest) => ({ type: "PhongMaterial", unlit: true, diffuseMap, ...rest });

/** The colours of a swatch's quarters, in reading order. */
function lettersOf(swatch) {
  const letterAt = ([x, y]) =>
    Object.keys(COLORS).find((key) => swatch(x, y).every((value, i) => Math.abs(value - COLORS[key][i]) < 0.1));
  return [
    [8, 8],
    [24, 8],
    [8, 24],
    [24, 24],
  ]
    .map((at) => letterAt(at) ?? "?")
    .join("");
}

eachBackend((backend) => {
  test("direction, transforms and wraps", async () => {
    const cases = [
      [{}, "RGBW"],
      [{ image: undefined, src: png("/quarters.png", QUARTERS) }, "RGBW"],
      [{ flipY: true }, "BWRG"],
      [{ translate: [0.5, 0] }, "GRWB"],
      [{ scale: [0.5, 1] }, "RRBB"],
      [{ rotate: 90 }, "GWRB"],
      [{ matrix: [0, 1, 0, 1, 0, 0] }, "RBGW"],
      [{ translate: [1, 1] }, "RGBW"],
      [{ translate: [1, 1], wrapS: "clampToEdge" }, "GGWW"],
      [{ translate: [1, 1], wrapT: "mirroredRepeat" }, "BWRG"],
      [{ texCoord: 1 }, "WBGR"],
      [{ image: undefined, source: "shared", flipY: true }, "BWRG"],
    ];
    const geometry = { uv2: [1, 1, 1, 0, 0, 0, 0, 1] };
    const drawn = await drawSwatches(
      backend,
      cases.map(([cfg]) => showing({ image: QUARTERS, magFilter: "nearest", ...cfg }, { geometry })),
      { components: [{ type: "Texture", id: "shared", image: QUARTERS, magFilter: "nearest" }] },
    );
    expect(drawn.map(lettersOf)).toEqual(cases.map(([, letters]) => letters));
  });

  test("filters and mip levels", async () => {
    const levels = [imageOf(2, "RRRR"), imageOf(1, "G")];
    const far = { scale: [64, 64] };
    await expectSwatches(backend, {
      "linear magnifies smoothly": [showing({ image: imageOf(2, "RB"), encoding: "linear" }), [0.47, 0, 0.53]],
      "nearest does not": [showing({ image: imageOf(2, "RB"), magFilter: "nearest" }), [0, 0, 1]],
      "levels are made": [showing({ image: QUARTERS, encoding: "linear", ...far }), 0.5],
      "the first level given": [showing({ image: levels }), [1, 0, 0]],
      "the last level given": [showing({ image: levels, ...far }), [0, 1, 0]],
      "no mipmap filter": [showing({ image: levels, minFilter: "linear", ...far }), [1, 0, 0]],
    });
  });

  test.each([true, false])("encodings, with gammaInput %s", async (gammaInput) => {
    const grey = (encoding) => showing({ ...solid(0.5, 0.5, 0.5), encoding });
    const cases = { unsaid: [grey(), gammaInput ? 0.218 : 0.5], linear: [grey("linear"), 0.5] };
    await expectSwatches(
      backend,
      { ...cases, sRGB: [grey("sRGB"), 0.218], gamma: [grey("gamma"), 0.218] },
      { settings: { gammaInput } },
    );
  });

  test("a canvas, a bitmap, ImageData and an image show, and a redrawn canvas shows after update", async () => {
    const pictures = await run(
      backend,
      async (context, swatch) => {
        const [{ material }] = (await context.load("/test/materials/swatch-page.js")).layOut(context, {
          swatches: [swatch],
        });
        const texture = material.diffuseMap;
        const paper = Object.assign(document.createElement("canvas"), { width: 3, height: 5 });
        const pen = paper.getContext("2d");
        const paint = (fillStyle) => Object.assign(pen, { fillStyle }).fillRect(0, 0, 3, 5);
        const steps = {
          "#f00": () => (texture.image = paper),
          "#0f0": () => texture.update(),
          "#00f": async () => (texture.image = await createImageBitmap(paper)),
          "#ff0": () => (texture.image = pen.getImageData(0, 0, 2, 2)),
          "#0ff": () => (texture.image = Object.assign(new Image(), { src: paper.toDataURL() })),
        };
        const snaps = [];
        for (const [color, step] of Object.entries(steps)) {
          paint(color);
          await step();
          snaps.push(await context.snap());
        }
        return snaps;
      },
      showing({}),
      { width: 16, height: 16 },
    );
    expect(pictures.map((picture) => toRgb(picture.pixel(8, 8)).join(""))).toEqual(["100", "010", "001", "110", "011"]);
  });

  test("a missing image warns, fires error, and leaves the mesh as it would be without it", async () => {
    allowProblem(/404|Failed to load/);
    const { picture, heard } = await run(
      backend,
      async (context, swatch) => {
        const heard = [];
        context.scene.on("warn", (message) => heard.push(message));
        const [{ material }] = (await context.load("/test/materials/swatch-page.js")).layOut(context, {
          swatches: [swatch],
        });
        for (const event of ["loaded", "error"]) material.diffuseMap.on(event, () => heard.push(event));
        return { picture: await context.snap(), heard };
      },
      showing({ src: "/nowhere.png" }, { diffuse: [0, 1, 0] }),
    );
    expectColor(toRgb(picture.pixel(64, 64)), [0, 1, 0]);
    expect(heard).toEqual([expect.stringMatching(/cannot load ".*nowhere.png"/), "error"]);
  });

  chromiumOnly(() =>
    test("a video is followed as it plays", async () => {
      const seen = await run(
        backend,
        async (context, swatch) => {
          const paper = Object.assign(document.createElement("canvas"), { width: 16, height: 16 });
          const pen = paper.getContext("2d");
          const video = Object.assign(document.createElement("video"), {
            muted: true,
            srcObject: paper.captureStream(),
          });
          const [{ material }] = (await context.load("/test/materials/swatch-page.js")).layOut(context, {
            swatches: [swatch],
          });
          material.diffuseMap.image = video;
          void video.play();
          const seen = [];
          for (const [channel, fillStyle] of ["#f00", "#0f0", "#00f"].entries()) {
            for (let frame = 0; frame < 200 && !seen.includes(fillStyle); frame++) {
              Object.assign(pen, { fillStyle }).fillRect(0, 0, 16, 16);
              await new Promise(requestAnimationFrame);
              const { data } = await context.snap();
              if (data[channel] > 200 && data[(channel + 1) % 3] < 50) seen.push(fillStyle);
            }
          }
          for (const track of video.srcObject.getTracks()) track.stop();
          return seen;
        },
        showing({}),
        { width: 16, height: 16 },
      );
      expect(seen).toEqual(["#f00", "#0f0", "#00f"]);
    }),
  );

  test("a Skybox shows each square of its cross the right way, wherever the eye is", async () => {
    const letters = "WRWW" + "GBRG" + "WBWW";
    const pictures = await run(
      backend,
      async ({ cutaway, scene, snap }, src) => {
        const skybox = new cutaway.Skybox(scene, { src });
        scene.canvas.backgroundColor = [0, 0, 0];
        const snaps = [];
        for (const toward of [
          [0, 1, 0.01],
          [0, 0, -1],
          [-1, 0, 0],
          [0, 0, 1],
          [1, 0, 0],
          [0, -1, 0.01],
        ]) {
          Object.assign(scene.camera, { eye: [5000, 0, 0], look: [5000 + toward[0], toward[1], toward[2]] });
          snaps.push(await snap());
        }
        skybox.active = false;
        return [...snaps, await snap()];
      },
      png("/cross.png", imageOf(4, letters)),
      { width: 16, height: 16 },
    );
    const expected = [...letters.replaceAll("W", "")].map((letter) => COLORS[letter]);
    expect(pictures.map((picture) => toRgb(picture.pixel(1, 1)))).toEqual([...expected, [0, 0, 0]]);
  });
});
