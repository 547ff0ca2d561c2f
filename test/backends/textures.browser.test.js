import { expect, test } from "vitest";
import { eachBackend } from "../harness/index.js";
import { BLACK, BLUE, GREEN, near, onDevice, quarters, RED, WHITE } from "./on-device.js";

const CORNERS = [RED, GREEN, BLUE, WHITE];

eachBackend((backend) => {
  test("a texture's first row is its top, with v pointing down", async () => {
    const picture = await onDevice(
      backend,
      (rig, texels) =>
        rig.show("screen.sampled", rig.texture({ width: 2, height: 2 }, new Uint8Array(texels)), { sampler: {} }),
      CORNERS.flat(),
    );
    expect(quarters(picture)).toEqual(CORNERS);
  });

  test.each([
    ["bgra8unorm", "Uint8Array", [51, 102, 153, 255], [153, 102, 51, 255]],
    ["r16float", "Uint16Array", [0x3400], [64, 0, 0, 255]],
    ["rgba16float", "Uint16Array", [0x3400, 0x3c00, 0, 0x3c00], [64, 255, 0, 255]],
    ["rgba32float", "Float32Array", [0.2, 0.4, 0.6, 0.8], [51, 102, 153, 204]],
  ])("writes a region of %s with an odd width", async (format, type, texel, expected) => {
    const picture = await onDevice(
      backend,
      (rig, { format, type, texel }) => {
        const texture = rig.texture({ format, renderable: false });
        const texels = new globalThis[type](new Array(7).fill(texel).flat()).fill(0, 0, texel.length);
        rig.device.writeTexture(texture, { x: 5, y: 1, width: 3, height: 2 }, texels.subarray(texel.length));
        return rig.show("screen.loaded", texture);
      },
      { format, type, texel },
    );
    expect([picture.pixel(5, 1), picture.pixel(7, 2)]).toEqual([near(expected), near(expected)]);
    expect(picture.count(([red]) => red > 0)).toBe(6);
  });

  test.each([
    ["r32uint", 1],
    ["rgba32uint", 4],
  ])("the vertex stage reads %s and packs halves", async (format, channels) => {
    const picture = await onDevice(
      backend,
      (rig, { format, channels }) => {
        const words = new Uint32Array(6 * channels).fill(0x3c003400, 5 * channels);
        const options = { probe: [2, 1, 0, 0], sampleType: "uint", visibility: "vertex" };
        return rig.show("table.swapped", rig.texture({ format, width: 3, height: 2 }, words), options);
      },
      { format, channels },
    );
    expect(picture.pixel(8, 8)).toEqual(near([255, 64, 0, 255]));
  });

  test("an integer target is cleared to its exact value", async () => {
    const picture = await onDevice(backend, (rig) => {
      const texture = rig.texture({ format: "r32uint" });
      rig.pass([{ texture, load: [0x3c003400] }]);
      return rig.show("table.swapped", texture, { sampleType: "uint" });
    });
    expect(picture.pixel(8, 8)).toEqual(near([255, 64, 0, 255]));
  });

  test.each([
    [{}, [GREEN, GREEN]],
    [{ addressModeU: "repeat" }, [RED, GREEN]],
    [{ addressModeU: "mirror-repeat", addressModeV: "repeat" }, [GREEN, RED]],
  ])("addresses past the edge with %o", async (sampler, expected) => {
    const picture = await onDevice(
      backend,
      (rig, { texels, sampler }) => {
        const texture = rig.texture({ width: 2, height: 2 }, new Uint8Array(texels));
        return rig.show("screen.sampled", texture, { sampler, probe: [2, 0, 0, 0] });
      },
      { texels: CORNERS.flat(), sampler },
    );
    expect([picture.pixel(10, 2), picture.pixel(14, 2)]).toEqual(expected);
  });

  test("equal sampler descriptors give one sampler, and anisotropy is only a wish", async () => {
    const result = await onDevice(backend, ({ device }) => {
      const linear = { magFilter: "linear", minFilter: "linear" };
      const samplers = [
        linear,
        { addressModeU: "clamp-to-edge", ...linear },
        { ...linear, maxAnisotropy: 8 },
        { ...linear, mipmapFilter: "linear", maxAnisotropy: 1000 },
      ].map((descriptor) => device.createSampler(descriptor));
      return samplers.map((sampler) => sampler === samplers[0]);
    });
    expect(result).toEqual([true, true, true, false]);
  });

  test("a sampler reads other levels only with a mipmap filter, and minifies either way", async () => {
    const pictures = await onDevice(backend, (rig) => {
      const texture = rig.texture(
        { width: 2, height: 2, mipLevels: 2 },
        new Uint8Array(16).fill(255, 4, 8).fill(255, 12),
      );
      rig.device.writeTexture(
        texture,
        { x: 0, y: 0, width: 1, height: 1, mipLevel: 1 },
        new Uint8Array([0, 0, 255, 255]),
      );
      const probe = [1, 0, 0, 1];
      return Promise.all([
        rig.show("screen.level", texture, { probe, sampler: { mipmapFilter: "nearest" } }),
        rig.show("screen.level", texture, { probe, sampler: { minFilter: "linear" } }),
      ]);
    });
    expect(pictures[0].pixel(7, 7)).toEqual(BLUE);
    expect(pictures[1].pixel(7, 7)).toEqual(near([112, 112, 112, 112], 2));
  });

  test.each([
    ["2d-array", "layers.level", [0, 1, 2].map((layer) => [0, 0, layer])],
    ["cube", "cube.level", [0, 1, 2, 3, 4, 5].map((face) => [0, 0, 0].with(face >> 1, face & 1 ? -1 : 1))],
  ])("each layer of a %s has its own image and mipmaps", async (dimension, entry, directions) => {
    const pictures = await onDevice(
      backend,
      (rig, { dimension, entry, directions }) => {
        const texture = rig.texture({ dimension, layers: directions.length, width: 4, height: 4, mipLevels: 3 });
        directions.forEach((_, layer) => {
          const image = new ImageData(4, 4);
          for (let i = 0; i < 16; i++) image.data.set([40 * (layer + 1), i < 4 ? 200 : 0, 0, 255], i * 4);
          rig.device.writeImage(texture, image, layer);
        });
        rig.device.generateMipmaps(texture);
        const options = { dimension, sampler: { mipmapFilter: "nearest" } };
        return Promise.all(directions.map((xyz) => rig.show(entry, texture, { ...options, probe: [...xyz, 2] })));
      },
      { dimension, entry, directions },
    );
    expect(pictures.map((picture) => picture.pixel(8, 8))).toEqual(
      directions.map((_, i) => near([40 * (i + 1), 50, 0, 255])),
    );
  });

  test("the top left of a cube's +Z face is towards -X and +Y, and mipmaps stay upright", async () => {
    const picture = await onDevice(backend, (rig) => {
      const texture = rig.texture({ dimension: "cube", width: 4, height: 4, mipLevels: 2 });
      rig.device.writeTexture(texture, { x: 0, y: 0, width: 2, height: 2, layer: 4 }, new Uint8Array(16).fill(255));
      rig.device.generateMipmaps(texture);
      const sampler = { mipmapFilter: "nearest" };
      return rig.show("cube.level", texture, { dimension: "cube", sampler, probe: [-0.5, 0.5, 1, 1] });
    });
    expect(picture.pixel(8, 8)).toEqual(WHITE);
  });

  test.each(["data", "canvas", "bitmap", "element"])(
    "an image from %s arrives upright, with straight alpha",
    async (kind) => {
      const texels = [RED, GREEN, BLUE, [255, 0, 255, 51]];
      const picture = await onDevice(
        backend,
        async (rig, { kind, texels }) => {
          const data = new ImageData(new Uint8ClampedArray(texels), 2, 2);
          const canvas = Object.assign(document.createElement("canvas"), { width: 2, height: 2 });
          canvas.getContext("2d").putImageData(data, 0, 0);
          const element = Object.assign(new Image(), { src: canvas.toDataURL() });
          await element.decode();
          const bitmap = await createImageBitmap(data, { premultiplyAlpha: "none" });
          const texture = rig.texture({ width: 2, height: 2 });
          rig.device.writeImage(texture, { data, canvas, bitmap, element }[kind]);
          return rig.read(texture);
        },
        { kind, texels: texels.flat() },
      );
      // Some browsers keep images premultiplied, and round on the way back.
      expect(quarters(picture)).toEqual(texels.map((texel) => near(texel, 5)));
    },
  );

  test("an image that cannot be read is reported by its texture's label", async () => {
    const errors = await onDevice(backend, async (rig) => {
      const bitmap = await createImageBitmap(new ImageData(16, 16));
      bitmap.close();
      rig.device.writeImage(rig.texture({ label: "decal" }), bitmap);
      rig.device.writeImage(rig.texture({ label: "label" }), new ImageData(16, 8));
      return rig.takeErrors();
    });
    expect(errors).toEqual([
      '"decal" cannot take its image: it is empty, closed or not yet loaded',
      '"label" cannot take its image: it is 16 x 8, and the texture is 16 x 16',
    ]);
  });

  test("a video gives its current frame", async () => {
    const picture = await onDevice(backend, async (rig) => {
      const canvas = Object.assign(document.createElement("canvas"), { width: 16, height: 16 });
      const context = Object.assign(canvas.getContext("2d"), { fillStyle: "white" });
      const video = Object.assign(document.createElement("video"), { muted: true, srcObject: canvas.captureStream() });
      const painting = setInterval(() => context.fillRect(0, 0, 8, 8), 10);
      await Promise.all([video.play(), new Promise((resolve) => video.requestVideoFrameCallback(resolve))]);
      clearInterval(painting);
      const texture = rig.texture();
      rig.device.writeImage(texture, video);
      video.srcObject.getTracks()[0].stop();
      return rig.read(texture);
    });
    expect(quarters(picture).map(([red]) => red)).toEqual(near([255, 0, 0, 0], 20));
  });

  test("depth layers are drawn one by one and compared", async () => {
    const [near, far] = await onDevice(backend, (rig) => {
      const texture = rig.texture({ format: "depth32float", dimension: "2d-array", layers: 2 });
      const state = { fragment: "nothing", targets: [], depth: { compare: "less", write: true } };
      rig.pass([], { texture }, (pass) => rig.draw(pass, rig.quad(-1, 0, 0, 1, 0.25), rig.RED, state));
      rig.pass([], { texture, layer: 1 }, (pass) => rig.draw(pass, rig.quad(0, 0, 1, 1, 0.25), rig.RED, state));
      const sampler = { compare: "less", magFilter: "linear", minFilter: "linear" };
      const options = { sampleType: "depth", dimension: "2d-array", sampler };
      return Promise.all(
        [0, 1].map((layer) => rig.show("shadow.compared", texture, { ...options, probe: [0.5, 0, layer, 0] })),
      );
    });
    expect(quarters(near)).toEqual([BLACK, WHITE, WHITE, WHITE]);
    expect(quarters(far)).toEqual([WHITE, BLACK, WHITE, WHITE]);
  });

  test("a texture that was just sampled can be drawn to", async () => {
    const picture = await onDevice(backend, async (rig) => {
      const texture = rig.texture();
      await rig.show("screen.loaded", texture);
      rig.pass([texture], null, (pass) => rig.draw(pass, rig.quad(), rig.GREEN));
      return rig.show("screen.loaded", texture);
    });
    expect(picture.pixel(8, 8)).toEqual(GREEN);
  });

  test("a read returns its region as it was when asked for, though the texture is reused and destroyed", async () => {
    const [first, second] = await onDevice(backend, (rig) => {
      const texture = rig.texture({ width: 100, height: 20 });
      rig.pass([texture], null, (pass) => rig.draw(pass, rig.quad(-1, 0, 0, 1), rig.RED));
      const first = rig.read(texture, { x: 15, y: 9, width: 70, height: 2 });
      rig.pass([{ texture, load: rig.BLUE }]);
      const second = rig.read(texture, { x: 99, y: 19, width: 1, height: 1 });
      texture.destroy();
      return Promise.all([first, second]);
    });
    expect(first.count(([red], x, y) => red === (x < 35 && y === 0 ? 255 : 0))).toBe(140);
    expect(second.pixel(0, 0)).toEqual(BLUE);
  });
});
