/** Writes a BCF archive: its version, its project and its topics. */
import { type Zippable, zipSync } from "fflate";
import { segmentsOf } from "../../loaders/paths";
import { messageOf } from "../../loaders/transfer";
import { createUUID } from "../../math/scalar";
import { toGuid } from "../guid";
import type { WriteBCFOptions } from "../index";
import type { BCFElement, BCFExtensions, BCFProject, BCFTopic } from "../types";
import { DOCUMENTS_XML, Documents } from "./documents";
import { EXTENSIONS_XML, EXTENSIONS_XSD, addExtensions, emptySchema, joinExtensions, valuesUsedBy } from "./extensions";
import { Folder } from "./folder";
import { MARKUP, PROJECT } from "./layouts";
import { readRecord } from "./read-record";
import { type Writing, writeRecord } from "./write-record";
import { writeTopic } from "./write-topic";
import { element, parseXml, toXmlFile } from "./xml";

/** Without ZIP64, which few BCF readers know. */
const MOST_ENTRIES = 0xffff;

/** Those of several projects are joined into one. */
const JOINED_FILES = [EXTENSIONS_XML, EXTENSIONS_XSD, DOCUMENTS_XML];

/** Undefined for a damaged file too, which its reader has reported. */
function tryToParse(bytes: Uint8Array | undefined): BCFElement | undefined {
  try {
    return bytes && parseXml(bytes, () => {});
  } catch {
    return undefined;
  }
}

/** Adds a project's files, and gives the new paths of those whose own another project's file had taken. */
function addProjectFiles({ attachments }: BCFProject, archive: Folder): Map<string, string> {
  const moved = new Map<string, string>();
  for (const [path, bytes] of attachments ?? []) {
    if (JOINED_FILES.includes(path.toLowerCase()) && archive.get(path)) continue;
    const added = archive.add(path, bytes);
    if (added !== path) moved.set(path, added);
  }
  return moved;
}

function followMoves(topic: Partial<BCFTopic>, moved: Map<string, string> | undefined): Partial<BCFTopic> {
  if (!moved?.size) return topic;
  const follow = <T extends { reference?: string }>(record: T): T => {
    const path = moved.get(segmentsOf(`topic/${record.reference}`).join("/"));
    return path ? { ...record, reference: `../${path}` } : record;
  };
  const { files, documents, snippet } = topic;
  return {
    ...topic,
    files: files?.map(follow),
    documents: documents?.map(follow),
    snippet: snippet && follow(snippet),
  };
}

/** A file that lists all that it must stays as it is, byte for byte. */
function writeProject(projects: BCFProject[], used: BCFExtensions, archive: Folder, writing: Writing): void {
  const isNew = writing.version === "3.0";
  const project = { ...(projects.find(({ id, name }) => id || name) ?? projects[0]) };
  const { extensionSchema = "" } = project;
  const path = isNew ? EXTENSIONS_XML : archive.get(extensionSchema) ? extensionSchema : EXTENSIONS_XSD;
  const found = tryToParse(archive.get(path));
  const root = found ?? (isNew ? element("Extensions") : emptySchema());
  const hasChanged = addExtensions(root, joinExtensions(projects.map(({ extensions }) => extensions)), used);
  if (hasChanged || (isNew && !found)) archive.set(path, toXmlFile(root));
  if (!isNew && archive.get(path)) project.extensionSchema ??= path;
  if (!project.id && !project.name && (isNew || !project.extensionSchema)) return;
  const written = writeRecord(element(isNew ? "ProjectInfo" : "ProjectExtension"), PROJECT, project, writing);
  archive.set("project.bcfp", toXmlFile(written));
}

function pack(archive: Folder): Uint8Array<ArrayBuffer> {
  const entries: Zippable = {};
  for (const [path, bytes] of archive.files) {
    // The standard asks for an entry for each folder.
    if (path.includes("/")) entries[path.slice(0, path.lastIndexOf("/") + 1)] = [new Uint8Array(0), { level: 0 }];
    entries[path] = [bytes, { level: /\.(png|jpe?g)$/i.test(path) ? 0 : 6 }];
  }
  const count = Object.keys(entries).length;
  if (count > MOST_ENTRIES) throw new Error(`it would hold ${count} files, over ${MOST_ENTRIES}; write fewer topics`);
  return zipSync(entries) as Uint8Array<ArrayBuffer>;
}

function writeArchive(topics: readonly Partial<BCFTopic>[], options: WriteBCFOptions): Folder {
  if (!Array.isArray(topics) || topics.some((topic) => !topic || typeof topic !== "object")) {
    throw new Error("give an array of topics");
  }
  const projects = [...new Set<BCFProject>(topics.flatMap(({ project }) => project ?? []))];
  const { version = projects.some((each) => each.version === "3.0") ? "3.0" : "2.1", onWarning = console.warn } =
    options;
  if (version !== "2.1" && version !== "3.0")
    throw new Error(`version must be "2.1" or "3.0", not ${JSON.stringify(version)}`);

  const details = version === "2.1" ? [element("DetailedVersion", {}, version)] : [];
  const archive = new Folder([["bcf.version", toXmlFile(element("Version", { VersionId: version }, ...details))]]);
  const moves = new Map(projects.map((project) => [project, addProjectFiles(project, archive)]));
  const lists = projects.flatMap(({ attachments }) => tryToParse(new Folder(attachments).get(DOCUMENTS_XML)) ?? []);
  const documents = new Documents(archive, lists);
  const used = topics.map((topic: Partial<BCFTopic>, index) => {
    const name = `topic ${index + 1}${topic.title ? ` ("${String(topic.title).slice(0, 60)}")` : ""}`;
    const warn = (message: string): void => onWarning(`${name}: ${message}`);
    let guid = topic.guid || createUUID();
    if (archive.get(`${toGuid(String(guid))}/markup.bcf`)) {
      warn(`another topic has the GUID ${guid}, so this one is given a new one`);
      guid = createUUID();
    }
    try {
      const given = { ...followMoves(topic, topic.project && moves.get(topic.project)), guid };
      const markup = writeTopic(given, toGuid(String(guid)), archive, documents, { version, warn });
      // Read back, so that the values which were filled in count too.
      return valuesUsedBy(readRecord(markup, MARKUP, () => {}));
    } catch (cause) {
      throw new Error(`${name}: ${messageOf(cause)}`, { cause });
    }
  });
  if (documents.hasChanged) archive.set(DOCUMENTS_XML, toXmlFile(documents.list));
  writeProject(projects, joinExtensions(used), archive, { version, warn: onWarning });
  return archive;
}

export function write(topics: readonly Partial<BCFTopic>[], options: WriteBCFOptions): Uint8Array<ArrayBuffer> {
  try {
    return pack(writeArchive(topics, options));
  } catch (cause) {
    throw new Error(`Cannot write the BCF file: ${messageOf(cause)}`, { cause });
  }
}
