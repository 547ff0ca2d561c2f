import type { LoadContext } from "../load-context";
import type { Entity } from "./entity";
import type { ExchangeFile } from "./exchange-file";

/** Drawings and data sheets are attached in the same way as shapes. */
const PAPERWORK = /\.(pdf|docx?|xlsx?|txt|html?|png|jpe?g|tiff?|dwg|dxf)$/i;
const CAD_FILE = /\.(ste?p|stpz|p21|ige?s)$/i;

/**
 * The names of the files that hold shapes which this file leaves out, by the number of the product definition or the
 * representation that each stands for. The CAx-IF's practice for external references gives these three ways.
 */
export async function readDocuments(context: LoadContext, file: ExchangeFile): Promise<Map<number, string>> {
  const locations = new Map<number, string>();
  await file.each(context, ["APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT"], (assignment) => {
    const [name, source] = [assignment.text(0), assignment.entity(2)?.text(0) ?? ""];
    // The source is the file's folder, its whole path, or anything at all.
    const path = CAD_FILE.test(source) ? source : /[\\/]/.test(source) ? `${source}/${name}` : name;
    if (path) for (const id of assignment.ids(3)) locations.set(id, path.replace(/[\\/]\/(?=[^/]*$)/, "/"));
  });

  const names = new Map<number, string>();
  const attach = (id: number | undefined, document: Entity | undefined): void => {
    if (id === undefined || !document) return;
    const candidates = [locations.get(document.id) ?? "", document.text(0), document.text(1), document.text(2)];
    const name =
      candidates.find((text) => CAD_FILE.test(text)) ?? (document.is("DOCUMENT_FILE") && candidates.find(Boolean));
    if (name && !PAPERWORK.test(name) && !CAD_FILE.test(names.get(id) ?? "")) names.set(id, name);
  };
  await file.each(context, ["APPLIED_DOCUMENT_REFERENCE", "CC_DESIGN_SPECIFICATION_REFERENCE"], (reference) => {
    for (const id of reference.ids(2)) attach(id, reference.entity(0));
  });
  await file.each(context, ["PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"], (definition) => {
    for (const document of definition.entities(4)) attach(definition.id, document);
  });
  await file.each(context, ["PROPERTY_DEFINITION_REPRESENTATION"], (link) => {
    const property = link.entity(0);
    if (property?.text(0) === "external definition") attach(link.entity(1)?.id, property.entity(2));
  });
  return names;
}
