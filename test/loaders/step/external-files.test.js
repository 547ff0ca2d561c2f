import { loadModel } from "cutaway";
import { expect, test } from "vitest";
import { fetchFrom, watchScene } from "../watch.js";
import { iges, igesBox, step } from "./fixtures.js";
import { meshesOf, millimetres, open, treeOf } from "./inspect.js";

const watched = watchScene();

const files = {
  "cart.stp": step((file) => {
    const [cart, axle] = [file.product("Cart"), file.external("Axle", "parts/axle.stp")];
    file.place(cart, axle, { at: [0, 0, 1] });
    file.place(cart, axle, { at: [0, 0, 2], x: [0, 1, 0] });
    file.place(cart, file.external("Bed", "C:\\Users\\cad\\bed.igs"));
  }, "m"),
  "parts/axle.stp": step((file) => {
    const axle = file.product("Axle");
    for (const x of [100, 200]) file.place(axle, file.external("Wheel", "wheel.stp"), { at: [x, 0, 0] });
  }),
  "parts/wheel.stp": step((file) => file.product("Wheel", [file.box([1, 1, 1])]), "inch"),
  "bed.igs": iges(igesBox([30, 20, 10])),
};
const without = (...names) => Object.fromEntries(Object.entries(files).filter(([name]) => !names.includes(name)));

test("an assembly opens with the files that it refers to, each read once", async () => {
  const fetch = fetchFrom(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`http://cad.test/${path}`, text])),
  );
  const model = await loadModel(watched.scene, "http://cad.test/cart.stp", { fetch });
  expect(treeOf(model)).toEqual([{ Cart: [{ Axle: ["Wheel", "Wheel"] }, { Axle: ["Wheel", "Wheel"] }, "Bed"] }]);
  expect(meshesOf(model).map(({ aabb }) => millimetres(aabb))).toEqual([
    [100, 1000, -25.4, 125.4, 1025.4, 0],
    [200, 1000, -25.4, 225.4, 1025.4, 0],
    [-25.4, 2000, -125.4, 0, 2025.4, -100],
    [-25.4, 2000, -225.4, 0, 2025.4, -200],
    [0, 0, -20, 30, 10, 0],
  ]);
  expect(new Set(meshesOf(model).map(({ geometry }) => geometry)).size).toBe(2);
  expect(fetch.asked).toHaveLength(4);
  expect(watched.warnings).toEqual([]);
});

test("it names the files that it lacks or cannot read, and shows the rest", async () => {
  const model = await open(watched.scene, { ...files, "parts/wheel.stp": files["parts/wheel.stp"].slice(0, 900) });
  expect(meshesOf(model).map(({ name }) => name)).toEqual(["Bed"]);
  expect(watched.warnings).toEqual([expect.stringMatching(/cart.stp: the assembly lacks "wheel.stp" .*cut short/)]);
});

test("with none of its parts it is refused, with their names", async () => {
  const loading = open(watched.scene, without("parts/wheel.stp", "bed.igs"));
  await watched.expectRefusal(
    loading,
    /^cart.stp: the assembly lacks ".*bed.igs", "wheel.stp" .*give it together with/,
  );
});

test("files that refer to each other are refused", async () => {
  const refersTo = (path) => step((file) => file.place(file.product("Loop"), file.external("Next", path)));
  const loading = open(watched.scene, { "a.stp": refersTo("b.stp"), "b.stp": refersTo("a.stp") });
  await watched.expectRefusal(loading, /^a.stp: the assembly "Loop" contains itself/);
});
