/* global scene, named */
import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Picture, chromiumOnly, eachBackend, expectProblem, serve } from "../harness/index.js";
import { house } from "../loaders/ifc/fixtures.js";
import { onDisk, openViewer } from "./driver.js";
import { cubes, isRed } from "./fixtures.js";

const pair = serve("/pair.glb", cubes({ name: "Pump", extras: { Maker: "Acme" } }, { name: "Valve" }).glb());

eachBackend((backend) => {
  test("a model is fitted, and can be picked, hidden, measured, cut, exploded and turned", async () => {
    const viewer = await openViewer(`src=${pair}&backend=${backend}&stats`);
    const { page, at, press, meshes } = viewer;
    await viewer.idle();
    await viewer.shows("#badge", backend === "webgpu" ? "WebGPU" : "WebGL2");
    const [pump, valve] = [await at(0, 0, 1), await at(4, 0.5, 1)].map((point) => point.map(Math.round));
    const first = await viewer.picture();
    expect([isRed(first.pixel(...pump)), isRed(first.pixel(...valve))]).toEqual([true, true]);

    await page.evaluate(() => {
      window.counts = { tick: 0, rendered: 0 };
      for (const event of ["tick", "rendered"]) scene.on(event, () => window.counts[event]++);
    });
    await viewer.until(() => window.counts.tick > 10);
    expect(await page.evaluate(() => window.counts.rendered), "frames at rest").toBe(0);

    await page.mouse.move(...pump);
    await viewer.shows("#hover-label", "Pump");
    await page.mouse.click(...pump);
    expect(await viewer.texts("#properties h2, [aria-selected=true] .name")).toEqual(["Pump", "Pump"]);
    expect(await viewer.texts("#properties dd")).toContain("Acme");
    await press("g");
    expect(await meshes("ghosted")).toEqual(["Valve"]);
    await press("g");
    await page.mouse.click(...valve);
    await viewer.click("Isolate");
    expect(await meshes("visible")).toEqual(["Valve"]);
    expect(isRed((await viewer.picture()).pixel(...pump))).toBe(false);
    await viewer.click("Show all");

    await press("b");
    await viewer.drag([285, 150], [590, 330]);
    await viewer.shows("#properties h2", "2 objects");
    await press("Escape", "m");
    for (const corner of [await at(-0.95, 0.95, 1), await at(4.95, 0.95, 1)]) await page.mouse.click(...corner);
    expect(await viewer.texts(".cutaway-measurement text")).toEqual(["6 m"]);
    expect(await meshes("selected")).toEqual([]);
    await viewer.click("Undo");
    expect(await viewer.texts(".cutaway-measurement")).toEqual([]);

    await press("c");
    await viewer.drag(await at(2, 0, 0), await at(2, 0, 0.5));
    expect(await page.evaluate(() => scene.clips["section-Z"].pos[2])).toBeCloseTo(0.5, 1);
    const [, green, blue] = (await viewer.picture()).pixel(...(await at(-0.5, 0.5, 0.5)).map(Math.round));
    expect(green - blue, "the cap is orange").toBeGreaterThan(30);
    const knob = await viewer.locate("Tilt the section, axis 1");
    await viewer.drag(knob, [knob[0] - 15, knob[1] + 8]);
    expect(await page.evaluate(() => scene.clips["section-Z"].dir[0])).toBeLessThan(-0.1);
    await viewer.click("Remove this plane");

    await press("t");
    await viewer.click("How far parts move apart");
    expect(await page.evaluate(() => named("Valve").center[0])).toBeCloseTo(6, 0);
    await viewer.click("Reset");

    const eye = () => page.evaluate(() => [...scene.camera.eye]);
    const before = await eye();
    await viewer.drag([330, 110], [390, 110]);
    expect((await eye())[0]).toBeLessThan(before[0] - 1);
    await press("5", "o");
    await viewer.until(() => scene.camera.up[2] < -0.9999 && scene.camera.projection === "ortho");
    const { name, bytes } = await viewer.downloadOf(() => press("p", "Tab", "Tab", "Enter"));
    expect([name, Picture.fromPng(bytes).count(isRed) > 1000]).toEqual(["pair.png", true]);
  });

  chromiumOnly(() => {
    test("files and folders open by drop and by picker, and a bad file leaves what is open", async () => {
      const tank = cubes({ name: "Tank" });
      const path = onDisk({
        "plant/tank.gltf": tank.gltf("data/tank.bin"),
        "plant/data/tank.bin": tank.binary,
        "fan.glb": cubes({ name: "Fan" }).glb(),
        "broken.glb": tank.glb().subarray(0, 100),
      });
      const viewer = await openViewer(`src=/missing.glb&backend=${backend}`);
      const { page, meshes } = viewer;
      await viewer.shows("[role=alert]", "missing.glb");
      await viewer.drop([path("plant")]);
      await viewer.shows("#title", "tank.gltf");
      expect(await viewer.texts("[role=alert]")).toEqual([]);

      const view = await page.evaluate(() => scene.saveView());
      await viewer.drop([path("broken.glb")]);
      await viewer.shows("[role=alert]", "broken.glb");
      expect(await page.evaluate(() => scene.saveView())).toEqual(view);

      await viewer.drop([path("fan.glb")], { adds: true });
      await viewer.shows("#title", "fan.glb");
      expect(await meshes("visible")).toEqual(["Tank", "Fan"]);

      await viewer.click("Open");
      const [chooser] = await Promise.all([page.waitForFileChooser(), viewer.click("Open files…")]);
      await chooser.accept([path("fan.glb")]);
      await viewer.until(() => document.querySelector("#title").textContent === "fan.glb");
      await page.mouse.click(...(await viewer.at(0, 0, 1)));
      await viewer.press("h");
      const { name, bytes } = await viewer.downloadOf(async () => {
        await viewer.click("Save");
        await viewer.click("Save this view");
      });
      writeFileSync(path(name), bytes);
      await viewer.drop([path("fan.glb"), path(name)]);
      await viewer.shows("#announcer", "View restored");
      expect([await meshes("visible"), await meshes("pickable")]).toEqual([[], ["Fan"]]);
    });
  });
});

test("a load shows progress and can be cancelled, by URL and with the keyboard alone", async () => {
  const stalled = serve("/stalled.glb", (_, response) =>
    response.writeHead(200, { "Content-Length": 9000 }).write("glTF"),
  );
  const other = cubes({ name: "Fan" });
  other.animate(0, "translation", [0, 100], [0, 0, 0, 0, 100, 0]);
  const viewer = await openViewer(`src=${pair}&src=${serve("/fan.glb", other.glb())}`);
  const { page, press, meshes } = viewer;
  await viewer.shows("#title", "pair.glb, fan.glb");
  await press("Tab", "Enter", "ArrowDown", "ArrowDown", "Enter");
  await page.keyboard.type(`${stalled}\n`);
  await viewer.shows("#notices", "Reading stalled.glb");
  await viewer.click("Cancel");
  await viewer.idle();
  expect([await meshes("visible"), await viewer.texts(".notice")]).toEqual([["Pump", "Valve", "Fan"], []]);

  await press("/", "ArrowDown", "ArrowDown", "ArrowDown", "Enter");
  expect(await meshes("selected")).toEqual(["Valve"]);
  await press("ArrowLeft", "ArrowLeft");
  expect(await viewer.texts("[role=treeitem] .name")).toEqual(["pair.glb", "fan.glb", "Fan"]);

  await press("n", "Space");
  await viewer.until(() => named("Fan").position[1] > 0);
  await press("Space");
  const before = await page.evaluate(() => [...scene.camera.eye]);
  await press("w");
  await viewer.until((z) => scene.camera.eye[2] < z, before[2]);
  expect(await page.evaluate(() => scene.camera.eye[1])).toBeCloseTo(before[1]);
});

test("effects can be switched on, and stay on while the camera moves", async () => {
  const viewer = await openViewer(`src=${pair}`);
  const { page } = viewer;
  await viewer.idle();
  const plain = await viewer.picture();
  for (const label of ["Display", "Edges", "Shadows", "Ambient occlusion", "Display"]) await viewer.click(label);
  expect((await viewer.picture()).count(isRed)).toBeLessThan(plain.count(isRed));
  expect(await viewer.meshes("edges")).toEqual(["Pump", "Valve"]);

  const whileMoving = await page.evaluate(() => {
    scene.camera.orbitYaw(5);
    scene.render();
    return scene.describeFrame();
  });
  expect(whileMoving).toMatch(/\+ opaque: reads .*shadow map.*\n\+ ambient occlusion: .*\n\+ edges: /);
});

test("names, properties and errors from files are shown as text", async () => {
  const hostile = `<img src=x onerror="document.title='run'">`;
  const src = serve("/hostile.glb", cubes({ name: hostile, extras: { [hostile]: { [hostile]: hostile } } }).glb());
  const viewer = await openViewer(`src=${src}&src=${encodeURIComponent(`/${hostile}.glb`)}`);
  await viewer.shows("#title", "hostile.glb");
  const middle = await viewer.at(0, -0.5, 1);
  await viewer.page.mouse.click(...middle);
  await viewer.page.mouse.move(middle[0] + 2, middle[1]);
  const places = ["#hover-label", ".name", "#properties h2", "summary", "dt", "dd", "[role=alert]"];
  for (const selector of places) await viewer.shows(selector, hostile);
  expect(await viewer.texts("img[onerror]")).toEqual([]);
});

test("an IFC element shows its property sets, and rooms show only when asked for", async () => {
  const viewer = await openViewer(`src=${serve("/house.ifc", house())}`);
  await viewer.shows("#title", "house.ifc");
  const shown = await viewer.meshes("visible");
  expect(shown.length).toBeLessThan((await viewer.meshes("pickable")).length);
  await viewer.press("/");
  await viewer.page.keyboard.type("south wall\n");
  await viewer.shows("summary", "Pset_WallCommon");
  await viewer.press("i");
  expect(new Set(await viewer.meshes("visible"))).toEqual(new Set(["South wall"]));
  await viewer.click("Show all");
  expect(await viewer.meshes("visible")).toEqual(shown);
  await viewer.fill("Search objects", "room\n");
  await viewer.shows("#properties h2", "Room");
  await viewer.press("g");
  expect(await viewer.meshes("visible")).toContain("Room");
  expect(await viewer.meshes("ghosted")).not.toContain("Room");
  await viewer.click("Show all");
  expect(await viewer.meshes("visible")).toEqual(shown);
});

test("a tree of 100,000 nodes keeps few rows in the page, and finds any of them", async () => {
  const writer = cubes({ name: "Pump" });
  for (let i = 1; i < 100_000; i++) writer.root({ name: `node ${i}` });
  const viewer = await openViewer(`src=${serve("/many.glb", writer.glb())}`);
  const names = () => viewer.texts("[role=treeitem] .name");
  await viewer.shows("#title", "many.glb");
  await viewer.click("Pump");
  await viewer.press("End");
  expect((await names()).at(-1)).toBe("node 99999");
  await viewer.page.evaluate(() => (document.querySelector("#tree").scrollTop /= 2));
  await viewer.shows(".name", "node 50000");
  expect((await names()).length).toBeLessThan(30);
  await viewer.press("/");
  await viewer.page.keyboard.type("76543");
  await viewer.shows("#matches", "1 result.");
  expect(await names()).toEqual(["node 76543"]);
});

chromiumOnly(() => {
  test("the built-in building can be inspected by touch on a narrow screen, in the system's theme", async () => {
    const viewer = await openViewer("", {
      viewport: { width: 340, height: 560, hasTouch: true, isMobile: true },
      prepare: (page) => page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: "dark" }]),
    });
    const { page } = viewer;
    await viewer.idle();
    await page.touchscreen.tap(...(await viewer.at(-1.4, 15.9, -6)));
    await viewer.shows(".tray:not([hidden]) .selection-name", "Air handler");
    const uncaptioned = () =>
      [...document.querySelectorAll(":is(header, #dock) button")]
        .filter((each) => each.offsetWidth && !each.innerText && getComputedStyle(each, "::after").display === "none")
        .map((each) => each.ariaLabel);
    expect(await page.evaluate(uncaptioned)).toEqual([]);
    await page.touchscreen.touchStart(...(await viewer.at(-1.4, 15.9, -6)));
    await viewer.shows(":popover-open", "Isolate");
    await page.touchscreen.touchEnd();
    await page.touchscreen.tap(...(await viewer.locate("Fit", ":popover-open button")));
    await page.touchscreen.tap(...(await viewer.locate("Details")));
    await viewer.shows("#inspector:not([hidden]) h2", "Air handler");
    expect(await viewer.texts("dd")).toContain("IfcUnitaryEquipment");
    const outside = () =>
      [...document.querySelectorAll("button")].filter((each) => each.getBoundingClientRect().right > innerWidth).length;
    expect(await page.evaluate(outside)).toBe(0);
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(26, 29, 35)");
  });

  test("with neither graphics API it says so", async () => {
    expectProblem(/WebGL2/);
    await (await openViewer(`src=${pair}`, { graphics: "none" })).shows("[role=alert]", "Nothing can be drawn here");
  });
});
