import wasmUrl from "asset:web-ifc/web-ifc.wasm";
import { Geometry } from "../../geometry/geometry";
import { mulMat4 } from "../../math/matrix";
import { Group } from "../../objects/group";
import { Mesh, type MeshConfig } from "../../objects/mesh";
import type { Model } from "../../objects/model";
import type { SceneObject } from "../../objects/scene-object";
import type { LoadContext } from "../load-context";
import { partIds } from "../parts/part-ids";
import { type Srgba, UNPAINTED, checkAngle, paints, toLinear } from "../parts/surfaces";
import { readTextBlocks } from "../text-blocks";
import { IFCModel, type IFCOptions } from "./ifc-model";
import { IfcSession } from "./session";
import { joinMap } from "./shared-map";
import type { Batch, Piece, Product, Summary } from "./types";

const PLACES = ["IfcSpace", "IfcSpatialZone", "IfcExternalSpatialElement"];
const VOIDS = ["IfcOpeningElement", "IfcVoidingFeature", "IfcVirtualElement"];

const AIR: Srgba = [0.45, 0.7, 0.9, 0.25];
const GLASS: Srgba = [0.55, 0.72, 0.8, 0.4];

/** For pieces that the file gives no colour. */
const COLORS = new Map<string, Srgba>([
  ["IfcWindow", GLASS],
  ["IfcDoor", [0.62, 0.47, 0.33, 1]],
  ["IfcRoof", [0.6, 0.35, 0.3, 1]],
  ["IfcSite", [0.5, 0.6, 0.42, 1]],
  ["IfcWall", [0.85, 0.84, 0.8, 1]],
]);

/** Above the angle between the sides of a round column. */
const EDGE_THRESHOLD = 20;

/** A space or an opening stays see-through, whatever its colour: showing a whole storey shows those in it too. */
function colorOf({ entityType }: Product, { color }: Piece): Srgba {
  const isAir = PLACES.includes(entityType) || VOIDS.includes(entityType);
  if (isAir) return color && color[3] < 1 ? color : AIR;
  return color ?? COLORS.get(entityType) ?? UNPAINTED;
}

/** Turns the worker's batches into objects. A product that is one piece and no more becomes a Mesh. */
class Builder {
  private readonly geometries: Geometry[] = [];
  private readonly groups = new Map<number, SceneObject>();
  private readonly idOf: ReturnType<typeof partIds>;
  private readonly paint: ReturnType<typeof paints>;
  private readonly hiddenTypes: Set<string>;
  private nodeCount = 0;

  constructor(
    private readonly model: Model,
    private readonly context: LoadContext,
    private readonly options: IFCOptions,
    private readonly session: IfcSession,
    /** Moves the whole model to line up with another. */
    private readonly alignment: Float64Array | null,
  ) {
    this.idOf = partIds(model);
    this.paint = paints(model, 0.8, options);
    this.hiddenTypes = new Set(options.hiddenTypes ?? [...PLACES, ...VOIDS]);
    this.groups.set(0, model);
  }

  get isEmpty(): boolean {
    return this.geometries.length === 0;
  }

  async add({ shapes, products }: Batch): Promise<void> {
    const { context, model } = this;
    const { edgeThreshold = EDGE_THRESHOLD } = this.options;
    for (const shape of shapes) {
      const { positions, indices } = shape;
      const colors = shape.colors?.map((channel, i) => (i % 4 === 3 ? channel : toLinear(channel)));
      context.reserve(positions.byteLength + indices.byteLength + (colors?.byteLength ?? 0), "its geometry");
      this.geometries.push(new Geometry(model, { positions, indices, colors, edgeThreshold }));
      await context.pace();
    }
    for (const product of products) await this.addProduct(product);
  }

  private async addProduct(product: Product): Promise<void> {
    const { line, entityType, guid, name, pieces } = product;
    const isMesh = pieces.length === 1 && !product.isGroup;
    this.context.limit("nodes", (this.nodeCount += pieces.length + (isMesh ? 0 : 1)));
    await this.context.pace();
    const parent = this.groups.get(product.parent);
    // The application may destroy a part as soon as it shows.
    if (!parent || parent.destroyed) return;
    const key = guid || String(line);
    const cfg: MeshConfig = { entityType, guid, name, parent };
    if (this.hiddenTypes.has(entityType)) cfg.visible = false;
    // Openings stick out of what they cut, and must not widen the model's boundary.
    if (VOIDS.includes(entityType)) cfg.collidable = false;
    const object = isMesh
      ? this.addMesh(product, pieces[0], key, cfg)
      : new Group(this.model, { id: this.idOf(key), ...cfg });
    this.session.lines.set(object, line);
    if (isMesh) return;
    this.groups.set(line, object);
    for (const [index, piece] of pieces.entries()) {
      if (!object.destroyed) this.addMesh(product, piece, `${key}.${index}`, { name, parent: object });
      await this.context.pace();
    }
  }

  private addMesh(product: Product, piece: Piece, key: string, cfg: MeshConfig): Mesh {
    const material = this.paint(colorOf(product, piece));
    return new Mesh(this.model, {
      id: this.idOf(key),
      ...cfg,
      geometry: this.geometries[piece.shape],
      material,
      matrix: this.alignment ? mulMat4(this.alignment, piece.matrix, new Float64Array(16)) : piece.matrix,
    });
  }
}

async function open(session: IfcSession, context: LoadContext): Promise<Summary> {
  for (const block of await readTextBlocks(context)) await context.wait(session.call("append", block));
  return context.wait(session.call("open", wasmUrl));
}

export async function readIfc(model: Model, context: LoadContext, options: IFCOptions): Promise<void> {
  checkAngle("edgeThreshold", options.edgeThreshold);
  const session = new IfcSession(model);
  const opened = open(session, context);
  const georeference = opened.then((summary) => (options.mapConversion === false ? null : summary.georeference));
  const aligned = joinMap(session, georeference, (message) => context.warn(message));
  const { schema, productCount, depth } = await opened;
  context.limit("nodes", productCount);
  context.limit("depth", depth);
  session.schema = schema;
  session.georeference = await georeference;
  if (model instanceof IFCModel) model._session = session;

  session.alignment = await context.wait(aligned);
  const builder = new Builder(model, context, options, session, session.alignment);
  let batch: Batch = { products: [], shapes: [], done: 0 };
  while (batch.done < productCount) {
    // The worker makes the next batch while the page builds this one.
    [batch] = await context.wait(Promise.all([session.call("next"), builder.add(batch)]));
    context.progress(batch.done, productCount + 1);
  }
  await builder.add(batch);

  for (const warning of await context.wait(session.call("warnings"))) context.warn(warning);
  if (builder.isEmpty) context.warn("none of its objects has a shape");
  // Nothing can ask a plain Model for properties.
  if (!(model instanceof IFCModel)) session.close();
}
