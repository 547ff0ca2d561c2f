import {
  IFCPRODUCT,
  IFCPROJECT,
  IFCRELAGGREGATES,
  IFCRELCONTAINEDINSPATIALSTRUCTURE,
  IFCRELNESTS,
  IFCRELPROJECTSELEMENT,
  IFCRELVOIDSELEMENT,
  IFCSPATIALELEMENT,
  IFCSPATIALSTRUCTUREELEMENT,
} from "web-ifc";
import type { Product } from "../types";
import { textOf } from "./attributes";
import type { IfcFile } from "./ifc-file";

/** Classes that say only how an element was modelled, and that IFC 4x3 has dropped or deprecated. */
function entityTypeOf(ifcClass: string): string {
  return ifcClass === "IfcOpeningStandardCase"
    ? "IfcOpeningElement"
    : ifcClass.replace(/(Standard|Elemented)Case$/, "");
}

/** The lines of the project, and of its sites, buildings, storeys and spaces. */
export function placesIn(file: IfcFile): Set<number> {
  return new Set([IFCPROJECT, IFCSPATIALSTRUCTUREELEMENT, IFCSPATIALELEMENT].flatMap((type) => file.linesOf(type)));
}

function readProducts(file: IfcFile): Map<number, Product> {
  const products = new Map<number, Product>();
  const places = placesIn(file);
  for (const line of [...file.linesOf(IFCPROJECT), ...file.linesOf(IFCPRODUCT)]) {
    const entity = file.entity(line);
    if (!entity) continue;
    const entityType = entityTypeOf(file.classOf(entity));
    const name = textOf(entity.Name) || textOf(entity.LongName) || entityType;
    const guid = textOf(entity.GlobalId);
    products.set(line, { line, parent: 0, entityType, guid, name, isGroup: places.has(line), pieces: [] });
  }
  return products;
}

/**
 * Switches pass down the tree, and spaces and openings are switched apart from what is built. So what a space
 * contains hangs beside it, and so does an opening beside the element that it cuts.
 */
function findParents(file: IfcFile, products: Map<number, Product>): void {
  const relationships = [
    file.relate(IFCRELAGGREGATES, "RelatedObjects", "RelatingObject"),
    file.relate(IFCRELCONTAINEDINSPATIALSTRUCTURE, "RelatedElements", "RelatingStructure"),
    file.relate(IFCRELNESTS, "RelatedObjects", "RelatingObject"),
    file.relate(IFCRELPROJECTSELEMENT, "RelatedFeatureElement", "RelatingElement"),
  ];
  const hosts = file.relate(IFCRELVOIDSELEMENT, "RelatedOpeningElement", "RelatingBuildingElement");
  const [project = 0] = file.linesOf(IFCPROJECT).filter((line) => products.has(line));
  const isKnown = (line: number): boolean => products.has(line);
  const lost = [...relationships[1].keys()].filter((line) => !isKnown(line));
  if (lost.length > 0) {
    file.warnings.add(
      `elements that are missing or of no class in ${file.schema} are left out: ${lost.length}, such as #${lost[0]}`,
    );
  }
  for (const product of products.values()) {
    if (product.entityType === "IfcProject") continue;
    product.parent = relationships.flatMap((parents) => parents.get(product.line) ?? []).find(isKnown) ?? project;
  }
  for (const product of products.values()) {
    const host = hosts.get(product.line)?.find(isKnown);
    if (host) product.parent = (products.get(host) as Product).parent;
  }
  // For each space, the nearest place above it that is none.
  const outside = new Map<number, number>();
  for (const product of inTreeOrder(products).products) {
    const above = outside.get(product.parent) ?? product.parent;
    if (product.entityType === "IfcSpace") outside.set(product.line, above);
    else product.parent = above;
  }
}

/** Depth first, without recursion. */
function inTreeOrder(all: Map<number, Product>): { products: Product[]; depth: number } {
  const children = new Map<number, Product[]>();
  for (const product of all.values()) {
    if (!children.get(product.parent)?.push(product)) children.set(product.parent, [product]);
  }
  const products: Product[] = [];
  const depths = new Map([[0, 0]]);
  let depth = 0;
  for (const waiting = children.get(0)?.toReversed() ?? []; waiting.length > 0;) {
    const product = waiting.pop() as Product;
    const level = (depths.get(product.parent) as number) + 1;
    products.push(product);
    depths.set(product.line, level);
    depth = Math.max(depth, level);
    for (const child of children.get(product.line)?.toReversed() ?? []) waiting.push(child);
  }
  if (products.length === all.size) return { products, depth };

  let product = [...all.values()].find(({ line }) => !depths.has(line)) as Product;
  for (const seen = new Set(); !seen.has(product); product = all.get(product.parent) as Product) seen.add(product);
  throw new Error(`${product.entityType} #${product.line} is part of itself: the spatial tree has a cycle`);
}

/** The project and all its products, parents first, as yet without their pieces. */
export function readTree(file: IfcFile): { products: Product[]; depth: number } {
  const products = readProducts(file);
  if (products.size === 0) throw new Error("it holds no project and no products");
  findParents(file, products);
  for (const { parent } of products.values()) if (parent) (products.get(parent) as Product).isGroup = true;
  return inTreeOrder(products);
}
