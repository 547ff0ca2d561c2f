/** Reads the properties of all of a file's products in one pass, as a table that the page can query. */
import { IFCPRODUCT, IFCPROJECT, InheritanceDef } from "web-ifc";
import { eachRow, pacer } from "../../../query/pace";
import { type PropertySet, setsOfDefinition } from "../../../query/property-sets";
import { type PropertyTable, PropertyTableBuilder } from "../../../query/property-table";
import type { IFCDefinition, IFCValues } from "../types";
import type { IfcFile } from "./ifc-file";
import type { PropertyReader } from "./properties";

/** Gives the class of a line and all that it derives from, as the same object for lines of one class. */
function classifier(file: IfcFile): (line: number) => IFCValues {
  const { api, id } = file;
  const descendants = Object.entries<number[]>(InheritanceDef[api["modelSchemaList"][id]]);
  const known = new Map<number, IFCValues>();
  return (line) => {
    const type: number = api.GetLineType(id, line);
    if (!known.has(type)) {
      const above = descendants.filter(([, types]) => types.includes(type)).sort(([, a], [, b]) => a.length - b.length);
      const supertypes = above.map(([code]) => file.classOf({ type: Number(code) }));
      known.set(type, { ifcClass: file.classOf({ type }), supertypes });
    }
    return known.get(type) as IFCValues;
  };
}

/**
 * A record is a product's line. Other requests are answered meanwhile.
 *
 * @param reader Without it, the table holds the classes alone, which takes far less time.
 */
export async function tabulate(file: IfcFile, reader?: PropertyReader): Promise<PropertyTable> {
  const lines = [...file.linesOf(IFCPROJECT), ...file.linesOf(IFCPRODUCT)].sort((a, b) => a - b);
  const classOf = classifier(file);
  const builder = new PropertyTableBuilder();
  const typeSets = new Map<IFCDefinition | null, PropertySet[]>([[null, []]]);
  const setsOf = (line: number): PropertySet[] => {
    if (!reader) return [{ kind: "class", set: null, ofType: false, values: classOf(line) }];
    const properties = reader.find(line);
    if (!properties) return [];
    const { type, container } = properties;
    if (type && !typeSets.has(type)) typeSets.set(type, setsOfDefinition(type, true));
    const own = setsOfDefinition(properties, false, { ...classOf(line), container });
    return own.concat(typeSets.get(type) as PropertySet[]);
  };
  await eachRow(lines.length, pacer(), (index) => builder.add(lines[index], setsOf(lines[index])));
  reader?.forget();
  return builder.finish();
}
