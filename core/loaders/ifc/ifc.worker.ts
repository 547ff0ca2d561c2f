import { messageOf } from "../transfer";
import { joinPage } from "./thread";
import type { IfcService, Reply, Request } from "./types";
import { IfcFile } from "./worker/ifc-file";
import { PropertyReader } from "./worker/properties";
import { Tessellator } from "./worker/tessellator";
import { readTree } from "./worker/tree";

const blocks: string[] = [];
let file: IfcFile;
let tessellator: Tessellator;
let properties: PropertyReader | undefined;

const service: IfcService = {
  append: (text) => void blocks.push(text.split("\r").join("")),
  async open(wasmUrl) {
    file = await IfcFile.open(blocks.splice(0), wasmUrl);
    const { products, depth } = readTree(file);
    tessellator = new Tessellator(file, products);
    return { schema: file.schema, productCount: products.length, depth };
  },
  next: () => tessellator.next(),
  warnings: () => [...file.warnings, ...tessellator.warnings],
  properties: (line) => (properties ??= new PropertyReader(file)).read(line),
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
