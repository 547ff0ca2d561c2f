import type { Mesh } from "../../objects/mesh";
import type { Look, Materials } from "./materials";
import type { PrimitiveInfo } from "./schema";

/** Makes the materials of every variant, and gives the function that shows one by its index, or none by -1. */
export function prepareVariants(meshes: Map<Mesh, PrimitiveInfo>, materials: Materials): (variant: number) => void {
  const choices = Array.from(meshes, ([mesh, primitive]) => {
    const looks = new Map<number, Look>();
    for (const mapping of primitive.extensions?.KHR_materials_variants?.mappings ?? []) {
      for (const variant of mapping.variants) looks.set(variant, materials.lookOf(primitive, mapping.material));
    }
    return { mesh, looks, usual: materials.lookOf(primitive) };
  });
  return switchAmong(choices);
}

/** Apart, so that the function does not keep the whole file in memory by way of `materials`. */
function switchAmong(choices: { mesh: Mesh; looks: Map<number, Look>; usual: Look }[]): (variant: number) => void {
  return (variant) => {
    for (const { mesh, looks, usual } of choices) Object.assign(mesh, looks.get(variant) ?? usual);
  };
}
