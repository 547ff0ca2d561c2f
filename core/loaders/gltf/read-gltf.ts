import type { Model } from "../../objects/model";
import type { LoadContext } from "../load-context";
import { Accessors } from "./accessors";
import type { Asset } from "./asset";
import { readBufferViews } from "./buffers";
import { openContainer } from "./container";
import { Geometries } from "./geometries";
import { type GLTFContents, GLTFModel, type GLTFOptions } from "./gltf-model";
import { Materials } from "./materials";
import { measureTrees, rootsOf } from "./node-graph";
import { NodeBuilder } from "./nodes";
import type { Gltf } from "./schema";

/** Fetches the code that only some files need, all at once. */
function importExtras({ nodes, meshes, materials, textures, cameras }: Gltf, options: GLTFOptions) {
  const when = <T>(isNeeded: unknown, load: () => Promise<T>): Promise<T> | undefined =>
    isNeeded ? load() : undefined;
  const extended = nodes.filter((node) => node.extensions);
  const hasDraco = meshes.some((mesh) => mesh.primitives.some((p) => p.extensions?.KHR_draco_mesh_compression));
  const hasInstances = extended.some(({ extensions }) => extensions?.EXT_mesh_gpu_instancing);
  const hasLights = extended.some(
    ({ extensions }) => extensions?.KHR_lights_punctual ?? extensions?.KHR_materials_common,
  );
  const hasOtherMaterials = options.lambertMaterials || materials.some((material) => material.extensions);
  return Promise.all([
    when(textures.length, () => import("./textures")),
    when(hasOtherMaterials, () => import("./material-extensions")),
    when(hasDraco, () => import("./draco")),
    when(hasInstances, () => import("./instances")),
    when(hasLights || cameras.length, () => import("./attachments")),
  ]);
}

/** Builds a .gltf or .glb into a model. */
export async function readGltf(model: Model, context: LoadContext, options: GLTFOptions): Promise<void> {
  const { json, binary } = await openContainer(context);
  const roots = rootsOf(json, options.sceneIndex);
  const total = await measureTrees(json, roots, context);
  const [views, [texturing, extended, draco, instancing, attachments]] = await context.wait(
    Promise.all([readBufferViews(json, binary, context, options), importExtras(json, options)]),
  );
  const asset: Asset = { json, views, accessors: new Accessors(json, views, context), context, model, options };

  const textures = texturing && new texturing.Textures(asset);
  const materials = new (extended?.ExtendedMaterials ?? Materials)(asset, textures);
  const geometries = new Geometries(asset);
  const unpack = draco?.unpackInto(geometries.unpacked, asset);
  const builder = new NodeBuilder(asset, geometries, materials, unpack, instancing?.instancesOf);
  await builder.build(roots, total);
  if (total === 0) context.warn("its scene has no nodes, so there is nothing to show");

  const variants = builder.variable.size > 0 ? await context.wait(import("./variants")) : undefined;
  const contents: GLTFContents = {
    scenes: json.scenes.map((scene) => scene.name ?? ""),
    variants: json.extensions?.KHR_materials_variants?.variants?.map((variant) => variant.name ?? "") ?? [],
    showVariant: variants?.prepareVariants(builder.variable, materials),
    cameras: attachments?.addAttachments(asset, builder) ?? [],
    animations: [],
  };
  if (json.animations.length > 0 || builder.deformables.length > 0) {
    const { readMotion } = await context.wait(import("./motion/read-motion"));
    contents.animations = await readMotion(asset, builder);
  }
  await textures?.finish();
  await context.pace();
  if (model instanceof GLTFModel) model._adopt(contents, options.variant);
}
