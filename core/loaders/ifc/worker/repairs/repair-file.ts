import { IFCMEASUREWITHUNIT, IFCPOLYGONALFACESET, IFCSIUNIT, IFCTRIANGULATEDFACESET, LABEL, REAL } from "web-ifc";
import { Unfit, linesIn, listOf, numbersOf } from "../attributes";
import { CurveReader } from "../geometry/curves";
import { toPoint } from "../geometry/frames";
import { ProfileReader } from "../geometry/profiles";
import type { Units } from "../units";
import { keepBodies } from "./bodies";
import { type Editor, enumeration, integer } from "./editor";
import { repairGridPlacements } from "./grid-placements";
import { repairProfiles } from "./profiles";
import { SweepRepair } from "./sweeps";

/** web-ifc follows one step of a unit's definition, and sets its tolerances and reads its angles by the result. */
function shortenUnitChains(editor: Editor, units: Units): void {
  const { file } = editor;
  for (const [type, name] of Object.entries({ LENGTHUNIT: "METRE", PLANEANGLEUNIT: "RADIAN" })) {
    const unit = units.ofProject.get(type);
    const [factor] = file.follow(unit?.ConversionFactor);
    if (!factor || file.classAt(linesIn(factor.UnitComponent)[0] ?? 0) === "IfcSIUnit") continue;
    const size = { type: LABEL, label: "IFCRATIOMEASURE", valueType: REAL, internalValue: units.sizeOf(unit) };
    const base = editor.add(IFCSIUNIT, null, enumeration(type), null, enumeration(name));
    editor.replace(factor.expressID, IFCMEASUREWITHUNIT, size, base);
  }
}

/** web-ifc passes over a PnIndex. This lists a face set's points in the order that it gives. */
function resolvePointIndex(editor: Editor, line: number): void {
  const { file } = editor;
  const [coordinates, , third, fourth, fifth] = file.rawAttributes(line);
  const isPolygonal = file.classAt(line) === "IfcPolygonalFaceSet";
  const order = numbersOf(isPolygonal ? fourth : fifth);
  if (order.length === 0) return;
  const [list] = linesIn(coordinates);
  const all = listOf(file.rawAttributes(list)[0]);
  if (!order.every((index) => all[index - 1])) throw new Unfit(`the face set #${line} names a point that it lacks`);
  const points = editor.addPoints(order.map((index) => toPoint(all[index - 1], list)));
  if (isPolygonal) return editor.replace(line, IFCPOLYGONALFACESET, points, null, third, null);
  const triangles = listOf(fourth).map((corners) => numbersOf(corners).map(integer));
  editor.replace(line, IFCTRIANGULATEDFACESET, points, null, null, triangles, null);
}

/** Rewrites what web-ifc would build wrongly, in terms that it gets right. This must come before it builds anything. */
export function repairFile(editor: Editor, units: Units): void {
  const { file } = editor;
  const curves = new CurveReader(file, units.radians);
  const profiles = new ProfileReader(file, curves, units.radians);
  shortenUnitChains(editor, units);
  keepBodies(editor);
  editor.repairEach(file.text.indirectFaceSets, (line) => resolvePointIndex(editor, line));
  new SweepRepair(editor, curves, profiles, units.metres).run();
  repairProfiles(editor, profiles);
  repairGridPlacements(editor, curves);
}
