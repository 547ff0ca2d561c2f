/** Working out what a build comes to, before any of it is made: a few objects that nest can stand for billions. */
import type { LoadContext } from "../load-context";
import { latticePiece } from "./beams";
import type { Package } from "./package";
import type { ModelPart, ObjectData, Placement } from "./parse-model";
import { type Piece, piecesOf } from "./pieces";

/** An object of the file. It is a Mesh if it is one piece and no more, and otherwise a Group. */
export interface Assembly {
  object: ObjectData;
  pieces: Piece[];
  children: Placed[];
  /** Of the scene objects that it makes, counting itself. Zero while its children are being worked out. */
  nodes: number;
  depth: number;
}

export interface Placed {
  placement: Placement;
  assembly: Assembly;
}

export function isOneMesh({ pieces, children }: Assembly): boolean {
  return pieces.length === 1 && children.length === 0;
}

/** The items of a build, within the limits. It keeps its own stack, since objects may nest deeper than calls can. */
export async function resolveBuild(context: LoadContext, parts: Package, root: ModelPart): Promise<Placed[]> {
  const known = new Map<ObjectData, Assembly>();
  const items: Placed[] = [];
  const open: Assembly[] = [];
  while (open.length > 0 || items.length < root.build.length) {
    await context.pace();
    const parent = open.at(-1);
    const siblings = parent?.children ?? items;
    const placement = (parent?.object.components ?? root.build)[siblings.length];
    if (parent && !placement) {
      count(context, parent);
      open.pop();
      continue;
    }
    const object = await parts.objectOf(placement, parent?.object.part ?? root);
    let assembly = known.get(object);
    if (assembly?.nodes === 0) throw new Error(`object ${object.id} of ${object.part.path} contains itself`);
    if (!assembly) {
      assembly = { object, pieces: await shapeOf(context, object), children: [], nodes: 0, depth: 0 };
      known.set(object, assembly);
      context.limit("depth", open.push(assembly));
    }
    siblings.push({ placement, assembly });
  }
  context.limit("nodes", countNodes(items));
  return items;
}

export function countNodes(placed: Placed[]): number {
  return placed.reduce((sum, { assembly }) => sum + assembly.nodes, 0);
}

function count(context: LoadContext, assembly: Assembly): void {
  const { pieces, children } = assembly;
  const meshes = isOneMesh(assembly) ? 0 : pieces.length;
  assembly.nodes = 1 + meshes + countNodes(children);
  assembly.depth = 1 + children.reduce((most, child) => Math.max(most, child.assembly.depth), Math.sign(meshes));
  context.limit("nodes", assembly.nodes);
  context.limit("depth", assembly.depth);
}

async function shapeOf(context: LoadContext, object: ObjectData): Promise<Piece[]> {
  const { mesh } = object;
  if (!mesh) return [];
  const pieces = await piecesOf(context, object, mesh);
  if (mesh.lattice?.beams.length) pieces.push(await latticePiece(context, object, mesh, mesh.lattice));
  // The pieces have all that is needed of it.
  object.mesh = undefined;
  return pieces;
}
