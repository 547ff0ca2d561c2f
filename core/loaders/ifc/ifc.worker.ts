import { messageOf } from "../transfer";
import { joinPage } from "../../../backends/thread";
import type { IFCProperties, IfcService, Reply, Request } from "./types";
import { Faults } from "./worker/faults";
import { IfcFile } from "./worker/ifc-file";
import { readGeoreference } from "./worker/map-conversion";
import { PropertyReader } from "./worker/properties";
import { Editor } from "./worker/repairs/editor";
import { repairFile } from "./worker/repairs/repair-file";
import { tabulate } from "./worker/tabulate";
import { Tessellator } from "./worker/tessellator";
import { readTree } from "./worker/tree";
import { Units } from "./worker/units";

const blocks: string[] = [];
let file: IfcFile;
let units: Units;
let faults: Faults;
let tessellator: Tessellator;
let properties: PropertyReader | undefined;
const reader = (): PropertyReader => (properties ??= new PropertyReader(file, units));

const service: IfcService = {
  append: (text) => void blocks.push(text.split("\r").join("")),
  async open(wasmUrl) {
    file = await IfcFile.open(blocks.splice(0), wasmUrl);
    const { products, depth } = readTree(file);
    units = new Units(file);
    const georeference = readGeoreference(file, units);
    const editor = new Editor(file);
    repairFile(editor, units);
    faults = new Faults(file, editor.unfit);
    tessellator = new Tessellator(editor, products, units.metres, faults);
    return { schema: file.schema, productCount: products.length, depth, georeference };
  },
  next: () => tessellator.next(),
  warnings: () => [...file.warnings, ...faults.warnings],
  properties: (line) => reader().find(line) as IFCProperties,
  table: (scope) => tabulate(file, scope === "all" ? reader() : undefined),
};

const post: (reply: Reply) => void = joinPage(async ({ id, method, argument }: Request) => {
  try {
    post({ id, result: await service[method](argument as never) });
  } catch (error) {
    // web-ifc throws more than Errors, and its messages say little by themselves.
    const isOurs = error instanceof Error && error.constructor === Error;
    post({ id, error: isOurs ? error.message : `web-ifc cannot read it (${messageOf(error)}); the file is damaged` });
  }
});
