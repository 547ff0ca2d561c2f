import { identityMat4, mulMat4 } from "../../math/matrix";
import type { LoadContext } from "../load-context";
import type { Body, Product } from "./types";

/** A part of one body is a mesh. Any other product is a group, with a mesh for each body. */
export function isOneBody({ bodies, children }: Product): boolean {
  return bodies.length === 1 && children.length === 0;
}

/** A product that only wraps a shape, or the file that holds it, takes that shape's content for its own. */
function unwrap(product: Product): void {
  const [inner, other] = product.children;
  if (!inner?.isInner || inner.paints || other || product.bodies.length > 0) return;
  const { name, bodies, children, offset = identityMat4() } = inner.product;
  Object.assign(product, { name: product.name || name, bodies, children });
  product.offset = mulMat4(inner.matrix, offset, new Float64Array(16));
}

/**
 * Readies an assembly to be built, and holds it to the limits first: a few products that use each other twice make
 * billions of parts. It gives the number of objects, and the bodies in the order that they will be needed.
 */
export async function survey(context: LoadContext, roots: Product[]): Promise<{ nodes: number; bodies: Body[] }> {
  const sizes = new Map<Product, { nodes: number; depth: number }>();
  const bodies = new Set<Body>();
  const sizeOfAll = (products: Product[]): { nodes: number; depth: number } =>
    products.reduce(
      (sum, product) => {
        const { nodes, depth } = sizes.get(product) as typeof sum;
        return { nodes: sum.nodes + nodes, depth: Math.max(sum.depth, depth) };
      },
      { nodes: 0, depth: 0 },
    );

  const entered = new Set<Product>();
  const stack = roots.toReversed().map((product) => ({ product, isLeaving: false }));
  for (let step = stack.pop(); step; step = stack.pop()) {
    const { product, isLeaving } = step;
    if (isLeaving) {
      unwrap(product);
      const below = sizeOfAll(product.children.map((child) => child.product));
      const meshes = isOneBody(product) ? 0 : product.bodies.length;
      sizes.set(product, { nodes: 1 + meshes + below.nodes, depth: 1 + Math.max(Math.sign(meshes), below.depth) });
    } else if (!sizes.has(product)) {
      if (entered.has(product)) throw new Error(`the assembly "${product.name}" contains itself; export it again`);
      entered.add(product);
      for (const body of product.bodies) bodies.add(body);
      stack.push({ product, isLeaving: true });
      for (const child of product.children.toReversed()) stack.push({ product: child.product, isLeaving: false });
    }
    await context.pace();
  }
  const { nodes, depth } = sizeOfAll(roots);
  context.limit("nodes", nodes);
  context.limit("depth", depth);
  return { nodes, bodies: [...bodies] };
}
