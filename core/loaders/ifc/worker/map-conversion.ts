import { IFCCOORDINATEOPERATION, IFCPROPERTYSET } from "web-ifc";
import type { Georeference } from "../types";
import { type Entity, isLength, numberOf, textOf } from "./attributes";
import type { IfcFile } from "./ifc-file";
import type { Units } from "./units";

type Attributes = Record<string, unknown>;

/** A projection stretches by far less than this, and one unit differs from another by far more. */
const isNearOne = (ratio: number): boolean => Math.abs(ratio - 1) < 0.01;

/** The conversion of the model's context, and the map's coordinate system. */
function findEntities(file: IfcFile): [Attributes, Attributes] | undefined {
  const isInLengths = (operation: Entity): boolean => "Eastings" in operation || isLength(operation.FirstCoordinate);
  const operations = file
    .linesOf(IFCCOORDINATEOPERATION)
    .flatMap((line) => file.entity(line) ?? [])
    .filter((operation) => isInLengths(operation) && file.follow(operation.SourceCRS).some((s) => "ContextType" in s));
  const operation =
    operations.find(({ SourceCRS }) => /^model$/i.test(textOf(file.follow(SourceCRS)[0].ContextType))) ?? operations[0];
  return operation && [operation, file.follow(operation.TargetCRS)[0] ?? {}];
}

/** IFC 2x3 has no such entities. By convention, two property sets have their attributes. */
function findSets(file: IfcFile): [Attributes, Attributes] | undefined {
  if (!file.text.namesMapSet) return undefined;
  const lines = file.linesOf(IFCPROPERTYSET);
  const [conversion, system = {}] = [/^ePset_MapConversion$/i, /^ePset_ProjectedCRS$/i].map((name) => {
    const set = file.entity(lines.find((line) => name.test(textOf(file.rawAttributes(line)[2]))));
    const properties = file.follow(set?.HasProperties);
    return set
      ? Object.fromEntries(properties.map(({ Name, NominalValue }) => [textOf(Name), NominalValue]))
      : undefined;
  });
  return conversion && [conversion, system];
}

/** Where a file says that its model lies on a map. Null if it does not. */
export function readGeoreference(file: IfcFile, units: Units): Georeference | null {
  const found = findEntities(file) ?? findSets(file);
  if (!found) return null;
  const [conversion, system] = found;
  const read = (...names: string[]): number | undefined =>
    names.map((name) => numberOf(conversion[name])).find((value) => value !== undefined);

  const scale = read("Scale") || 1;
  const [mapUnit] = file.follow(system.MapUnit);
  // A map has the project's unit, unless it names another or the scale plainly turns that into metres.
  const isMetric = isNearOne(scale / units.metres) || /^met(re|er)$/i.test(textOf(system.MapUnit));
  const mapMetres = mapUnit ? units.sizeOf(mapUnit) : isMetric ? 1 : units.metres;
  // The scale should take in the change of unit. Exporters also leave that out, or turn it upside down.
  const ratio = mapMetres / units.metres;
  const stretch = [scale * ratio, scale, scale / ratio].find(isNearOne) ?? scale * ratio;
  const [x, y, z] = ["FactorX", "FactorY", "FactorZ"].map((name) => stretch * (read(name) || 1));

  const angle = Math.atan2(read("XAxisOrdinate") ?? 0, read("XAxisAbscissa") ?? 1);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const [east, north, up] = [
    read("Eastings", "FirstCoordinate"),
    read("Northings", "SecondCoordinate"),
    read("OrthogonalHeight", "Height"),
  ].map((value) => (value ?? 0) * mapMetres);
  return {
    code: /EPSG\D{0,3}(\d+)/i.exec(textOf(system.Name))?.[1] ?? null,
    // Both sides have Y up, and so north along -Z.
    mapFromModel: [x * cos, 0, -x * sin, 0, 0, z, 0, 0, y * sin, 0, y * cos, 0, east, up, -north, 1],
  };
}
