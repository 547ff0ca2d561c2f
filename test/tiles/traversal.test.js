import fc from "fast-check";
import { expect, test } from "vitest";
import { chooseTiles, cutTree } from "../../core/tiles/traversal";

const node = fc.letrec((tie) => ({
  tile: fc.record({
    isReplaced: fc.boolean(),
    hasContent: fc.constantFrom(true, true, true, false),
    cost: fc.integer({ min: 1, max: 10 }),
    urgency: fc.constantFrom(0.2, 2, 5, 50),
    isLoaded: fc.constantFrom(true, true, true, false),
    children: fc.oneof({ maxDepth: 4, depthSize: "large" }, fc.constant([]), fc.array(tie("tile"), { maxLength: 3 })),
  }),
})).tile;

function link({ hasContent, children, ...rest }, parent = null) {
  const tile = { ...rest, parent, error: 1, contents: hasContent ? ["x.glb"] : [] };
  tile.children = children.map((child) => link(child, tile));
  return tile;
}

const all = (tile) => [tile, ...tile.children.flatMap(all)];
const above = ({ parent }) => (parent ? [parent, ...above(parent)] : []);
const need = { urgencyOf: (_, place) => place.urgency, costOf: (tile) => tile.cost };
const costOf = (tiles) => [...tiles].reduce((sum, tile) => sum + (tile.contents.length ? tile.cost : 0), 0);
const forAllTrees = (check) =>
  fc.assert(
    fc.property(node, fc.integer({ min: 0, max: 80 }), (given, budget) => check(link(given), budget)),
    { seed: 18, numRuns: 300 },
  );

test("the chosen tiles keep to the budget, but for the coarsest level, and a larger budget only adds", () => {
  forAllTrees((root, budget) => {
    const [least, chosen, more] = [0, budget, budget + 10].map((each) => chooseTiles(root, need, each));
    expect(least).toContain(root);
    expect(costOf(chosen)).toBeLessThanOrEqual(Math.max(budget, costOf(least)));
    expect([...more].slice(0, chosen.size)).toEqual([...chosen]);
    const order = [...chosen];
    order.forEach((tile, place) => expect(order.slice(0, place)).toEqual(expect.arrayContaining(above(tile))));
  });
});

test("whatever has arrived, a tile is never drawn with one that it replaces, nor left without all of those", () => {
  let swaps = 0;
  forAllTrees((root, budget) => {
    const chosen = chooseTiles(root, need, budget);
    const never = () => false;
    const stock = { chosen, mayStay: never, wasReached: never, isLoaded: (tile) => tile.isLoaded };
    const { reached, drawn } = cutTree(root, stock);
    for (const tile of drawn) {
      expect(tile.isLoaded).toBe(true);
      expect(above(tile).some((each) => each.isReplaced && drawn.has(each))).toBe(false);
    }
    for (const tile of all(root).filter((each) => reached.has(each) && each.contents.length && !drawn.has(each))) {
      expect(tile.isReplaced && tile.children.length > 0 && tile.children.every((child) => reached.has(child))).toBe(
        true,
      );
      swaps++;
    }
  });
  expect(swaps).toBeGreaterThan(10);
});
