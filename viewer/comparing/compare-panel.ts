import { type Model, compareModels } from "cutaway";
import { chooseFiles } from "../files";
import { ownMeshes } from "../finding/classes";
import type { Colouring } from "../finding/colouring";
import { Latest } from "../finding/latest";
import { NEUTRAL, isolateOnClick, swatchRow, toRgb } from "../finding/swatches";
import { fit } from "../navigation";
import { kindOf, nameOf } from "../objects";
import type { Opener } from "../opening";
import { counted, el } from "../ui/dom";
import { field } from "../ui/fields";
import { menus } from "../ui/menus";
import { showProgress } from "../ui/notices";
import { sidebars } from "../ui/sidebars";
import type { Visibility } from "../visibility";
import type { Workspace } from "../workspace";
import { type Difference, type Kind, describeChange, sortByKind } from "./differences";

interface Outcome {
  before: Model;
  after: Model;
  kinds: Kind[];
}

/** How many differences are listed at a time. */
const PAGE = 200;

/** The Compare panel: two versions of a model, with what differs in colour and all else ghosted. */
export class ComparePanel {
  private readonly before = el("select");
  private readonly after = el("select");
  private readonly stop = el(
    "button",
    { className: "outlined", hidden: true, onclick: () => this.end() },
    "End comparison",
  );
  private readonly status = el("p", { id: "compare-status", className: "hint", role: "status" });
  private readonly legend = el("div", {
    id: "compare-legend",
    className: "list",
    role: "group",
    ariaLabel: "Kinds of difference",
  });
  private readonly list = el("div", { id: "differences", className: "list", role: "group", ariaLabel: "Differences" });
  private readonly job = new Latest();
  private outcome: Outcome | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly visibility: Visibility,
    private readonly colouring: Colouring,
    opener: Opener,
  ) {
    const start = el("button", { className: "primary", onclick: () => this.compare() }, "Compare models");
    const choices = [field("Earlier", this.before), field("Later", this.after)];
    const panel = sidebars.right.add(
      { label: "Compare", isAvailable: () => workspace.models.length > 1 },
      el("div", { className: "block" }, ...choices, start, this.stop, this.status, this.legend),
      this.list,
    );
    const compareWith = (): void =>
      chooseFiles("files", async (files) => {
        if ((await opener.openFiles(files, true)).length === 0) return;
        panel.show();
        this.compare();
      });
    menus.open.add({
      label: "Compare with…",
      icon: "compare",
      run: compareWith,
      isEnabled: () => workspace.models.length > 0,
    });
    workspace.history.track({ save: () => this.outcome, restore: (outcome) => this.show(outcome) });
    workspace.on("models", () => this.followModels());
  }

  private followModels(): void {
    const { models } = this.workspace;
    this.job.abort();
    for (const [list, chosen] of [
      [this.before, 0],
      [this.after, models.length - 1],
    ] as const) {
      list.replaceChildren(
        ...models.map((model, index) => el("option", { selected: index === chosen }, nameOf(model))),
      );
    }
    const { outcome } = this;
    if (outcome && !(models.includes(outcome.before) && models.includes(outcome.after))) this.end();
  }

  private compare(): void {
    const { scene, models, history } = this.workspace;
    const [before, after] = [this.before, this.after].map(({ selectedIndex }) => models[selectedIndex]);
    if (before === after) return void (this.status.textContent = "Choose two different models.");
    // Exploded parts would count as moved.
    scene.restoreView({ ...scene.saveView(["explosions"]), explosions: [] });
    this.workspace.changed("view");
    this.job.run(async (signal) => {
      const progress = showProgress(() => this.job.abort());
      const onProgress = (fraction: number): void => progress.update("Comparing…", fraction);
      onProgress(0);
      const comparison = await compareModels(before, after, { signal, onProgress }).finally(progress.close);
      if (signal.aborted) return;
      const outcome = { before, after, kinds: sortByKind(comparison) };
      this.colouring.forget();
      this.show(outcome);
      this.paint(outcome, outcome.kinds);
      history.commit("compare");
    });
  }

  /** The later model stands for both, and the earlier shows only what has been removed. */
  private paint({ before, after }: Outcome, kinds: Kind[]): void {
    const { scene } = this.workspace;
    const ghosted = kinds.some(({ differences }) => differences.length > 0);
    before.visible = false;
    scene.setColor([before, after], toRgb(NEUTRAL));
    Object.assign(after, { ghosted, pickable: !ghosted });
    for (const { colour, differences } of kinds) {
      const color = toRgb(colour);
      for (const { object } of differences) {
        // An opening would hide the door in it.
        const visible = object.entityType !== "IfcOpeningElement";
        for (const mesh of ownMeshes(object)) Object.assign(mesh, { color, visible, ghosted: false, pickable: true });
      }
    }
    this.workspace.changed("visibility");
  }

  private end(): void {
    const { before, after } = this.outcome as Outcome;
    this.job.abort();
    this.workspace.scene.setColor(
      [before, after].filter(({ destroyed }) => !destroyed),
      null,
    );
    this.show(undefined);
    this.visibility.showAll();
  }

  private show(outcome: Outcome | undefined): void {
    this.outcome = outcome;
    const kinds = outcome?.kinds.filter(({ differences }) => differences.length > 0) ?? [];
    const count = kinds.reduce((sum, { differences }) => sum + differences.length, 0);
    this.stop.hidden = !outcome;
    this.status.textContent = !outcome ? "" : count === 0 ? "No differences" : counted(count, "difference");
    const rows = kinds.map(({ colour, label, differences }) =>
      swatchRow(colour, label, differences.length.toLocaleString("en")),
    );
    const narrow = (chosen: Kind[]): void => {
      this.paint(outcome as Outcome, chosen);
      this.fillList(chosen);
      this.workspace.history.commit("choose differences");
    };
    isolateOnClick(
      rows,
      (index) => narrow([kinds[index]]),
      () => narrow(kinds),
    );
    this.legend.replaceChildren(...rows);
    this.fillList(kinds);
  }

  private fillList(kinds: Kind[]): void {
    const all = kinds.flatMap((kind) => kind.differences.map((difference) => ({ kind, difference })));
    const addPage = (start: number): HTMLElement[] => {
      const rows = all.slice(start, start + PAGE).map(({ kind, difference }) => this.createRow(kind, difference));
      const more = el("button", { className: "item" }, `Show more of ${all.length.toLocaleString("en")}`);
      more.onclick = () => {
        const next = addPage(start + PAGE);
        more.replaceWith(...next);
        next[0].focus();
      };
      return start + PAGE < all.length ? [...rows, more] : rows;
    };
    this.list.replaceChildren(...addPage(0));
  }

  private createRow({ colour, label }: Kind, { object, change }: Difference): HTMLElement {
    const row = swatchRow(colour, nameOf(object), kindOf(object));
    row.title = label;
    row.onclick = () => {
      this.list.querySelector("[aria-current]")?.removeAttribute("aria-current");
      this.list.querySelector("dl")?.remove();
      row.ariaCurrent = "true";
      row.after(describeChange(change) ?? "");
      this.workspace.selection.set([object]);
      fit(this.workspace);
    };
    return row;
  }
}
