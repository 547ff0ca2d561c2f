import { identityMat4 } from "../../math/matrix";
import type { LoadContext } from "../load-context";
import type { LoadedFile } from "../source";
import { markedEncoding } from "../text";
import { IgesDirectory } from "./iges-directory";
import { LARGEST_JOB, type Mesher, tooLarge } from "./mesher";
import { takeSubfigures } from "./subfigures";
import { Damaged, type IgesNode, type Product } from "./types";

const EXTERNAL_REFERENCE = 416;
/** Bounded surfaces, trimmed surfaces and the faces of solids. */
const FACE_TYPES = [143, 144, 510];

/** Each byte becomes one character, whatever the encoding of names. */
async function readText(context: LoadContext, bytes: Uint8Array): Promise<string> {
  const marked = markedEncoding(bytes);
  if (marked?.startsWith("utf-16")) return new TextDecoder(marked).decode(bytes);
  const blocks = [];
  for (let at = marked ? 3 : 0; at < bytes.length; at += 8192) {
    blocks.push(String.fromCharCode.apply(null, bytes.subarray(at, at + 8192) as unknown as number[]));
    await context.pace();
  }
  return blocks.join("");
}

async function write(context: LoadContext, file: IgesDirectory): Promise<Uint8Array> {
  const records = [];
  for (const record of file.records()) if (records.push(record) % 1024 === 0) await context.pace();
  const content = new Uint8Array(records.length * 81).fill(10);
  for (const [line, record] of records.entries()) {
    for (let column = 0; column < 80; column++) content[line * 81 + column] = record.charCodeAt(column);
    if (line % 1024 === 0) await context.pace();
  }
  return content;
}

/** Puts a node's content into a product. A subfigure's goes into the product that is waiting for it. */
function fill(product: Product, node: IgesNode, subfigures: Map<string, Product>): void {
  for (const body of node.bodies) product.bodies.push({ name: "", isHidden: false, tessellate: async () => body });
  for (const child of node.children) {
    const subfigure = subfigures.get(child.name);
    // The decoder wraps shapes in nameless nodes of its own.
    const target = subfigure ?? (child.name ? { name: child.name, bodies: [], children: [] } : product);
    fill(target, child, subfigures);
    if (!subfigure && child.name) product.children.push({ product: target, matrix: identityMat4() });
  }
}

function facesIn({ bodies, children }: IgesNode): number {
  const counts = [...bodies.map(({ faces }) => faces.length), ...children.map(facesIn)];
  return counts.reduce((sum, count) => sum + count, 0);
}

/** The decoder reads an IGES file whole, so its bodies come meshed. */
export async function readIgesFile(context: LoadContext, { bytes }: LoadedFile, mesher: Mesher): Promise<Product[]> {
  if (bytes.length > LARGEST_JOB) throw tooLarge(bytes.length, LARGEST_JOB);
  const file = new IgesDirectory(await readText(context, bytes));
  const external = new Set(file.pointersTo(EXTERNAL_REFERENCE).map((pointer) => `"${file.parameters(pointer)[0]}"`));
  const lack = `it lacks the parts in ${[...external].join(", ")}; export it as one file, or as STEP`;
  const { products, top } = await takeSubfigures(context, file);

  const content = await write(context, file);
  const { root, unmeshedFaces } = await mesher.run("iges", content, content.length).catch((error: unknown) => {
    throw error instanceof Damaged && external.size > 0 ? new Damaged(lack) : error;
  });
  if (external.size > 0) context.warn(lack);
  // The decoder drops a face that it cannot read, and says nothing.
  const lostFaces = Math.max(unmeshedFaces, FACE_TYPES.flatMap((type) => file.pointersTo(type)).length - facesIn(root));
  if (lostFaces > 0) context.warn(`${lostFaces} of its faces cannot be meshed, and are left out`);
  const whole: Product = { name: "", bodies: [], children: top };
  fill(whole, root, products);
  if (top.length === 1) top[0].isInner = true;
  return [whole];
}
