/**
 * The documents within a BCF file. In 2.1 a topic names one by its path. In 3.0 it names a GUID, which `documents.xml`
 * describes and which is the name of the file in the `Documents` folder.
 */
import { segmentsOf } from "../../loaders/paths";
import { toGuid } from "../guid";
import type { BCFDocument, BCFElement } from "../types";
import type { Folder } from "./folder";
import type { WrittenVersion } from "./scalars";
import { element, obtain, select, textOf } from "./xml";

export const DOCUMENTS_XML = "documents.xml";

const entriesOf = (list: BCFElement): BCFElement[] => select(list, "Documents/Document");
const entryOf = (list: BCFElement, guid = ""): BCFElement | undefined =>
  entriesOf(list).find(({ attributes }) => attributes.Guid?.toLowerCase() === guid.toLowerCase());

/** The documents of an archive that is being written. */
export class Documents {
  /** Whether `list` differs from the first of those that were given. */
  hasChanged = false;
  readonly list: BCFElement;

  /** @param lists The `documents.xml` of each project. */
  constructor(
    private readonly archive: Folder,
    [first = element("DocumentInfo"), ...others]: BCFElement[],
  ) {
    this.list = first;
    for (const entry of others.flatMap(entriesOf)) this.enter(entry);
  }

  /** Gives a document the kind of reference that a version has, and copies its file to where that leads. */
  adapt(document: BCFDocument, folder: string, version: WrittenVersion): BCFDocument {
    const { reference, isExternal, documentGuid } = document;
    if (version === "3.0") {
      const bytes = reference && !isExternal && !documentGuid && this.archive.get(`${folder}/${reference}`);
      if (!bytes) return document;
      const path = segmentsOf(`${folder}/${reference}`);
      const guid = toGuid(path.join("/"));
      this.archive.set(`Documents/${guid}`, bytes);
      this.enter(element("Document", { Guid: guid }, element("Filename", {}, path[path.length - 1])));
      return { ...document, documentGuid: guid };
    }
    if (reference) return { isExternal: /^[a-z][a-z\d+.-]+:/i.test(reference) || undefined, ...document };
    const bytes = this.archive.get(`Documents/${documentGuid}`);
    if (!bytes) return document;
    const [name = ""] = select(entryOf(this.list, documentGuid) ?? element(""), "Filename").map(textOf);
    const path = this.archive.add(`${folder}/${segmentsOf(name).pop() ?? "document"}`, bytes);
    return { ...document, reference: path.slice(folder.length + 1) };
  }

  private enter(entry: BCFElement): void {
    if (entryOf(this.list, entry.attributes.Guid)) return;
    obtain(this.list, "Documents").children.push(entry);
    this.hasChanged = true;
  }
}
