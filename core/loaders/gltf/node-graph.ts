/** What is worked out about a file's nodes before any is built. */
import type { LoadContext } from "../load-context";
import type { Gltf, NodeInfo } from "./schema";

/** How many copies of its mesh a node has through EXT_mesh_gpu_instancing. Undefined when it does not use that. */
export function instanceCount(json: Gltf, node: NodeInfo): number | undefined {
  const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes;
  const first = attributes && Object.values(attributes)[0];
  return first === undefined ? undefined : json.accessors[first].count;
}

/** Exporters write a rotation of all zeros for none. */
export function quaternionOf(rotation: ArrayLike<number> | undefined): ArrayLike<number> | undefined {
  return rotation && (rotation[3] || rotation[0] || rotation[1] || rotation[2]) ? rotation : undefined;
}

/** The top nodes of the scene to show. In a file with no scene, those that have no parent. */
export function rootsOf({ scenes, nodes, scene = 0 }: Gltf, index = scene): number[] {
  if (scenes[index]) return scenes[index].nodes ?? [];
  if (index !== 0) throw new Error(`scene ${index} is out of range: there are ${scenes.length} scenes`);
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  return [...nodes.keys()].filter((node) => !children.has(node));
}

/**
 * Refuses cycles and trees past the limits, and returns how many nodes lie in the trees of `roots`.
 *
 * A node with several parents is against the specification, but exporters write it, and it is built once for each.
 * A small file can so describe a vast tree, which is therefore measured here without being walked.
 */
export async function measureTrees(json: Gltf, roots: number[], context: LoadContext): Promise<number> {
  const { nodes, meshes } = json;
  const sizes = new Float64Array(nodes.length);
  const objects = new Float64Array(nodes.length);
  // 0 until a node is reached, and -1 while it is on the path.
  const depths = new Int32Array(nodes.length);
  const nextChild = new Uint32Array(nodes.length);
  const path: number[] = [];
  let steps = 0;
  for (let start = 0; start < nodes.length; start++) {
    if (depths[start] === 0) path.push(start);
    while (path.length > 0) {
      if (++steps % 8192 === 0) await context.pace();
      const index = path[path.length - 1];
      const node = nodes[index];
      depths[index] = -1;
      if (nextChild[index] < (node.children?.length ?? 0)) {
        const child = (node.children as number[])[nextChild[index]++];
        if (depths[child] < 0) throw new Error(`its nodes form a cycle: nodes[${child}] lies within itself`);
        if (depths[child] === 0) path.push(child);
        continue;
      }
      const parts = node.mesh === undefined ? 0 : meshes[node.mesh].primitives.length;
      const copies = parts * (instanceCount(json, node) ?? 1);
      objects[index] = copies === 1 && !node.children?.length ? 1 : 1 + copies;
      sizes[index] = depths[index] = 1;
      for (const child of node.children ?? []) {
        sizes[index] += sizes[child];
        objects[index] += objects[child];
        depths[index] = Math.max(depths[index], depths[child] + 1);
      }
      path.pop();
    }
  }
  const sumOverRoots = (values: Float64Array): number => roots.reduce((sum, root) => sum + values[root], 0);
  context.limit(
    "depth",
    roots.reduce((most, root) => Math.max(most, depths[root]), 0),
  );
  context.limit("nodes", sumOverRoots(objects));
  return sumOverRoots(sizes);
}
