import { Environment } from "cutaway";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readHdr } from "../../core/lights/environment/hdr-file";
import { runInSlices } from "../../core/lights/environment/steps";
import { outcomeOf, quietScene } from "../materials/quiet-scene.js";
import { hdrFile } from "./hdr.js";

const toUrl = (bytes) => `data:;base64,${Buffer.from(bytes).toString("base64")}`;
const fromHalf = (bits) => bits && 2 ** ((bits >> 10) - 15) * (1 + (bits & 1023) / 1024);
const channelOf = (faces, channel) =>
  faces.flatMap(({ data }) => [...data.filter((_, i) => i % 4 === channel)].map(fromHalf));
const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;

/** The mean of the four texels around a face's middle. */
function middleOf({ width, data }, channel) {
  const corner = (width / 2 - 1) * (width + 1);
  return mean([0, 1, width, width + 1].map((step) => fromHalf(data[(corner + step) * 4 + channel])));
}

async function lightingOf(cfg) {
  const { scene } = quietScene();
  expect((await outcomeOf(new Environment(scene, cfg)))[0]).toBe("loaded");
  const { lightMap, reflectionMap } = scene.store.settings;
  return { irradiance: lightMap.texture.levels[0], radiance: reflectionMap.texture.levels };
}

describe("Environment", () => {
  test("the studio is grey, lights a white surface to nearly 1, and has bright panels to mirror", async () => {
    const { irradiance, radiance } = await lightingOf({});
    const reds = channelOf(irradiance, 0);
    expect(channelOf(irradiance, 2)).toEqual(reds);
    expect(Math.max(...reds)).toBeGreaterThan(0.9);
    expect(Math.max(...reds)).toBeLessThanOrEqual(1);
    expect(Math.min(...reds)).toBeGreaterThan(0.25);
    expect(channelOf(radiance[0], 0).some((x) => x > 2.5)).toBe(true);
    expect(radiance.map(([face]) => face.width)).toEqual([128, 64, 32, 16, 8, 4]);
  });

  test.each([{}, { color: [1, 1, 1] }])("with no file, it lights the very next frame: %j", (cfg) => {
    const { scene } = quietScene();
    new Environment(scene, cfg);
    expect(scene.store.settings).toMatchObject({ lightMap: { intensity: 1 }, reflectionMap: { intensity: 1 } });
  });

  test("a file's directions and energy are kept at every roughness", async () => {
    // Red above the horizon, green on the side of +X and blue on the side of +Z.
    const colorAt = (x, y) => [y < 32, x >= 32 && x < 96, x >= 64].map((isLit) => (isLit ? 4 : 0));
    const { irradiance, radiance } = await lightingOf({ src: toUrl(hdrFile(128, 64, colorAt)) });
    for (const [channel, litFace] of [2, 0, 4].entries()) {
      for (const faces of [irradiance, ...radiance]) {
        const expected = faces.map((_, face) => (face === litFace ? 4 : face === litFace + 1 ? 0 : 2));
        faces.forEach((face, i) => expect(Math.abs(middleOf(face, channel) - expected[i])).toBeLessThan(0.35));
        expect(mean(channelOf(faces, channel))).toBeCloseTo(2, 1);
      }
    }
    // A surface tilted by t from a bright half of the sky gets (1 + cos t) / 2 of its light.
    const { width, data } = irradiance[0];
    const height = 1 - 1 / width;
    const cosine = height / Math.hypot(1, height, 1 / width);
    expect(fromHalf(data[(width / 2) * 4])).toBeCloseTo(2 * (1 + cosine), 1);
  });

  test("one colour comes from every side, as bright as a half float allows", async () => {
    const { irradiance, radiance } = await lightingOf({ color: [0.5, 0, 1e9] });
    for (const faces of [irradiance, ...radiance]) {
      expect([0, 1, 2].map((channel) => mean(channelOf(faces, channel)))).toEqual([0.5, 0, 65504]);
    }
  });

  test("a bad file is reported and leaves the light as it was; the last choice wins", async () => {
    const { scene, errors } = quietScene();
    const environment = new Environment(scene);
    environment.color = [1, 1, 1];
    await outcomeOf(environment);
    environment.src = "data:,<html>";
    expect(await outcomeOf(environment)).toEqual(["error", expect.stringMatching(/^data:,<html>: .*a web page/)]);
    environment.intensity = 2;
    expect(scene.store.settings.lightMap).toMatchObject({
      intensity: 2,
      texture: { levels: [Array(6).fill({ width: 1 })] },
    });
    expect(errors).toHaveLength(1);
    environment.destroy();
    expect(scene.store.settings).toMatchObject({ lightMap: null, reflectionMap: null });
  });
});

describe("Radiance files", () => {
  const read = (bytes, maxWidth = 64) => runInSlices(readHdr(new Uint8Array(bytes), maxWidth));
  const colorAt = (x, y) => [x < 16 ? 8 : x, y, 0.5];
  const clean = hdrFile(32, 8, colorAt);
  const edited = (from, to) => Buffer.from(clean.toString("latin1").replace(from, to), "latin1");

  test("are the same packed, plain, mirrored or with CRLF", async () => {
    const picture = await read(clean);
    expect([...picture.texels.subarray((3 * 32 + 20) * 3).slice(0, 3)]).toEqual([20, 3, 0.5]);
    expect(await read(hdrFile(32, 8, colorAt, { packed: false }))).toEqual(picture);
    expect(await read(hdrFile(32, 8, (x, y) => colorAt(31 - x, 7 - y), { size: "+Y 8 -X 32" }))).toEqual(picture);
    expect(await read(edited("rgbe\n\n-Y 8 +X 32\n", "rgbe\r\n\r\n-Y 8 +X 32\r\n"))).toEqual(picture);
  });

  test("may repeat pixels in the old way", async () => {
    const bytes = Buffer.concat([Buffer.from("#?RGBE\n\n-Y 1 +X 4\n"), Buffer.from([128, 0, 0, 129, 1, 1, 1, 3])]);
    expect([...(await read(bytes)).texels]).toEqual([1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0]);
  });

  test("are averaged down as they are read", async () => {
    const { width, height, texels } = await read(clean, 8);
    expect([width, height, ...texels.subarray(7 * 3, 8 * 3)]).toEqual([8, 4, 29.5, 0.5, 0.5]);
  });

  test.each([
    [[], /it is empty/],
    [clean.subarray(0, -1), /ends in row 8 of 8/],
    [edited("rle_rgbe", "rle_xyze"), /format is 32-bit_rle_xyze/],
    [edited("-Y 8 +X 32", "+X 32 -Y 8"), /does not end in a size/],
    [edited("-Y 8", "-Y 99999999999"), /the size is 32 x 99999999999/],
    [edited("+X 32", "+X 31"), /not 31 pixels long/],
  ])("that are wrong say how: %#", async (bytes, message) => {
    await expect(read(bytes)).rejects.toThrow(message);
  });

  test("end in a finite picture or a clear error, however they are damaged", async () => {
    const edits = fc.array(fc.tuple(fc.nat(clean.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(edits, fc.nat(clean.length * 4), async (changes, length) => {
      const bytes = Uint8Array.from(clean);
      for (const [at, value] of changes) bytes[at] = value;
      const outcome = await read(bytes.subarray(0, length)).catch((error) => error);
      if (outcome instanceof Error)
        expect([outcome.name, outcome.message]).toEqual(["Error", expect.stringMatching(/; /)]);
      else expect(outcome.texels.every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, { seed: 7, numRuns: 2000 });
  });
});
