import { Group } from "../../objects/group";
import { Mesh, type MeshConfig } from "../../objects/mesh";
import type { SceneObject } from "../../objects/scene-object";
import type { Asset } from "./asset";
import type { Geometries } from "./geometries";
import type { NodeActions } from "./gltf-model";
import { instancesOf } from "./instances";
import type { Materials } from "./materials";
import { instanceCount, quaternionOf } from "./node-graph";
import type { NodeInfo, PrimitiveInfo } from "./schema";
import type { Vertices } from "./vertices";

/** A mesh with a Geometry of its own, which a skin or morph targets reshape. */
export interface Deformable {
  node: number;
  mesh: Mesh;
  vertices: Vertices;
}

/** For a compressed primitive, gives a promise that its arrays are in `Geometries.unpacked`. */
export type Unpack = (primitive: PrimitiveInfo) => Promise<void> | undefined;

const hasPositions = ({ attributes }: PrimitiveInfo): boolean => attributes.POSITION !== undefined;

/**
 * Builds a file's nodes as objects. A node that is one primitive and no more becomes a Mesh. Any other becomes a Group,
 * with a Mesh for each primitive and instance.
 */
export class NodeBuilder {
  /** With the index of the node that each object stands for. A node with several parents has several. */
  readonly placed = { objects: [] as SceneObject[], nodes: [] as number[] };
  readonly deformables: Deformable[] = [];
  /** The meshes that KHR_materials_variants has other materials for. */
  readonly variable = new Map<Mesh, PrimitiveInfo>();

  constructor(
    private readonly asset: Asset,
    private readonly geometries: Geometries,
    private readonly materials: Materials,
    private readonly unpack: Unpack | undefined,
  ) {}

  /** Depth first, in the file's order. `total` is how many nodes lie in the trees of `roots`. */
  async build(roots: number[], total: number): Promise<void> {
    const { json, context, model, options } = this.asset;
    const waiting = roots.toReversed();
    const parents: SceneObject[] = roots.map(() => model);
    for (let done = 0; waiting.length > 0; done++) {
      const index = waiting.pop() as number;
      const parent = parents.pop() as SceneObject;
      const node = json.nodes[index];
      const actions: NodeActions = {};
      const isWanted = !options.handleNode || options.handleNode(node, actions);
      const primitives = isWanted ? this.primitivesOf(node) : [];
      if (this.unpack) for (const primitive of primitives) await this.unpack(primitive);
      context.progress(done, total);
      const pause = context.pace();
      if (pause) await pause;
      // The application may destroy a part as soon as it shows.
      if (!isWanted || parent.destroyed) continue;

      const cfg = Object.assign(this.configOf(node, parent), actions.createObject);
      const { children = [] } = node;
      const copies = instanceCount(json, node);
      let object: SceneObject;
      if (primitives.length === 1 && children.length === 0 && copies === undefined) {
        object = this.addMesh(index, primitives[0], cfg);
      } else {
        object = new Group(model, cfg);
        if (primitives.length > 0) await this.addParts(index, primitives, object, actions.createObject);
      }
      this.placed.objects.push(object);
      this.placed.nodes.push(index);
      for (let i = children.length - 1; i >= 0; i--) {
        waiting.push(children[i]);
        parents.push(object);
      }
    }
  }

  private primitivesOf({ mesh }: NodeInfo): PrimitiveInfo[] {
    const all = mesh === undefined ? [] : this.asset.json.meshes[mesh].primitives;
    if (all.every(hasPositions)) return all;
    this.asset.context.warn("primitives that have no POSITION are left out");
    return all.filter(hasPositions);
  }

  private configOf(node: NodeInfo, parent: SceneObject): MeshConfig {
    const mesh = node.mesh === undefined ? undefined : this.asset.json.meshes[node.mesh];
    return {
      parent,
      name: node.name ?? mesh?.name,
      meta: node.extras ?? mesh?.extras,
      matrix: node.matrix,
      position: node.translation,
      quaternion: quaternionOf(node.rotation),
      scale: node.scale,
      // Filled in later. With them here, the configs of all nodes have one shape, which engines read fastest.
      geometry: undefined,
      material: undefined,
    };
  }

  private async addParts(index: number, primitives: PrimitiveInfo[], group: SceneObject, given?: MeshConfig) {
    const { json, context } = this.asset;
    // What places and classes the node stays with its group, and the meshes inherit its switches.
    const { id, guid, entityType, matrix, position, rotation, quaternion, scale, transform, ...passed } = given ?? {};
    const shared = { name: group.name ?? undefined, ...passed, parent: group };
    let count = 0;
    const parts = instancesOf(this.asset, this.materials, json.nodes[index], primitives);
    for (const [primitive, own] of parts) {
      if (group.destroyed) return;
      this.addMesh(index, primitive, { ...own, ...shared, id: id === undefined ? id : `${id}.${count++}` });
      const pause = context.pace();
      if (pause) await pause;
    }
  }

  /** Completes `cfg`, where the application has not. */
  private addMesh(node: number, primitive: PrimitiveInfo, cfg: MeshConfig): Mesh {
    const { json, model } = this.asset;
    const { attributes, targets } = primitive;
    const isSkinned = json.nodes[node].skin !== undefined && attributes.JOINTS_0 !== undefined;
    const vertices = !cfg.geometry && (isSkinned || targets?.length) ? this.geometries.verticesOf(primitive) : null;
    cfg.geometry ??= vertices ? this.geometries.make(vertices) : this.geometries.shared(primitive);
    if (!cfg.material) {
      const look = this.materials.lookOf(primitive);
      cfg.material = look.material;
      if (look.colorize) Object.assign(cfg, { ...look, ...cfg });
    }
    const mesh = new Mesh(model, cfg);
    if (vertices) this.deformables.push({ node, mesh, vertices });
    if (primitive.extensions?.KHR_materials_variants) this.variable.set(mesh, primitive);
    return mesh;
  }
}
