import { Model, Scene, drawSection } from "cutaway";
import DxfParser from "dxf-parser";
import { SaxesParser } from "saxes";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { signedArea } from "../../core/section/rings";
import { boxTriangles, flipped, meshOf } from "../section/solids.js";
import { room } from "./building.js";

let scene, model;
beforeEach(() => void (model = new Model((scene = new Scene()))));
afterEach(() => scene.destroy());

const plan = (options) => drawSection(scene, { pos: [0, 1.2, 0], dir: [0, 1, 0], ...options });

/** A hut of 6 by 4 m with walls of 0.2 m, its room, and a table. */
function addHut(entityType = "IfcWall", name = "Living room") {
  const inside = boxTriangles([0.2, 0.1, -3.8], [5.8, 2.4, -0.2]).map(flipped);
  meshOf(model, [...boxTriangles([0, 0, -4], [6, 2.5, 0]), ...inside], { parent: model, entityType });
  meshOf(model, boxTriangles([2, 0.1, -2.5], [4, 0.8, -1.5]), { parent: model, entityType: "IfcFurniture" });
  room(model, "101", name, [0.2, 0.2, 5.8, 3.8]);
}
const WALL_AREA = 6 * 4 - 5.6 * 3.6;

/** Throws unless it is well-formed XML. */
function readSVG(svg) {
  const [parser, elements] = [new SaxesParser({ xmlns: false }), []];
  parser.on("opentag", ({ name, attributes }) => elements.push({ name, ...attributes, text: "" }));
  parser.on("text", (text) => elements.length > 0 && (elements.at(-1).text += text.trim()));
  parser.write(svg).close();
  return elements;
}
const readDXF = (dxf) => new DxfParser().parseSync(dxf);
const textsOf = (items) => items.filter((item) => item.name === "text" || item.type === "TEXT").map(({ text }) => text);

describe("SVG", () => {
  test("is to scale, in millimetres, with a layer for each class", async () => {
    addHut();
    const elements = readSVG((await plan()).toSVG({ scale: 50, caption: false }));
    expect(elements[0]).toMatchObject({ width: "140mm", height: "100mm", viewBox: "0 0 140 100" });
    const layers = elements.flatMap((each) => each["data-layer"] ?? []);
    expect(layers).toEqual(["IfcSpace", "IfcFurniture", "IfcWall", "Room names"]);
    expect(textsOf(elements)).toEqual(["Living room", "101 · 20.2 m²"]);
    const rings = elements.findLast(({ d }) => d).d.match(/M[^Z]+/g);
    const areas = rings.map((ring) => signedArea(ring.match(/[\d.]+/g).map(Number)));
    expect(areas).toEqual([-120 * 80, 112 * 72]);
    const weights = elements.filter((each) => each.class).map((each) => `${each.class} ${each["stroke-width"]}`);
    expect(weights).toEqual(["cut 0.09", "beyond 0.13", "cut 0.35"]);
  });

  test("chooses a scale that fits A3, and has a bar as long as it says", async () => {
    addHut();
    const elements = readSVG((await plan({ rooms: false })).toSVG({ title: "Hut" }));
    expect(textsOf(elements)).toEqual(["Hut", "1:20", "0", "1 m"]);
    const blocks = elements.filter(({ name, height }) => name === "rect" && height === "1");
    expect(blocks.reduce((sum, { width }) => sum + Number(width), 0)).toBe(50);
    expect(textsOf(readSVG((await plan({ unit: "mm", rooms: false })).toSVG()))).toEqual(["50:1", "0", "1 mm"]);
  });

  test("takes styles, and refuses those that are none", async () => {
    addHut();
    const drawing = await plan();
    expect(drawing.toSVG({ styles: { IfcWall: { fill: "#aa0000" } } })).toContain('fill="#aa0000"');
    expect(() => drawing.toSVG({ styles: { IfcWall: { fill: "url(x)" } } })).toThrow(/fill of IfcWall must be/);
    expect(() => drawing.toSVG({ scale: "1:50" })).toThrow(/scale must be a number above 0/);
  });
});

describe("DXF, read by dxf-parser", () => {
  test.each([
    [undefined, 6, 1],
    ["mm", 4, 1000],
    ["ft", 2, 1 / 0.3048],
  ])("in the unit %s has the cut, the lines and the names", async (unit, code, perMetre) => {
    addHut();
    const { header, tables, entities } = readDXF((await plan()).toDXF({ unit, scale: 100 }));
    const on = (layer) => entities.filter((entity) => entity.layer === layer);
    const areaOn = (layer) =>
      on(layer).reduce((sum, { vertices }) => sum + signedArea(vertices.flatMap(({ x, y }) => [x, y])), 0) /
      perMetre ** 2;
    expect(header.$INSUNITS).toBe(code);
    expect(Object.keys(tables.layer.layers)).toEqual(["0", "IfcSpace", "IfcFurniture", "IfcWall", "Room names"]);
    expect(areaOn("IfcWall")).toBeCloseTo(WALL_AREA, 4);
    expect(Math.abs(areaOn("IfcFurniture"))).toBeCloseTo(2, 4);
    expect(on("IfcWall").map(({ shape, lineweight }) => [shape, lineweight])).toEqual(Array(2).fill([true, 35]));
    expect(textsOf(entities)).toEqual(["Living room", "101 · 20.2 m²"]);
    expect(on("Room names")[0].textHeight / perMetre).toBeCloseTo(0.25 * 0.716, 6);
  });
});

test("names from a file stay text in both", async () => {
  addHut('</g><a b="\n0\nEOF', '<b>&"\n0\nEOF\0 %%d 厨房');
  const drawing = await plan();
  const elements = readSVG(drawing.toSVG({ scale: 20, title: "<script>\uffff\ud800" }));
  expect(new Set(elements.map(({ name }) => name))).toEqual(new Set(["svg", "title", "rect", "g", "path", "text"]));
  expect(textsOf(elements)).toEqual(expect.arrayContaining(['<b>&" 0 EOF %%d 厨房', "<script>"]));
  const { entities, tables } = readDXF(drawing.toDXF({ scale: 20 }));
  expect(textsOf(entities)[0]).toBe('<b>&" 0 EOF %%%%%%d 厨房');
  expect(Object.keys(tables.layer.layers)).toContain("__g__a b__ 0 EOF");
});

test("a plane that misses everything gives empty files that can be read", async () => {
  const drawing = await plan();
  expect(readSVG(drawing.toSVG())[0].width).toMatch(/^\d+mm$/);
  expect(readDXF(drawing.toDXF()).entities).toEqual([]);
});

describe("room names", () => {
  test("keep off the furniture where there is space", async () => {
    addHut();
    const [{ extent }] = (await plan()).placeLabels(0.25);
    expect(
      extent[3] < 1.5 || extent[1] > 2.5 || (extent[0] > 2 && extent[2] < 4 && extent[1] > 1.5 && extent[3] < 2.5),
    ).toBe(true);
  });

  test("wrap, turn or give way to the number, and never overflow or pile up", async () => {
    const plans = {
      Wide: [0, 0, 9, 3],
      Twin: [0, 0, 9, 3],
      Square: [10, 0, 12, 2],
      Narrow: [13, 0, 13.5, 9],
      Tiny: [15, 0, 15.7, 0.4],
      Shaft: [17, 0, 17.1, 0.1],
    };
    for (const [name, extent] of Object.entries(plans)) room(model, name, "Central sterile supply store", extent);
    const labels = (await plan()).placeLabels(0.25);
    const of = (number) => labels.find((label) => label.room.number === number);
    for (const { room, extent } of labels) {
      expect(extent.map((value, i) => (value - plans[room.number][i]) * (i < 2 ? 1 : -1) >= 0)).toEqual(
        Array(4).fill(true),
      );
    }
    const [a, b] = [of("Wide").extent, of("Twin").extent];
    expect(a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1]).toBe(true);
    expect(of("Square").texts.filter(({ isName }) => isName).length).toBeGreaterThan(1);
    expect(of("Narrow").texts[0].angle).toBe(90);
    expect(of("Tiny").texts.map(({ text }) => text)).toEqual(["Tiny"]);
    expect(of("Shaft")).toBeUndefined();
  });

  test("go with their model when it is hidden, and a room that shows is no solid", async () => {
    addHut();
    model.visible = true;
    expect((await plan()).regions.map(({ layer }) => layer)).toEqual(["IfcWall"]);
    model.visible = false;
    expect((await plan()).rooms).toHaveLength(0);
  });
});
