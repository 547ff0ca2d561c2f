/** Puts the viewer together. The page's query may have `src` (many times), `backend`, `theme` and `effects=off`. */
import { effectCommands, themeCommand } from "./appearance";
import { showBadge } from "./badge";
import { showHelp } from "./help";
import { cameraModes, fit, standardViews, upAxisCommand } from "./navigation";
import { Opener } from "./opening";
import { showProperties } from "./panels/properties";
import { Tree } from "./panels/tree";
import { isViewFile, restoreViewFrom, screenshotCommand, viewFileCommands } from "./saving";
import { boxSelect } from "./tools/box-select";
import { exploding } from "./tools/exploding";
import { measuring } from "./tools/measuring";
import { addPlayback } from "./tools/playback";
import { nameOnHover, selectOnClick } from "./tools/pointing";
import { sections } from "./tools/sections";
import { type Command, button, fillToolbar, listenForShortcuts, refresh, shortcut } from "./ui/commands";
import { byId, el } from "./ui/dom";
import { menus } from "./ui/menus";
import { showReports } from "./ui/notices";
import { sidebars } from "./ui/sidebars";
import { showTooltips } from "./ui/tooltips";
import { Visibility } from "./visibility";
import { Workspace } from "./workspace";

const query = new URLSearchParams(location.search);
const workspace = new Workspace(query.get("backend"));
const { scene, selection } = workspace;
const opener = new Opener(workspace);
const visibility = new Visibility(workspace);
const theme = themeCommand(workspace, query.get("theme"));
const screenshot = screenshotCommand(workspace);
const buttons = (...commands: Command[]): HTMLButtonElement[] => commands.map((command) => button(command));

for (const commands of opener.commands()) menus.open.add(...commands);
menus.save.add(screenshot).add(...viewFileCommands(workspace));
menus.views.add(...standardViews(workspace));
menus.display.add(...effectCommands(workspace, query.get("effects") !== "off")).add(theme);
menus.context.add(...visibility.commands());
opener.addFileKind({ matches: isViewFile, open: (file) => restoreViewFrom(workspace, file) });

// Finding things.
const objects = sidebars.left.add({ label: "Objects" }, byId("search-head"), byId("matches"), byId("tree"));
shortcut({ label: "Search", key: "/", run: () => (objects.show(), byId<HTMLInputElement>("search").select()) });
new Tree(workspace, visibility);
sidebars.right.add({ label: "Properties" }, byId("properties"));
showProperties(workspace);

// Plans and drawings.

// Notes and links.

// Converted models.

// Measuring and cutting.
const tools = buttons(boxSelect(workspace), measuring(workspace), sections(workspace), exploding(workspace));
menus.display.add(upAxisCommand(workspace));

// The stage, and the bars around it.
selectOnClick(workspace);
nameOnHover(workspace);
showBadge(workspace);
addPlayback(workspace);

fillToolbar(tools, buttons(...visibility.commands()), [
  button({ label: "Fit", icon: "fit", key: "F", run: () => fit(workspace) }),
  menus.views.button("cube"),
  ...buttons(...cameraModes(workspace)),
  menus.display.button("settings"),
]);

const open = menus.open.button("folder");
open.className = "primary";
open.append(el("span", {}, "Open"));
byId("header-actions").append(
  open,
  menus.save.button("download"),
  button({ label: "Help", icon: "help", key: "?", run: showHelp }, "roomy"),
  button({ label: "Model", icon: "panelLeft", key: "[", ...sidebars.left.switch }),
  button({ label: "Details", icon: "panelRight", key: "]", ...sidebars.right.switch }),
);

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
