import { IFCPRODUCTDEFINITIONSHAPE, IFCSHAPEREPRESENTATION } from "web-ifc";
import { linesIn, textOf } from "../attributes";
import type { IfcFile } from "../ifc-file";
import { type Editor, ref } from "./editor";

/** The room that a thing needs or lights. Its solids look like any other. */
const AIR = /^(clearance|lighting|lightsource)/i;

/** What else is not the thing itself. */
const DRAWING = /^(axis|footprint|plan|profile|annotation|cog|boundary|walkingline|surveypoints)$/i;

/** What stands for the thing, best first. Names that the standard does not have come after the first two. */
const STAND_INS = [/^body$/i, /^(body|facetation)/i, /^(?!(surface|reference|box|boundingbox)$)/i, /^(?!.*box)/i, /^/];

interface Context {
  name: string;
  /** Whether it is for a plan, a section or some other view than the model's. */
  isForDrawings: boolean;
}

function readContext(file: IfcFile, line: number): Context {
  const context = file.entity(line);
  const view = textOf(context?.TargetView);
  return { name: textOf(context?.ContextIdentifier), isForDrawings: /PLAN|SECTION|ELEVATION|SKETCH|GRAPH/.test(view) };
}

/** web-ifc draws every representation that a product has. This leaves each with those that show it best. */
export function keepBodies(editor: Editor): void {
  const { file } = editor;
  const contexts = new Map<number, Context>();
  /** Lower is better. One with no rank is never drawn. */
  const ranks = new Map<number, number | null>();
  editor.repairEach(file.linesOf(IFCSHAPEREPRESENTATION), (line) => {
    const [contextOfItems, identifier, kind] = file.rawAttributes(line);
    const [at] = linesIn(contextOfItems);
    if (!contexts.has(at)) contexts.set(at, readContext(file, at));
    const context = contexts.get(at) as Context;
    // Exporters put all kinds into a context named "Plan", so only some of its names say anything.
    const name = textOf(identifier).trim() || (/^plan$/i.test(context.name) ? "" : context.name);
    const isAir = AIR.test(name) || AIR.test(context.name);
    // Emptied, since a body can take it in through a mapped item.
    if (isAir) editor.replace(line, IFCSHAPEREPRESENTATION, contextOfItems, null, null, []);
    const isLines = /^(curve|point|annotation|geometriccurveset|boundingbox)/i.test(textOf(kind));
    const tier = isLines ? STAND_INS.length : STAND_INS.findIndex((pattern) => pattern.test(name));
    const rank = 2 * tier + Number(context.isForDrawings);
    ranks.set(line, isAir || DRAWING.test(name) ? null : rank);
  });

  editor.repairEach(file.linesOf(IFCPRODUCTDEFINITIONSHAPE), (line) => {
    const all = linesIn(file.rawAttributes(line)[2]);
    const best = all.reduce((rank, shape) => Math.min(rank, ranks.get(shape) ?? Infinity), Infinity);
    // One that is missing stays, to be warned of.
    const kept = all.filter((shape) => (ranks.has(shape) ? ranks.get(shape) === best : best > 0));
    if (kept.length < all.length) editor.replace(line, IFCPRODUCTDEFINITIONSHAPE, null, null, kept.map(ref));
  });
}
