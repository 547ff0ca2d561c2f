import type { ObjectList, Query } from "cutaway";
import { counted, el } from "../ui/dom";
import { field } from "../ui/fields";
import { icon } from "../ui/icons";
import { showMessage } from "../ui/notices";
import { type Panel, sidebars } from "../ui/sidebars";
import type { Visibility } from "../visibility";
import type { Workspace } from "../workspace";
import { allPropertyNames, groupAll, listAll } from "./across-models";
import { classLabel } from "./classes";
import { Colouring } from "./colouring";
import { ConditionRow, listProperties, toWhere } from "./conditions";
import { Latest } from "./latest";
import { saveTable } from "./table";

/** The Filter panel: finds objects by class and by conditions on their properties, and colours them. */
export class Filter {
  readonly colouring: Colouring;
  private readonly panel: Panel;
  private readonly type = el("select");
  private readonly list = el("div", { className: "conditions" });
  private readonly count = el("p", { id: "filter-count", className: "hint", role: "status" });
  private readonly actions: HTMLButtonElement[];
  private readonly reading = new Latest();
  private readonly finding = new Latest();
  private readonly suggesting = new Latest();
  private rows: ConditionRow[] = [];
  /** Undefined until the panel has been shown for the open models. */
  private names: string[] | undefined;
  private matches: ObjectList | undefined;

  constructor(
    private readonly workspace: Workspace,
    visibility: Visibility,
  ) {
    this.colouring = new Colouring(workspace, visibility, () => this.query);
    const action = (label: string, act: (matches: ObjectList) => unknown): HTMLButtonElement => {
      const run = async (): Promise<unknown> => {
        await this.finding.done;
        return this.matches && act(this.matches);
      };
      return el(
        "button",
        { className: "outlined", onclick: () => run().catch(({ message }) => showMessage(message)) },
        label,
      );
    };
    this.actions = [
      action("Select", (matches) => workspace.selection.set(matches)),
      action("Isolate", (matches) => visibility.isolate([...matches])),
      action("CSV", (matches) => saveTable(workspace, matches)),
    ];
    const add = el(
      "button",
      { className: "item", onclick: () => this.addRow() },
      icon("plus"),
      el("span", {}, "Add a condition"),
    );
    const actions = el("div", { className: "row actions" }, ...this.actions);
    const builder = el("div", { className: "block" }, field("Class", this.type), this.list, add, this.count, actions);
    builder.addEventListener("input", () => this.find());
    // Not at each key: a colouring is a step that can be undone.
    builder.addEventListener("change", () => this.colouring.update());
    this.panel = sidebars.left.add(
      { label: "Filter", onShow: () => this.names || this.read() },
      builder,
      this.colouring.element,
    );
    workspace.on("cleared", () => {
      this.type.value = "";
      this.setRows([]);
    });
    workspace.on("models", () => {
      this.names = this.matches = undefined;
      for (const job of [this.reading, this.finding, this.suggesting]) job.abort();
      if (this.panel.isOpen) this.read();
    });
  }

  private get query(): Query {
    return { type: this.type.value || undefined, where: toWhere(this.rows) };
  }

  /** Lists the classes and properties of the open models. */
  private read(): void {
    const { models } = this.workspace;
    this.count.textContent = "Reading properties…";
    this.reading.run(async (signal) => {
      const [names, classes] = await Promise.all([allPropertyNames(models), groupAll(models, "Class", { signal })]);
      if (signal.aborted) return;
      const { value: chosen } = this.type;
      const types = classes.flatMap(({ value }) => (typeof value === "string" ? value : []));
      const options = types.map((value) => el("option", { value, selected: value === chosen }, classLabel(value)));
      this.type.replaceChildren(el("option", { value: "" }, "Any"), ...options);
      this.names = names;
      for (const { property } of this.rows) listProperties(property, names, "Choose a property");
      listProperties(this.colouring.property, names, "Nothing");
      this.find();
    });
  }

  private addRow(): void {
    const row: ConditionRow = new ConditionRow(() => {
      this.setRows(this.rows.filter((other) => other !== row));
      this.type.focus();
      this.find();
      this.colouring.update();
    });
    listProperties(row.property, this.names ?? [], "Choose a property");
    row.property.addEventListener("change", () =>
      this.suggesting.run(async (signal) => {
        const groups = await groupAll(this.workspace.models, row.property.value, { type: this.query.type, signal });
        row.suggest(groups.map(({ value }) => value));
      }),
    );
    this.setRows([...this.rows, row]);
    row.property.focus();
  }

  private setRows(rows: ConditionRow[]): void {
    this.rows = rows;
    this.list.replaceChildren(...rows.map(({ element }) => element));
  }

  private find(): void {
    this.matches = undefined;
    this.finding.run(async (signal) => {
      const matches = await listAll(this.workspace.models, { ...this.query, signal });
      if (signal.aborted) return;
      this.matches = matches;
      this.count.textContent = counted(matches.length, "object");
      for (const action of this.actions) action.disabled = matches.length === 0;
    });
  }
}
