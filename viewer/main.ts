/** Puts the viewer together. The page's query may have `src` (many times), `backend`, `theme`, `effects=off`, `stats`. */
import { addGhostTray, effectCommands, themeCommand } from "./appearance";
import { frameFiguresCommand } from "./badge";
import { fillDock, fillHeader } from "./bars";
import { ComparePanel } from "./comparing/compare-panel";
import { Filter } from "./finding/filter";
import { similarCommand } from "./finding/similar";
import { tableCommand } from "./finding/table";
import { addConvertedModels } from "./converted/index";
import { copyLinkCommand, followLinks } from "./links";
import { cameraModes, fit, standardViews } from "./navigation";
import { addNotes } from "./notes/notes-panel";
import { Opener } from "./opening";
import { showProperties } from "./panels/properties";
import { Tree } from "./panels/tree";
import { addPlans } from "./plans/storeys-panel";
import { removeModelCommand } from "./removing";
import { isViewFile, restoreViewFrom, viewFileCommands } from "./saving";
import { screenshotCommand } from "./screenshot";
import { boxSelect } from "./tools/box-select";
import { listenForContextMenu } from "./tools/context-menu";
import { exploding } from "./tools/exploding";
import { measuring } from "./tools/measuring";
import { addPlayback } from "./tools/playback";
import { nameOnHover, selectOnClick } from "./tools/pointing";
import { sections } from "./tools/sections";
import { addSelectionTray } from "./tools/selection-tray";
import { unitsCommand } from "./tools/units";
import { type Command, listenForShortcuts, refresh, shortcut } from "./ui/commands";
import { byId } from "./ui/dom";
import { menus } from "./ui/menus";
import { showReports } from "./ui/notices";
import { closeSheet, sidebars } from "./ui/sidebars";
import { showTooltips } from "./ui/tooltips";
import { showViewCube } from "./view-cube";
import { Visibility } from "./visibility";
import { Workspace } from "./workspace";

const query = new URLSearchParams(location.search);
const workspace = new Workspace(query.get("backend"));
const { scene, selection } = workspace;
const opener = new Opener(workspace);
const visibility = new Visibility(workspace);
const { onSelection, showAll } = visibility.commands();
const fitView: Command = { label: "Fit", icon: "fit", key: "F", run: () => fit(workspace) };
const box = boxSelect(workspace);
const hasSelection = (): boolean => selection.size > 0;
for (const command of [...onSelection, box]) shortcut(command);

for (const commands of opener.commands()) menus.open.add(...commands);
menus.save.add(screenshotCommand(workspace)).add(...viewFileCommands(workspace));
menus.views.add(...standardViews(workspace)).add(...cameraModes(workspace));
menus.display.add(...effectCommands(workspace, query.get("effects") !== "off"));
menus.display.add(themeCommand(workspace, query.get("theme")), frameFiguresCommand(workspace, query.has("stats")));
menus.context.add(
  ...onSelection.map((each) => ({ ...each, isOn: undefined, isShown: hasSelection })),
  showAll,
  fitView,
);
opener.addFileKind({ matches: isViewFile, open: (file) => restoreViewFrom(workspace, file) });

// Finding things.
const objects = sidebars.left.add({ label: "Objects" }, byId("search-head"), byId("matches"), byId("tree"));
shortcut({ label: "Search", key: "/", run: () => (objects.show(), byId<HTMLInputElement>("search").select()) });
new Tree(workspace, visibility);
sidebars.right.add({ label: "Properties" }, byId("properties"));
showProperties(workspace);
const { colouring } = new Filter(workspace, visibility);
new ComparePanel(workspace, visibility, colouring, opener);
menus.save.add(tableCommand(workspace));
menus.context.add(similarCommand(workspace));

// Plans and drawings.
addPlans(workspace);

// Notes and links.
addNotes(workspace, opener);
menus.save.add(copyLinkCommand(workspace, opener));

// Converted models.
addConvertedModels(workspace, opener);

// Measuring and cutting.
const tools = [measuring(workspace), sections(workspace), exploding(workspace)];
menus.display.add(unitsCommand(workspace));

// The stage, and the bars around it.
selectOnClick(workspace);
nameOnHover(workspace);
listenForContextMenu(workspace);
showViewCube(workspace);
addPlayback(workspace);
addGhostTray(workspace, () => visibility.isGhosting);
addSelectionTray(workspace, onSelection);
fillDock({ box, tools, onSelection, showAll, fit: fitView });
fillHeader(workspace);
// A tool's trays and a sheet would together leave no room for the model.
workspace.on("tool", () => workspace.tool !== "select" && closeSheet());

const remove = removeModelCommand(workspace);
menus.open.add(remove);
menus.context.add(
  { ...box, isOn: undefined, isShown: () => !hasSelection() },
  { ...remove, isShown: () => workspace.models.length > 1 || workspace.models.some((model) => selection.has(model)) },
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
void (query.has("src") ? opener.openUrls(query.getAll("src")) : opener.openSample()).then(() => followLinks(workspace));
