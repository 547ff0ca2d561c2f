/** Reads a BCF archive: its version, its project and its topics. */
import { archiveKindOf } from "../../loaders/archives/signatures";
import { listZip } from "../../loaders/archives/zip";
import { DEFAULT_LIMITS, checkLimit } from "../../loaders/limits";
import { toBytes } from "../../loaders/source";
import { messageOf } from "../../loaders/transfer";
import type { ReadBCFOptions } from "../index";
import type { BCFElement, BCFProject, BCFTopic, BCFVersion } from "../types";
import { EXTENSIONS_XML, EXTENSIONS_XSD, joinExtensions, readExtensions } from "./extensions";
import { Folder } from "./folder";
import { PROJECT } from "./layouts";
import { readRecord } from "./read-record";
import { readTopic } from "./read-topic";
import { type Warn, parseXml } from "./xml";

/** All of it is held in memory. */
const MOST_BYTES = 2 ** 30;

const MARKUP_PATH = /^(.*\/)?[^/]+\/markup\.bcf$/i;

/** What macOS adds to an archive that it packs. */
const LITTER = /(^|\/)(__MACOSX\/|\.DS_Store$)/;

/** The files by their paths from the folder that holds the topics: people unpack a file and pack its folder again. */
async function unpack(bytes: Uint8Array, limit: number, warn: Warn): Promise<Folder> {
  if (archiveKindOf(bytes) !== "zip") throw new Error("it is not a ZIP archive; give a .bcf or .bcfzip file");
  const listed = await listZip(bytes.length, async (start, end) => bytes.subarray(start, end));
  const stored = [...listed].filter(([path]) => !LITTER.test(path));
  const total = stored.reduce((sum, [, { size }]) => sum + size, 0);
  checkLimit({ ...DEFAULT_LIMITS, bytes: limit }, "bytes", total, "what it unpacks to");
  const roots = stored.flatMap(([path]) => {
    const match = /^(.*\/)?bcf\.version$/i.exec(path) ?? MARKUP_PATH.exec(path);
    return match ? [match[1] ?? ""] : [];
  });
  if (roots.length === 0) throw new Error("the archive has no bcf.version and no topic; give a .bcf or .bcfzip file");
  const root = roots.reduce((a, b) => (b.length < a.length ? b : a));
  const folder = new Folder();
  for (const [path, file] of stored) {
    try {
      folder.add(path.startsWith(root) ? path.slice(root.length) : path, await file.read());
    } catch (error) {
      warn(messageOf(error));
    }
  }
  return folder;
}

/** Undefined if the file is not there, or after a warning. */
function readFile(archive: Folder, path: string, warn: Warn): BCFElement | undefined {
  const bytes = archive.get(path);
  try {
    return bytes && parseXml(bytes, (message) => warn(`${path}: ${message}`));
  } catch (error) {
    return void warn(`${path}: ${messageOf(error)}`);
  }
}

function readVersion(archive: Folder, warn: Warn): BCFVersion | undefined {
  const id = readFile(archive, "bcf.version", warn)?.attributes.VersionId?.trim() ?? "";
  archive.delete("bcf.version");
  const version = parseFloat(id.replace(",", "."));
  if (version >= 4)
    throw new Error(`it is BCF ${id}, and this Cutaway reads 2.0, 2.1 and 3.0; export it as one of those`);
  return version >= 3 ? "3.0" : version >= 2.1 ? "2.1" : version > 0 ? "2.0" : undefined;
}

function readProject(archive: Folder, warn: Warn): BCFProject {
  const version = readVersion(archive, warn);
  const root = readFile(archive, "project.bcfp", warn);
  const project: BCFProject = root ? readRecord(root, PROJECT, (message) => warn(`project.bcfp: ${message}`)) : {};
  if (root) archive.delete("project.bcfp");
  const lists = [EXTENSIONS_XML, project.extensionSchema ?? EXTENSIONS_XSD].map((path) =>
    readFile(archive, path, warn),
  );
  return { version, ...project, extensions: joinExtensions(lists.map((list) => list && readExtensions(list))) };
}

async function readTopics(bytes: Uint8Array, limit: number, warn: Warn): Promise<BCFTopic[]> {
  const archive = await unpack(bytes, limit, warn);
  const project = readProject(archive, warn);
  const folders = new Map<string, Folder>();
  for (const [path, file] of archive.files) {
    const [name, ...rest] = path.split("/");
    if (rest.length === 0 || !archive.get(`${name}/markup.bcf`)) continue;
    folders.set(name, folders.get(name) ?? new Folder());
    folders.get(name)?.set(rest.join("/"), file);
  }
  const topics: BCFTopic[] = [];
  const failures: string[] = [];
  for (const [name, folder] of folders) {
    const paths = [...folder.files.keys()];
    try {
      topics.push({ ...readTopic(name, folder, project.version, (message) => warn(`${name}/${message}`)), project });
      for (const path of paths) archive.delete(`${name}/${path}`);
    } catch (error) {
      failures.push(`${name}/markup.bcf: ${messageOf(error)}`);
    }
  }
  if (topics.length === 0 && failures.length > 0) throw new Error(failures[0]);
  for (const failure of failures) warn(`a topic is passed over: ${failure}`);
  project.attachments = archive.files;
  const rank = ({ index }: BCFTopic): number => index ?? Number.MAX_SAFE_INTEGER;
  return topics.sort((a, b) => rank(a) - rank(b));
}

export async function read(
  source: ArrayBuffer | ArrayBufferView | Blob,
  { onWarning = console.warn, limits }: ReadBCFOptions,
): Promise<BCFTopic[]> {
  const warnings: string[] = [];
  try {
    if (typeof source !== "object" || !source) throw new Error("give its bytes, or a File");
    const bytes = toBytes("arrayBuffer" in source ? await source.arrayBuffer() : source);
    const topics = await readTopics(bytes, limits?.bytes ?? MOST_BYTES, (message) => warnings.push(message));
    if (topics.length === 0 && warnings.length > 0) throw new Error(warnings[0]);
    for (const warning of warnings) onWarning(warning);
    return topics;
  } catch (cause) {
    throw new Error(`Cannot read the BCF file: ${messageOf(cause)}`, { cause });
  }
}
