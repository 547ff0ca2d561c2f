/** Reads one topic's folder. */
import { messageOf } from "../../loaders/transfer";
import { toGuid } from "../guid";
import type { BCFElement, BCFTopic, BCFVersion, BCFViewpoint } from "../types";
import type { Folder } from "./folder";
import { IN_MARKUP, MARKUP, VISUALIZATION } from "./layouts";
import { readRecord } from "./read-record";
import { upgradeMarkup, upgradeVisualization } from "./version-2-0";
import { type Warn, parseXml, select } from "./xml";

/** Every file that Cutaway writes declares these, so they need not be kept. */
export const NAMESPACES = {
  "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
  "xmlns:xsd": "http://www.w3.org/2001/XMLSchema",
};

function parse(bytes: Uint8Array, name: string, warn: Warn): BCFElement {
  const root = parseXml(bytes, warn, name);
  for (const prefix of Object.keys(NAMESPACES)) delete root.attributes[prefix];
  return root;
}

function readVisualization(bytes: Uint8Array, version: BCFVersion | undefined, warn: Warn): BCFViewpoint {
  const root = parse(bytes, "VisualizationInfo", warn);
  if (version === "2.0" || select(root, "Components/Component").length > 0) upgradeVisualization(root);
  if (version === "3.0")
    for (const { attributes } of select(root, "Components/Visibility")) attributes.DefaultVisibility ??= "false";
  return readRecord(root, VISUALIZATION["3.0"], warn);
}

/** Joins what the markup says of each viewpoint with its files, and takes those out of the folder. */
function readViewpoints(
  entries: BCFViewpoint[],
  folder: Folder,
  version: BCFVersion | undefined,
  warn: Warn,
): BCFViewpoint[] {
  const used: string[] = [];
  const open = <T>(path: string | undefined, read: (bytes: Uint8Array) => T): T | undefined => {
    if (!path) return undefined;
    try {
      const bytes = path.includes("..") ? undefined : folder.get(path);
      if (!bytes) throw new Error("it is not in the topic's folder");
      const result = read(bytes);
      used.push(path);
      return result;
    } catch (error) {
      return void warn(`${path}: ${messageOf(error)}`);
    }
  };
  const viewpoints = entries.map(({ unknown: inMarkup = [], ...entry }) => {
    const { fileName, snapshotName } = entry;
    const view = open(fileName, (bytes) => readVisualization(bytes, version, (text) => warn(`${fileName}: ${text}`)));
    const snapshot = open(snapshotName, (bytes) => bytes);
    const unknown = [...inMarkup.map((each) => ({ ...each, path: IN_MARKUP + each.path })), ...(view?.unknown ?? [])];
    if (view?.guid && entry.guid && view.guid !== entry.guid) view.fileGuid = view.guid;
    return { ...view, ...entry, ...(snapshot && { snapshot }), ...(unknown.length > 0 && { unknown }) };
  });
  for (const path of used) folder.delete(path);
  return viewpoints;
}

/** The first viewpoint's files have fixed names, and old files list it nowhere. */
function unlistedViewpoint(folder: Folder): BCFViewpoint[] {
  const names = Object.entries({ fileName: "viewpoint.bcfv", snapshotName: "snapshot.png" });
  const present = names.filter(([, name]) => folder.get(name));
  return present.length > 0 ? [Object.fromEntries(present)] : [];
}

/** It throws if the markup cannot be read. Any other file that cannot is reported, and stays as an attachment. */
export function readTopic(name: string, folder: Folder, version: BCFVersion | undefined, warn: Warn): BCFTopic {
  const warnOfMarkup: Warn = (message) => warn(`markup.bcf: ${message}`);
  const markup = parse(folder.get("markup.bcf") as Uint8Array, "Markup", warnOfMarkup);
  if (select(markup, "Topic").length === 0) throw new Error("it has no <Topic>");
  if (version === "2.0" || select(markup, "Comment/Topic").length > 0) upgradeMarkup(markup);
  const topic: Partial<BCFTopic> = readRecord(markup, MARKUP, warnOfMarkup);
  folder.delete("markup.bcf");
  const viewpoints = readViewpoints(topic.viewpoints ?? unlistedViewpoint(folder), folder, version, warn);
  return { guid: toGuid(name), title: "", comments: [], ...topic, viewpoints, attachments: folder.files };
}
