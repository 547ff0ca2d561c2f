import { expect, test } from "vitest";
import { allowProblem, Picture, difference, eachBackend, openPage, requests, run, serve } from "../harness/index.js";

const isRed = ([r, g, b]) => r > 100 && g < 60 && b < 60;
const isGreen = ([r, g, b]) => g > 100 && r < 60 && b < 60;

eachBackend((backend) => {
  test("an edit of a Landscape shows, and uploads only its region", async () => {
    const { first, edit, before, after, fresh } = await run(backend, async ({ cutaway, scene, snap }) => {
      const upload = async () => (scene.render(true), scene.stats.uploadedBytes);
      const material = new cutaway.LambertMaterial(scene, { color: [0.3, 0.3, 0.3] });
      const makeLand = () => new cutaway.Landscape(256, 256, 256, material);
      const raise = (land) => land.mapGen(() => 3, 142, 142, 4, 4);
      Object.assign(scene.camera, { eye: [16, 8, 30], look: [16, 0, 16] });
      await snap();
      const land = makeLand();
      const first = await upload();
      const before = await snap();
      raise(land);
      const edit = await upload();
      const after = await snap();
      land.destroy();
      raise(makeLand());
      return { first, edit, before, after, fresh: await snap() };
    });
    // One of 64 tiles.
    expect(edit).toBeGreaterThan(0);
    expect(edit).toBeLessThan(first / 50);
    expect(difference(before, after)).toBeGreaterThan(0.02);
    // Its tiles may have been batched otherwise, and so be at other levels of detail.
    expect(difference(after, fresh)).toBeLessThan(0.002);
  });

  test("a field of 1024 by 1024 is culled in tiles", async () => {
    const { picture, triangles } = await run(backend, async ({ cutaway, scene, snap }) => {
      const material = new cutaway.PhongMaterial(scene, { diffuse: [0, 1, 0], unlit: true });
      new cutaway.Landscape(1024, 1024, 1024, material).mapGen((x, z) => Math.sin(x / 9) + Math.cos(z / 7));
      Object.assign(scene.camera, { eye: [100, 60, 210], look: [100, 0, 200] });
      return { picture: await snap(), triangles: scene.stats.triangles };
    });
    expect(picture.count(isGreen)).toBe(128 * 128);
    expect(triangles).toBeGreaterThan(1000);
    expect(triangles).toBeLessThan((2 * 1024 * 1024) / 20);
  });

  test("CubicVR's way of making a landscape draws it with its texture", async () => {
    const pictures = await run(backend, async ({ backend, canvas, load, snap }) => {
      const CubicVR = await load("/dist/cubicvr.js");
      const image = Object.assign(document.createElement("canvas"), { width: 64, height: 64 });
      const brush = image.getContext("2d");
      ["#0f0", "#f00"].forEach((color, i) => Object.assign(brush, { fillStyle: color }).fillRect(0, 32 * i, 64, 32));

      CubicVR.init({ canvas, backend });
      const material = new CubicVR.Material({ textures: { color: new CubicVR.Texture(image.toDataURL()) } });
      const { projection, axis } = CubicVR.enums.uv;
      const mapper = new CubicVR.UVMapper({
        projectionMode: projection.PLANAR,
        projectionAxis: axis.Y,
        scale: [1, 1, 200],
      });
      const landscape = new CubicVR.Landscape(200, 92, 92, material);
      landscape.mapGen((x, z) => 2 * Math.sin(x / 4) + 2 * Math.cos(z / 5) - 4);
      mapper.apply(landscape.getMesh(), material);
      landscape.getMesh().calcNormals().compile();
      const scene = new CubicVR.Scene(canvas.width, canvas.height, 80);
      Object.assign(scene.camera, { position: [0, 70, 1], target: [0, 0, 0] });
      const unbound = await snap(scene);
      scene.bindSceneObject(landscape);
      await new Promise((resolve) => CubicVR.MainLoop(() => resolve(scene.render())));
      const bound = await snap(scene);
      scene.destroy();
      return { unbound, bound };
    });
    expect(pictures.unbound.count((pixel) => isRed(pixel) || isGreen(pixel))).toBe(0);
    // The image's top, which is green, lies towards +Z, at the bottom of the picture. The two blend between.
    expect(pictures.bound.count((pixel, _x, y) => y < 44 && isRed(pixel))).toBeGreaterThan(0.9 * 44 * 128);
    expect(pictures.bound.count((pixel, _x, y) => y >= 84 && isGreen(pixel))).toBeGreaterThan(0.9 * 44 * 128);
  });

  test("a box falls on a Landscape, fires CONTACT, and is drawn where it lies", async () => {
    const { touched, picture } = await run(backend, async ({ cutaway, scene, load, snap }) => {
      const { ScenePhysics } = await load("/dist/physics.js");
      const physics = new ScenePhysics(scene);
      const ground = physics.bindSceneObject(new cutaway.Landscape(scene, { size: 8, divisionsX: 8 }));
      const material = new cutaway.PhongMaterial(scene, { diffuse: [1, 0, 0], unlit: true });
      const box = new cutaway.Mesh(scene, { material, position: [0, 4, 0] });
      physics.bindSceneObject(box);
      scene.camera.look = [0, 1, 0];
      const other = await new Promise((resolve) => {
        box.addEvent({ id: cutaway.SceneEvent.CONTACT, action: (event) => resolve(event.getEventProperty("other")) });
      });
      physics.stepSimulation(1);
      return { touched: other === ground, picture: await snap() };
    });
    expect(touched).toBe(true);
    expect([isRed(picture.pixel(64, 64)), isRed(picture.pixel(64, 30))]).toEqual([true, false]);
  });

  const samples = backend === "webgpu" ? ["events", "landscape"] : ["motion", "physics"];
  test.each(samples)("the %s sample moves", async (name) => {
    const earlier = requests.length;
    const page = await openPage(`/samples/${name}.html?backend=${backend}`, { viewport: { width: 160, height: 120 } });
    const shoot = async () => Picture.fromPng(await page.screenshot());
    const used = await page.evaluate(`import("/dist/cutaway.js").then(async ({ scenes }) => {
      const [scene] = Object.values(scenes);
      await scene.ready;
      await new Promise((resolve) => scene.once("rendered", resolve));
      return scene.backend;
    })`);
    const start = await shoot();
    await expect.poll(async () => difference(start, await shoot()), { timeout: 60_000 }).toBeGreaterThan(0.002);
    expect(used).toBe(backend);
    if (name !== "physics") expect(requests.slice(earlier).filter((path) => /rapier|physics/.test(path))).toEqual([]);
  });
});

test("a motion is read from XML and JSON: in files, in script tags and as text", async () => {
  allowProblem(/XML Parsing Error/);
  const xml = `<?xml version="1.0"?>
    <motion>
      <key><shape>line</shape></key>
      <position><y><time>1 3</time> <value>0, 8</value> <in>reset</in> <out>oscillate</out></y></position>
      <fov><fov><time>0</time> <value>35</value></fov></fov>
    </motion>`;
  const files = {
    xml,
    xmlUrl: serve("/motions/lift.xml", xml),
    jsonUrl: serve("/motions/lift.json", JSON.stringify({ pos: { 0: { y: 6 } }, fov: { 0: 35 } })),
  };
  const { values, failure } = await run(
    "webgl2",
    async ({ cutaway: { Motion }, load }, { xml, xmlUrl, jsonUrl }) => {
      const CubicVR = await load("/dist/cubicvr.js");
      const tags = `<script id="inline" type="text/xml">${xml}</script><script id="linked" type="text/json" src="${jsonUrl}"></script>`;
      document.body.insertAdjacentHTML("beforeend", tags);
      const sources = [xml, xmlUrl, jsonUrl, "#inline", "#linked", CubicVR.get(xmlUrl)];
      const motions = [...sources.map((source) => new Motion(source)), await Motion.load(xmlUrl)];
      for (const id of ["inline", "linked"]) document.getElementById(id).remove();
      return {
        values: motions.map((motion) => motion.evaluate(3.5)).map((at) => [at[0][1], at[3][3]]),
        failure: await Motion.load("data:,<motion>").catch((error) => error.message),
      };
    },
    files,
  );
  expect(values).toEqual(Array(7).fill([6, 35]));
  expect(failure).toMatch(/is not valid JSON or XML/);
});

test("with no call of init, a CubicVR Scene makes a canvas of the size that it is given", async () => {
  const page = await openPage("/");
  const size = await page.evaluate(`import("/dist/cubicvr.js").then(async (CubicVR) => {
    const landscape = new CubicVR.Landscape(4, 4, 4, new CubicVR.Material());
    const scene = new CubicVR.Scene(96, 64, 80);
    scene.bindSceneObject(landscape);
    await scene.whenRendered();
    return [CubicVR.getCanvas().clientWidth, CubicVR.getCanvas().clientHeight];
  })`);
  expect(size).toEqual([96, 64]);
});
