import { Geometry } from "../../geometry/geometry";
import { Texture } from "../../materials/texture";
import { Mesh } from "../../objects/mesh";
import type { Model } from "../../objects/model";
import { decodeImage } from "../images";
import type { LoadContext } from "../load-context";
import { partIds } from "../parts/part-ids";
import { POINT_SIZE, UNPAINTED, WHITE, checkAngle, paint } from "../parts/surfaces";
import { linesOf } from "./edges";
import { surfacesOf } from "./faces";
import { parsePly } from "./parse-ply";
import type { PLYOptions } from "./ply-model";
import type { Table } from "./tables";
import { type PlyArrays, Vertices } from "./vertices";

/** What becomes a mesh, and the path of its image. */
interface Part {
  arrays: PlyArrays;
  image?: string;
}

export async function readPly(model: Model, context: LoadContext, options: PLYOptions): Promise<void> {
  const { edgeThreshold, pointSize = POINT_SIZE } = options;
  checkAngle("edgeThreshold", edgeThreshold);
  if (!(pointSize > 0)) throw new Error(`pointSize must be a number of pixels above 0, not ${pointSize}`);
  const parts = await readParts(context);
  context.limit("nodes", parts.length);
  context.limit("depth", 1);

  const idOf = partIds(model);
  for (const [index, { arrays, image }] of parts.entries()) {
    const texture = image && arrays.uv ? await readTexture(model, context, image) : null;
    const material = paint(model, texture || arrays.colors ? WHITE : UNPAINTED, 0.7, options);
    material.pointSize = pointSize;
    material.baseColorMap = texture;
    if (arrays.colors && hasAlpha(arrays.colors)) material.alphaMode = "blend";
    const geometry = new Geometry(model, { ...arrays, edgeThreshold });
    new Mesh(model, { id: idOf(index), parent: model, geometry, material });
    context.progress(parts.length + index + 1, parts.length * 2);
    await context.pace();
  }
}

async function readParts(context: LoadContext): Promise<Part[]> {
  const { tables, textures } = await parsePly(context);
  const named = (name: string): Table | undefined => tables.find(({ element }) => element.name === name);
  const vertices = await Vertices.of(context, named("vertex"));
  const parts: Part[] = [];
  for (const table of [named("face"), named("tristrips")]) {
    const surfaces = table ? await surfacesOf(context, vertices, table) : [];
    for (const { arrays, texture } of surfaces) parts.push({ arrays, image: textures[texture] });
  }
  const edges = named("edge");
  const lines = edges && (await linesOf(context, vertices, edges));
  if (lines) parts.push({ arrays: lines });
  return parts.length > 0 ? parts : [{ arrays: await vertices.toPoints() }];
}

async function readTexture(model: Model, context: LoadContext, path: string): Promise<Texture | null> {
  const file = await context.readOptional(path, "texture");
  const image = file && (await decodeImage(context, file.bytes, `texture "${path}"`));
  context.signal.throwIfAborted();
  return image && new Texture(model, { image: image.length > 1 ? image : image[0], encoding: "sRGB", flipY: true });
}

function hasAlpha(colors: Float32Array): boolean {
  for (let at = 3; at < colors.length; at += 4) if (colors[at] < 1) return true;
  return false;
}
