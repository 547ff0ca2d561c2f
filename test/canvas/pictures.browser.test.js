import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { eachBackend, expectProblem, run, serve } from "../harness/index.js";

const [RED, BLUE] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255],
];
const ON_BLUE = { scene: { backgroundColor: [0, 0, 1] } };

/** Runs an action with a red square in view, half as tall as the canvas. Its text sees `mesh`, and `decode(dataUrl)`. */
function withSquare(backend, action, options = ON_BLUE) {
  return run(
    backend,
    `async (context) => {
    const { cutaway, scene } = context;
    const material = new cutaway.PhongMaterial(scene, { emissive: [1, 0, 0], diffuse: [0, 0, 0], specular: [0, 0, 0], ambient: [0, 0, 0] });
    const mesh = new cutaway.Mesh(scene, { material, position: [0, 0, -1] });
    scene.camera.eye = [0, 0, 2];
    scene.camera.perspective.fov = 90;
    const decode = async (src) => {
      const image = Object.assign(new Image(), { src });
      await image.decode();
      return context.readCanvas(image);
    };
    return (${action})({ ...context, mesh, decode });
  }`,
    undefined,
    options,
  );
}

const isRed = ([r, , b]) => r > 200 && b < 60;
const redInRow = (picture, row) => picture.count((pixel, _, y) => y === row && isRed(pixel));

eachBackend((backend) => {
  test("a snapshot is rendered at the size asked for, undistorted, and the canvas is put back", async () => {
    const { wide, after, sizes } = await withSquare(backend, async ({ scene, canvas, decode, readCanvas }) => {
      await scene.whenRendered();
      const sizes = [];
      scene.canvas.on("size", ({ width }) => sizes.push(width));
      const url = scene.canvas.getSnapshot({ width: 600, height: 400, format: "png" });
      return { after: readCanvas(canvas), wide: await decode(url), sizes };
    });
    expect([wide.width, wide.height, wide.count(isRed), redInRow(wide, 200)]).toEqual([600, 400, 200 * 200, 200]);
    // An enlarged picture would have a blurred edge.
    expect([wide.pixel(199, 200), wide.pixel(200, 200)]).toEqual([BLUE, RED]);
    expect([after.width, after.count(isRed), sizes]).toEqual([128, 64 * 64, [128]]);
  });

  test("a callback waits for the device, and each format is what it says", async () => {
    const [jpeg, bmp] = await withSquare(backend, async ({ scene, mesh, decode }) => {
      mesh.position = [0, 1, -1];
      const take = (params) => new Promise((resolve) => scene.canvas.getSnapshot(params, resolve));
      const urls = await Promise.all([take(), take({ format: "bmp", width: 65, height: 64 })]);
      return Promise.all(urls.map(async (url) => ({ start: url.slice(0, 26), picture: await decode(url) })));
    });
    expect([jpeg.start, jpeg.picture.width, isRed(jpeg.picture.pixel(64, 30))]).toEqual([
      "data:image/jpeg;base64,/9j",
      128,
      true,
    ]);
    expect(bmp.start).toMatch(/^data:image\/bmp;base64,Qk/);
    expect([bmp.picture.width, bmp.picture.pixel(32, 10), bmp.picture.pixel(32, 54)]).toEqual([65, RED, BLUE]);
  });

  test("readPixels counts from the top left, and can leave out what is transparent", async () => {
    const [all, opaque] = await withSquare(backend, async ({ scene, mesh }) => {
      Object.assign(mesh, { position: [0, 1, -1], opacity: 0.5 });
      await scene.whenRendered();
      return [false, true].map((opaqueOnly) => {
        const colors = new Uint8Array(12);
        scene.canvas.readPixels([64, 30, 64, 100, -5, 0], colors, 3, opaqueOnly);
        return colors;
      });
    });
    expect(all[0]).toBeGreaterThan(100);
    expect([all.slice(4), opaque.slice(0, 4)]).toEqual([[...BLUE, 0, 0, 0, 0], BLUE]);
  });

  test("the background is black, the ambient light's colour, a given colour or an image", async () => {
    const png = new PNG({ width: 2, height: 2 });
    png.data.set([0, 0, 255, 255].flatMap((red) => [red, 255, 0, 255]));
    const url = serve("/background.png", PNG.sync.write(png), { "content-type": "image/png" });
    expectProblem(/backgroundImage "data:,nothing" did not load/);
    const pictures = await run(
      backend,
      async ({ cutaway, scene, snap }, url) => {
        const { canvas } = scene;
        const steps = [
          () => {},
          () => new cutaway.AmbientLight(scene, { color: [1, 0, 0.4], intensity: 1 }),
          () => (canvas.backgroundColor = [0.2, 0.4, 0.6, 0.5]),
          () => (canvas.backgroundImage = url),
          () => (canvas.backgroundImage = "data:,nothing"),
          () => (canvas.backgroundImage = null),
        ];
        const pictures = [];
        for (const step of steps) pictures.push((step(), await snap()));
        return pictures;
      },
      url,
    );
    expect(pictures.map((picture) => picture.pixel(2, 2).join())).toEqual([
      "0,0,0,255",
      "255,0,102,255",
      "51,102,153,255",
      "0,255,0,255",
      "0,255,0,255",
      "51,102,153,255",
    ]);
  });

  test("a transparent canvas stays so in a PNG, and is white in a JPEG", async () => {
    const take = async ({ scene, decode }) => {
      await scene.whenRendered();
      return Promise.all(["png", "jpeg"].map((format) => decode(scene.canvas.getSnapshot({ format }))));
    };
    const [png, jpeg] = await withSquare(backend, take, { scene: { transparent: true } });
    expect([png.pixel(2, 2)[3], png.pixel(64, 64), jpeg.pixel(2, 2)]).toEqual([0, RED, [255, 255, 255, 255]]);
  });

  test("stereo shows each eye's view, with what is near further in, and then rests", async () => {
    const { stereo, mono, eye, frames } = await withSquare(backend, async ({ cutaway, scene, mesh, snap }) => {
      Object.assign(mesh, { position: [0, 0, 9], scale: [0.1, 0.1, 0.01] });
      scene.camera.eye = [0, 0, 10];
      const effect = new cutaway.StereoEffect(scene);
      const stereo = await snap();
      await scene.whenRendered();
      let frames = 0;
      scene.on("rendered", () => frames++);
      for (let i = 0; i < 3; i++) await new Promise((resolve) => scene.once("tick", resolve));
      const result = { stereo, frames, eye: [...scene.camera.eye, scene.camera.projection] };
      effect.destroy();
      return { ...result, mono: await snap() };
    });
    const reds = (picture) => Array.from({ length: 128 }, (_, x) => x).filter((x) => isRed(picture.pixel(x, 64)));
    const middle = (xs) => (xs[0] + xs.at(-1) + 1) / 2;
    const [left, right] = [reds(stereo).filter((x) => x < 64), reds(stereo).filter((x) => x >= 64)];
    expect(middle(left)).toBeGreaterThan(32 + 8);
    expect([middle(left) + middle(right), middle(reds(mono)), eye, frames]).toEqual([
      128,
      64,
      [0, 0, 10, "perspective"],
      0,
    ]);
  });
});

test("a snapshot that cannot be taken is reported, and gives null", async () => {
  for (const pattern of [
    /wait for scene.ready/,
    /format must be one of/,
    /width must be a number above 0/,
    /too large/,
  ])
    expectProblem(pattern);
  const results = await run("webgl2", async ({ scene }) => {
    const early = scene.canvas.getSnapshot();
    await scene.ready;
    return [
      early,
      ...[{ format: "gif" }, { width: -1 }, { height: 1e6 }].map((params) => scene.canvas.getSnapshot(params)),
    ];
  });
  expect(results).toEqual([null, null, null, null]);
});
