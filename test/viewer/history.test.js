import { expect, test } from "vitest";
import { History } from "../../viewer/history.ts";

function setUp() {
  const state = { camera: "home", objects: "all shown", clips: "none" };
  const history = new History({
    saveView: () => ({ ...state }),
    restoreView: (view) => Object.assign(state, view),
    committed() {},
    restored: () => history.commit("a listener's own"),
  });
  history.clear();
  const change = (values, label) => (Object.assign(state, values), history.commit(label));
  return { state, history, change };
}

test("steps are undone and redone in order, and the camera stays where it is", () => {
  const { state, history, change } = setUp();
  change({ objects: "one hidden" }, "hide");
  change({ clips: "one", camera: "top" }, "cut");
  expect([history.undo(), history.undo(), history.undo()]).toEqual(["cut", "hide", undefined]);
  expect(state).toEqual({ camera: "top", objects: "all shown", clips: "none" });
  expect(history.redo()).toBe("hide");
  change({ objects: "two hidden" }, "hide again");
  expect([history.nextUndo, history.nextRedo]).toEqual(["hide again", undefined]);
});

test("a change of nothing, or of the camera alone, is no step", () => {
  const { history, change } = setUp();
  change({ camera: "top" }, "show all");
  expect(history.nextUndo).toBeUndefined();
});

test("a panel's own state goes back with the scene", () => {
  const { history } = setUp();
  let legend = null;
  history.track({ save: () => legend, restore: (value) => (legend = value) });
  history.rebase();
  legend = ["Level 1"];
  history.commit("colour");
  history.undo();
  expect(legend).toBeNull();
  history.redo();
  expect(legend).toEqual(["Level 1"]);
});

test("hiding counts as unsaved until it is undone or saved, and cutting does not", () => {
  const { history, change } = setUp();
  const after = (act) => (act(), history.hasUnsavedLook);
  const hide = () => change({ objects: "one hidden" }, "hide");
  const acts = [() => change({ clips: "one" }, "cut"), hide, () => history.undo(), hide, () => history.markSaved()];
  expect(acts.map(after)).toEqual([false, true, false, true, false]);
});
