import type { Model } from "../../scene/model";
import type { LoadContext } from "../load-context";
import { Accessors } from "./accessors";
import type { Asset } from "./asset";
import { readBufferViews } from "./buffers";
import type { GLTFCamera } from "./cameras";
import { openContainer } from "./container";
import { Geometries } from "./geometries";
import { type GLTFContents, GLTFModel, type GLTFOptions } from "./gltf-model";
import { Materials } from "./materials";
import { measureTrees, rootsOf } from "./node-graph";
import { NodeBuilder } from "./nodes";

/** Builds a .gltf or .glb into a model. What few files need is imported when one does. */
export async function readGltf(model: Model, context: LoadContext, options: GLTFOptions): Promise<void> {
  const { json, binary } = await openContainer(context);
  const roots = rootsOf(json, options.sceneIndex);
  const total = await measureTrees(json, roots, context);
  const views = await readBufferViews(json, binary, context, options);
  const asset: Asset = { json, views, accessors: new Accessors(json, views, context), context, model, options };

  const textures =
    json.textures.length > 0 ? new (await context.wait(import("./textures"))).Textures(asset) : undefined;
  const materials = new Materials(asset, textures);
  const geometries = new Geometries(asset);
  const hasDraco = json.meshes.some((mesh) => mesh.primitives.some((p) => p.extensions?.KHR_draco_mesh_compression));
  const draco = hasDraco ? await context.wait(import("./draco")) : undefined;
  const builder = new NodeBuilder(asset, geometries, materials, draco?.unpackInto(geometries.unpacked, asset));
  await builder.build(roots, total);
  if (total === 0) context.warn("its scene has no nodes, so there is nothing to show");

  const variants = builder.variable.size > 0 ? await context.wait(import("./variants")) : undefined;
  const contents: GLTFContents = {
    scenes: json.scenes.map((scene) => scene.name ?? ""),
    variants: json.extensions?.KHR_materials_variants?.variants?.map((variant) => variant.name ?? "") ?? [],
    showVariant: variants?.prepareVariants(builder.variable, materials),
    cameras: await addAttachments(asset, builder),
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

/** Adds the lights that nodes carry, and returns their cameras. */
async function addAttachments(asset: Asset, { placed }: NodeBuilder): Promise<GLTFCamera[]> {
  const { json, context, model, options } = asset;
  const lit = json.extensions?.KHR_lights_punctual && !options.ignoreLights;
  const lights = lit ? await context.wait(import("./lights")) : undefined;
  const viewpoints = json.cameras.length > 0 ? await context.wait(import("./cameras")) : undefined;
  const cameras: GLTFCamera[] = [];
  placed.objects.forEach((object, i) => {
    const { camera, extensions } = json.nodes[placed.nodes[i]];
    if (viewpoints && camera !== undefined)
      cameras.push(new viewpoints.GLTFCamera(model, object, json.cameras[camera]));
    if (extensions?.KHR_lights_punctual) lights?.addLight(asset, extensions.KHR_lights_punctual.light, object);
    if (extensions?.KHR_materials_common && !options.ignoreLights) {
      context.warn("the lights of KHR_materials_common are not used");
    }
  });
  return cameras;
}
