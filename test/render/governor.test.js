import { expect, test } from "vitest";
import { Governor } from "../../core/render/governor";

/** The gears of some frames on a device whose frames take `costs[gear]`, at 60 a second. */
function drive(triangles, costs, frames, governor = new Governor()) {
  return Array.from({ length: frames }, () => {
    const gear = governor.gearFor(triangles);
    const [milliseconds, share = 1] = costs[gear];
    governor.note({ gear, milliseconds, share }, 16.7);
    return gear;
  });
}

const shareOf = (gears, gear) => gears.filter((each) => each === gear).length / gears.length;

test("a model that is already fast ends up paying for neither culling nor drafts", () => {
  const gears = drive(2e6, { full: [4], draft: [2, 0.5], culled: [1.5, 0.2] }, 300);
  expect(gears.slice(100)).toEqual(Array(200).fill("full"));
});

test("a slow model that culling helps is never drawn without it", () => {
  expect(shareOf(drive(2e6, { full: [900], draft: [400, 0.4], culled: [90, 0.2] }, 1000), "culled")).toBe(1);
});

test("where culling costs more than it spares, it is tried only now and then", () => {
  const gears = drive(2e6, { full: [900], draft: [400, 0.5], culled: [520, 1] }, 2000);
  expect(shareOf(gears, "draft")).toBeGreaterThan(0.98);
  expect(gears.slice(100)).toContain("culled");
});

test("a small model on a slow device gets drafts", () => {
  expect(drive(500, { full: [40], draft: [25] }, 50).slice(3)).toEqual(Array(47).fill("draft"));
});

test("one slow frame changes nothing", () => {
  const governor = new Governor();
  drive(500, { full: [400] }, 1, governor);
  expect(shareOf(drive(500, { full: [5] }, 20, governor), "full")).toBe(1);
});

test("it starts afresh when a large model arrives", () => {
  const governor = new Governor();
  drive(500, { full: [1] }, 20, governor);
  expect(governor.gearFor(1e6)).toBe("culled");
});
