import type { Group } from "../../objects/group";
import type { LoadContext } from "../load-context";
import { Accessors } from "./accessors";
import type { Asset } from "./asset";
import { addAttachments } from "./attachments";
import { readBufferViews } from "./buffers";
import { openContainer } from "./container";
import { Geometries } from "./geometries";
import { type GLTFContents, GLTFModel, type GLTFOptions } from "./gltf-model";
import { Materials } from "./materials";
import { readMotion } from "./motion/read-motion";
import { measureTrees, rootsOf } from "./node-graph";
import { NodeBuilder } from "./nodes";
import type { Gltf } from "./schema";
import { Textures } from "./textures";
import { prepareVariants } from "./variants";

/** Fetches the decoder only for a file that needs it. */
async function importDraco({ meshes }: Gltf): Promise<typeof import("./draco") | undefined> {
  const isCompressed = meshes.some((mesh) => mesh.primitives.some((p) => p.extensions?.KHR_draco_mesh_compression));
  return isCompressed ? import("./draco") : undefined;
}

/** Builds a .gltf or .glb into a model. */
export async function readGltf(model: Group, context: LoadContext, options: GLTFOptions): Promise<void> {
  const { json, binary } = await openContainer(context);
  const roots = rootsOf(json, options.sceneIndex);
  const total = await measureTrees(json, roots, context);
  const [views, draco] = await context.wait(
    Promise.all([readBufferViews(json, binary, context, options), importDraco(json)]),
  );
  const asset: Asset = { json, views, accessors: new Accessors(json, views, context), context, model, options };

  const textures = new Textures(asset);
  const materials = new Materials(asset, textures);
  const geometries = new Geometries(asset);
  const unpack = draco?.unpackInto(geometries.unpacked, asset);
  const builder = new NodeBuilder(asset, geometries, materials, unpack);
  await builder.build(roots, total);
  if (total === 0) context.warn("its scene has no nodes, so there is nothing to show");

  const contents: GLTFContents = {
    scenes: json.scenes.map((scene) => scene.name ?? ""),
    variants: json.extensions?.KHR_materials_variants?.variants?.map((variant) => variant.name ?? "") ?? [],
    showVariant: prepareVariants(builder.variable, materials),
    cameras: addAttachments(asset, builder),
    animations: [],
  };
  if (json.animations.length > 0 || builder.deformables.length > 0) {
    contents.animations = await readMotion(asset, builder);
  }
  await textures.finish();
  await context.pace();
  if (model instanceof GLTFModel) model._adopt(contents, options.variant);
}
