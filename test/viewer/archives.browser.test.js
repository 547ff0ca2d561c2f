import { expect, test } from "vitest";
import { eachBackend, serve } from "../harness/index.js";
import { modelPart, rectangle, threeMf } from "../loaders/3mf/fixtures.js";
import { zip } from "../loaders/archives/fixtures.js";
import { SQUARE, ply } from "../loaders/ply/fixtures.js";
import { openViewer } from "./driver.js";

const plate = Buffer.from(threeMf(modelPart(rectangle())));
const [first, site] = [serve("/first.3mf", plate), zip({ "plate.3mf": plate, "scans/yard.ply": ply(SQUARE) })];

eachBackend((backend) => {
  test("the viewer opens a 3MF by URL, and every model of a dropped zip", async () => {
    const viewer = await openViewer(`src=${first}&backend=${backend}`);
    await viewer.shows("#title", "first.3mf");
    await viewer.page.evaluate(
      (bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], "site.zip"));
        dispatchEvent(new DragEvent("drop", { dataTransfer }));
      },
      [...site],
    );
    await viewer.shows("#title", "plate.3mf, yard.ply");
    expect(await viewer.texts("[role=alert]")).toEqual([]);
    expect((await viewer.texts("#formats"))[0]).toMatch(/3MF, .*PLY/);
  });
});
