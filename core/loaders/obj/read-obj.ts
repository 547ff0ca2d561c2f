import { Geometry } from "../../geometry/geometry";
import { Group } from "../../objects/group";
import { Mesh } from "../../objects/mesh";
import type { Model } from "../../objects/model";
import type { SceneObject } from "../../objects/scene-object";
import type { LoadContext } from "../load-context";
import { partIds } from "../parts/part-ids";
import { checkAngle } from "../parts/surfaces";
import { Faces } from "./faces";
import { readLibraries } from "./libraries";
import { Materials } from "./materials";
import type { ObjFile, ObjGroup, ObjObject, Part } from "./obj-file";
import type { OBJOptions } from "./obj-model";
import { parseObj } from "./parse-obj";
import { arraysOf } from "./part-arrays";

/** Whether an object needs no Group of its own. */
function isBare({ name, groups }: ObjObject): boolean {
  return name === null || (groups.size === 1 && (groups.has(null) || groups.has(name)));
}

function checkTree(context: LoadContext, file: ObjFile): void {
  let nodes = 0;
  for (const object of file.objects) {
    const around = isBare(object) ? 0 : 1;
    nodes += around;
    for (const { parts } of object.groups.values()) {
      const holder = parts.size > 1 ? 1 : 0;
      nodes += holder + parts.size;
      context.limit("depth", around + holder + 1);
    }
  }
  context.limit("nodes", nodes);
}

/**
 * A group becomes a Mesh, or a Group of them when it has several materials or kinds of element. An object becomes a
 * Group around its groups, unless it is no more than one of them.
 */
export async function readObj(model: Model, context: LoadContext, options: OBJOptions): Promise<void> {
  const { edgeThreshold, backfaces = true } = options;
  checkAngle("edgeThreshold", edgeThreshold);
  const file = await parseObj(context);
  checkTree(context, file);
  const faces = await Faces.of(context, file);
  const idOf = partIds(model);
  const library = await readLibraries(context, file.libraries, options.mtl);
  const materials = new Materials(model, context, library, idOf, backfaces);
  const total = file.smoothing.length;
  let done = 0;

  const addMesh = async (part: Part, key: string, name: string, parent: SceneObject): Promise<void> => {
    const arrays = await arraysOf(context, file, faces, part);
    context.progress(total + (done += part.elements.length), total * 2 + 1);
    // The application may destroy a part as soon as it shows.
    if (parent.destroyed) return;
    const geometry = new Geometry(model, { ...arrays, edgeThreshold });
    const material = materials.get(part.material, Boolean(arrays.colors));
    new Mesh(model, { id: idOf(key), name: name || undefined, parent, geometry, material });
  };
  const addGroup = async (group: ObjGroup, name: string, parent: SceneObject): Promise<void> => {
    const parts = [...group.parts.values()];
    if (parts.length === 1) return addMesh(parts[0], name, name, parent);
    if (parent.destroyed) return;
    const holder = new Group(model, { id: idOf(name), name: name || undefined, parent });
    for (const [index, part] of parts.entries()) await addMesh(part, `${name}.${index}`, part.material || name, holder);
  };

  for (const object of file.objects) {
    const { name, groups } = object;
    const parent =
      name === null || isBare(object)
        ? model
        : new Group(model, { id: idOf(name), name: name || undefined, parent: model });
    for (const group of groups.values()) await addGroup(group, group.name ?? name ?? "", parent);
  }
  await materials.maps.finish();
}
