import { expect, test } from "vitest";
import { History } from "../../viewer/history.ts";

function setUp() {
  const state = { hidden: 0, cuts: 0 };
  const history = new History({ committed() {}, restored: () => history.commit("a listener's own") });
  for (const name in state) history.track({ save: () => state[name], restore: (value) => (state[name] = value) });
  history.clear();
  const change = (values, label) => (Object.assign(state, values), history.commit(label));
  return { state, history, change };
}

test("steps are undone and redone in order, and a new step ends redo", () => {
  const { state, history, change } = setUp();
  change({ hidden: 1 }, "hide");
  change({ cuts: 1 }, "cut");
  expect([history.undo(), history.undo(), history.undo()]).toEqual(["cut", "hide", undefined]);
  expect(state).toEqual({ hidden: 0, cuts: 0 });
  expect([history.redo(), state.hidden]).toEqual(["hide", 1]);
  change({ hidden: 2 }, "hide again");
  expect([history.nextUndo, history.nextRedo]).toEqual(["hide again", undefined]);
});

test("a change of nothing is no step", () => {
  const { history, change } = setUp();
  change({}, "show all");
  expect(history.nextUndo).toBeUndefined();
});

test("undo leaves alone what its step did not change", () => {
  const { state, history, change } = setUp();
  change({ hidden: 1 }, "hide");
  state.cuts = 3;
  history.rebase();
  history.undo();
  expect(state).toEqual({ hidden: 0, cuts: 3 });
});
