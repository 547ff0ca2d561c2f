import { identityMat4 } from "../../math/matrix";
import { formatOfContent } from "../detect-format";
import { OverLimit } from "../limits";
import type { LoadContext } from "../load-context";
import type { LoadedFile } from "../source";
import { messageOf } from "../transfer";
import { readIgesFile } from "./iges-file";
import type { Mesher } from "./mesher";
import { readStepFile } from "./step-file";
import { Damaged, type Product } from "./types";

const MOST_NAMED = 50;

/** The products beneath some that leave their shapes to other files, by the names of those files. */
function referencesBeneath(roots: Product[]): Map<string, Product[]> {
  const references = new Map<string, Product[]>();
  const reached = new Set(roots);
  for (const product of reached) {
    const { reference, children } = product;
    if (reference && !references.get(reference)?.push(product)) references.set(reference, [product]);
    for (const child of children) reached.add(child.product);
  }
  return references;
}

/**
 * Fills in the products that other files hold, and those that such files refer to in their turn. It gives a sentence
 * that names the files which could not be had, if there are any.
 */
export async function linkFiles(context: LoadContext, roots: Product[], mesher: Mesher): Promise<string | undefined> {
  const opened = new Map([[context.file.path, roots]]);
  const lacking = new Map<string, string>();
  const pending = [{ from: context.file, references: referencesBeneath(roots) }];

  const open = async (file: LoadedFile): Promise<Product[]> => {
    const format = formatOfContent(file.bytes);
    if (format !== "STEP" && format !== "IGES") throw new Damaged("it is neither STEP nor IGES");
    const products = await (format === "STEP" ? readStepFile : readIgesFile)(context, file, mesher);
    opened.set(file.path, products);
    pending.push({ from: file, references: referencesBeneath(products) });
    return products;
  };
  const fetch = (reference: string, from: LoadedFile): Promise<LoadedFile | void> =>
    context.read(reference, "file", from).catch((error: unknown) => {
      if (context.signal.aborted || error instanceof OverLimit) throw error;
      lacking.set(reference, messageOf(error));
    });

  for (const { from, references } of pending) {
    const files = await Promise.all([...references.keys()].map((reference) => fetch(reference, from)));
    for (const [index, [reference, users]] of [...references].entries()) {
      const file = files[index];
      try {
        const products = file ? (opened.get(file.path) ?? (await open(file))) : [];
        const children = products.map((product) => ({ product, matrix: identityMat4(), isInner: true }));
        for (const user of users) user.children = children;
      } catch (error) {
        const message = `file "${reference}": ${messageOf(error)}`;
        if (error instanceof Damaged) lacking.set(reference, message);
        else throw error instanceof OverLimit ? error : new Error(message, { cause: error });
      }
    }
  }
  if (lacking.size === 0) return undefined;
  const names = [...lacking.keys()].sort();
  const list = names.slice(0, MOST_NAMED).map((name) => `"${name}"`);
  if (names.length > MOST_NAMED) list.push(`and ${names.length - MOST_NAMED} more`);
  return `the assembly lacks ${list.join(", ")} (${lacking.get(names[0])})`;
}
