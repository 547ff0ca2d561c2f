/** Puts the viewer together. The page's query may have `src` (many times), `backend`, `theme` and `effects=off`. */
import { effectCommands, themeCommand } from "./appearance";
import { showBadge } from "./badge";
import { cameraModes, fit, standardViews, upAxisCommand } from "./navigation";
import { Opener } from "./opening";
import { panelCommands, showHelp } from "./panels/layout";
import { showProperties } from "./panels/properties";
import { Tree } from "./panels/tree";
import { screenshotCommand, viewFileCommands } from "./saving";
import { boxSelect } from "./tools/box-select";
import { exploding } from "./tools/exploding";
import { measuring } from "./tools/measuring";
import { addPlayback } from "./tools/playback";
import { nameOnHover, selectOnClick } from "./tools/pointing";
import { sections } from "./tools/sections";
import { type Command, button, fillToolbar, listenForShortcuts, menu, refresh, shortcut } from "./ui/commands";
import { byId, el } from "./ui/dom";
import { showReports } from "./ui/notices";
import { showTooltips } from "./ui/tooltips";
import { Visibility } from "./visibility";
import { Workspace } from "./workspace";

const query = new URLSearchParams(location.search);
const workspace = new Workspace(query.get("backend"));
const { scene, selection } = workspace;
const opener = new Opener(workspace);
const visibility = new Visibility(workspace);
const panels = panelCommands();
const theme = themeCommand(workspace, query.get("theme"));
const screenshot = screenshotCommand(workspace);
const buttons = (...commands: Command[]): HTMLButtonElement[] => commands.map((command) => button(command));

new Tree(workspace, visibility);
showProperties(workspace);
selectOnClick(workspace);
nameOnHover(workspace);
showBadge(workspace);
addPlayback(workspace);

fillToolbar(
  buttons(boxSelect(workspace), measuring(workspace), sections(workspace), exploding(workspace)),
  buttons(...visibility.commands()),
  [
    button({ label: "Fit", icon: "fit", key: "F", run: () => fit(workspace) }),
    menu("Views", "cube", standardViews(workspace)),
    ...buttons(...cameraModes(workspace)),
    menu("Display", "settings", effectCommands(workspace, query.get("effects") !== "off"), [
      upAxisCommand(workspace),
      theme,
    ]),
  ],
);

const open = menu("Open", "folder", ...opener.commands());
open.className = "primary";
open.append(el("span", {}, "Open"));
byId("header-actions").append(
  open,
  menu("Save", "bookmark", [screenshot], viewFileCommands(workspace)),
  button(screenshot, "roomy"),
  button({ label: "Switch theme", icon: "theme", run: theme.run }, "roomy"),
  button({ label: "Help", icon: "help", key: "?", run: showHelp }, "roomy"),
  ...buttons(panels.objects, panels.inspector),
);

shortcut(panels.search);
shortcut({
  label: "Leave the tool, or deselect",
  key: "Escape",
  run: () => (workspace.tool === "select" ? selection.set([]) : workspace.use("select")),
});
listenForShortcuts();
showTooltips();
refresh();

showReports(scene);
void (query.has("src") ? opener.openUrls(query.getAll("src")) : opener.openSample());
