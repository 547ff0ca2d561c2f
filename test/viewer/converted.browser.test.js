import { Scene, loadModel } from "cutaway";
import { unzipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { chromiumOnly, serve } from "../harness/index.js";
import { hills } from "../tiles/hills.js";
import { onDisk, openViewer } from "./driver.js";
import { cubes } from "./fixtures.js";

/** Padded past the size from which a file is cached, so that it is quick to draw and to convert. */
function large(writer, filler = 0) {
  writer.view(new Uint8Array(2_000_000).fill(filler));
  return writer.glb();
}

async function start() {
  const viewer = await openViewer(`src=${serve("/cube.glb", cubes({ name: "cube" }).glb())}`);
  await viewer.idle();
  await viewer.page.evaluate(() => {
    window.inCache = (work) =>
      new Promise((resolve) => {
        const opening = indexedDB.open("cutaway-models");
        opening.onsuccess = () => {
          const transaction = opening.result.transaction(["models", "uses"], "readwrite");
          const request = work(transaction.objectStore("models"));
          transaction.oncomplete = () => (opening.result.close(), resolve(request.result));
        };
      });
  });
  /** Resolves to the type of the model that an action opens. */
  async function opened(action) {
    await viewer.page.evaluate(() => void (window.before = Object.values(window.scene.models)));
    await action();
    await viewer.until(() => window.before.every((model) => model.destroyed));
    await viewer.idle();
    return viewer.page.evaluate(() =>
      Object.values(window.scene.models)
        .map(({ type }) => type.slice(6))
        .join(),
    );
  }
  return {
    ...viewer,
    opened,
    open: (...paths) => opened(async () => (await viewer.click("Open"), viewer.pickFiles("Open files…", ...paths))),
    cached: (count) => viewer.until(async (it) => (await window.inCache((models) => models.count())) === it, count),
    save: () => viewer.downloadOf(() => viewer.clicks("Save", "Save as .3tz")),
  };
}

async function namesIn(archive) {
  const scene = new Scene();
  onTestFinished(() => scene.destroy());
  const model = await loadModel(scene, archive);
  return Object.values(model.meshes)
    .map(({ name }) => name)
    .sort();
}

chromiumOnly(() => {
  test("a large file opens from the cache the next time, whatever its name, and a failed cache costs only time", async () => {
    const animated = cubes({});
    animated.animate(0, "translation", [0, 1], [0, 0, 0, 1, 0, 0]);
    const content = large(hills(2, 4));
    const at = onDisk({
      "a.glb": content,
      "copy.glb": content,
      "edited.glb": large(hills(2, 4), 1),
      "animated.glb": large(animated),
    });
    const viewer = await start();
    expect(await viewer.open(at("animated.glb"))).toBe("GLTFModel");
    expect(await viewer.open(at("a.glb"))).toBe("GLTFModel");
    await viewer.cached(1);
    expect(await viewer.open(at("copy.glb"))).toBe("TiledModel");
    expect(await viewer.texts("#title")).toEqual(["copy.glb"]);
    await viewer.shows("#tree", "hill 1");

    const byUrl = async () => {
      await viewer.clicks("Open", "Open a URL…");
      await viewer.page.keyboard.type(`${new URL(serve("/hosted.glb", content), viewer.page.url())}\n`);
    };
    expect(await viewer.opened(byUrl)).toBe("TiledModel");
    expect(await viewer.open(at("animated.glb"))).toBe("GLTFModel");

    // There is room for one archive alone.
    await viewer.page.evaluate(async () => {
      const [{ archive }] = await window.inCache((models) => models.getAll());
      [window.firstKey] = await window.inCache((models) => models.getAllKeys());
      navigator.storage.estimate = async () => ({ quota: archive.size * 6 });
    });
    expect(await viewer.open(at("edited.glb"))).toBe("GLTFModel");
    await viewer.until(async () => !(await window.inCache((models) => models.getKey(window.firstKey))));
    await viewer.cached(1);

    await viewer.page.evaluate(async () => {
      const [[key], [model]] = [
        await window.inCache((it) => it.getAllKeys()),
        await window.inCache((it) => it.getAll()),
      ];
      await window.inCache((models) => models.put({ ...model, archive: model.archive.slice(0, -1) }, key));
    });
    expect(await viewer.open(at("edited.glb"))).toBe("GLTFModel");

    await viewer.clicks("Open", "Clear the cache");
    await viewer.shows(".message", "of cached models");
    await viewer.cached(0);
    await viewer.page.evaluate(() => {
      indexedDB.open = () => {
        throw new DOMException("The user denied it", "SecurityError");
      };
    });
    expect(await viewer.open(at("a.glb"))).toBe("GLTFModel");
    expect(await viewer.texts(".message")).toEqual([]);
  });

  test("what is open is saved as a .3tz, which opens again", async () => {
    const at = onDisk({ "pump.glb": cubes({ name: "pump" }).glb() });
    const viewer = await start();
    await viewer.click("Open");
    await viewer.pickFiles("Add files…", at("pump.glb"));
    await viewer.shows("#title", "pump.glb");
    const { name, bytes } = await viewer.save();
    expect([name, await namesIn(bytes)]).toEqual(["cube.3tz", ["cube", "pump"]]);

    const unpacked = Object.entries(unzipSync(bytes)).map(([path, content]) => [`site/${path}`, content]);
    const saved = onDisk({ "cube.3tz": bytes, ...Object.fromEntries(unpacked) });
    for (const path of ["cube.3tz", "site"]) {
      expect(await viewer.opened(() => viewer.drop([saved(path)]))).toBe("TiledModel");
      expect(await namesIn((await viewer.save()).bytes)).toEqual(["cube", "pump"]);
    }

    await viewer.drop([at("pump.glb")], { adds: true });
    await viewer.shows("#title", "pump.glb");
    expect(await namesIn((await viewer.save()).bytes)).toEqual(["cube", "pump", "pump"]);
    await viewer.opened(() => viewer.clicks("Open", "Sample building"));
    expect(await namesIn((await viewer.save()).bytes)).toContain("Paving 01");
  });
});
