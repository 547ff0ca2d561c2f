import type { OcctMesh, OcctNode } from "occt-import-js";
import type { Srgba } from "../../parts/surfaces";
import { type Fineness, type IgesNode, type IgesTree, SUBFIGURE_TAG, type Tessellation } from "../types";
import { type Face, facesOf, isSound, joinFaces, toSrgb } from "./faces";
import { decode } from "./occt";
import { isWatertight, sew } from "./sew";

/** The decoder names what has no name after its kind, or its place in the decoder's own document. */
const MADE_UP_NAME = /^(SOLID|SHELL|FACE|COMPOUND|=>.*|Open CASCADE.*)$/;

const nameOf = (name: string): string => (MADE_UP_NAME.test(name) ? "" : name.trim());

function colorOf(linear: number[] | null | undefined): Srgba | null {
  const [r, g, b] = linear?.map((channel) => Math.round(toSrgb(channel) * 1e4) / 1e4) ?? [];
  return linear ? [r, g, b, 1] : null;
}

/** The decoder gives a solid as one mesh. Loose faces come as one mesh too, or as a node each. */
function convert(node: OcctNode, meshes: OcctMesh[], lose: (count: number) => void): IgesNode {
  const bodies: Tessellation[] = [];
  const loose: Face[][] = [];
  const soundFaces = (mesh: OcctMesh, name: string): Face[] => {
    const faces = facesOf(mesh, (color) => ({ name, color: colorOf(color ?? mesh.color) }));
    const sound = faces.filter(isSound);
    lose(faces.length - sound.length);
    return sound;
  };
  for (const mesh of node.meshes.map((index) => meshes[index])) {
    const faces = soundFaces(mesh, "");
    if (isWatertight(faces)) bodies.push(joinFaces(faces));
    else loose.push(faces);
  }
  const children: IgesNode[] = [];
  for (const child of node.children) {
    const mesh = child.meshes.length === 1 ? meshes[child.meshes[0]] : undefined;
    const isFace = mesh?.brep_faces.length === 1 && !child.name.startsWith(SUBFIGURE_TAG);
    if (isFace) loose.push(soundFaces(mesh, nameOf(child.name)));
    else children.push(convert(child, meshes, lose));
  }
  for (const shell of sew(loose.flat())) bodies.push(joinFaces(shell));
  return { name: nameOf(node.name), bodies, children };
}

export async function meshIges(bytes: Uint8Array, fineness: Fineness, wasmUrl: string): Promise<IgesTree> {
  const { root, meshes } = await decode("iges", bytes, fineness, wasmUrl);
  let unmeshedFaces = 0;
  return { root: convert(root, meshes, (count) => (unmeshedFaces += count)), unmeshedFaces };
}
