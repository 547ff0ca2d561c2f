/** Reads what moves in a file: its skins, morph targets and animations. Arrays are copied, so the file can be freed. */
import type { SceneObject } from "../../../objects/scene-object";
import type { Values } from "../accessors";
import type { VertexArrayName } from "../../../store/types";
import type { Asset } from "../asset";
import type { Deformable, NodeBuilder } from "../nodes";
import type { AnimationInfo } from "../schema";
import { GLTFAnimation } from "./animation";
import { Deformer, type Skin, type Target } from "./deformer";
import { Keyframes } from "./keyframes";

/** Keyframes, and where their value goes: to a property of some objects, or to the weights of morph targets. */
type Channel = { keyframes: Keyframes } & (
  { objects: SceneObject[]; property: "position" | "quaternion" | "scale" } | { weights: Float64Array }
);

const PROPERTIES = new Map<string, "position" | "quaternion" | "scale">([
  ["translation", "position"],
  ["rotation", "quaternion"],
  ["scale", "scale"],
]);

/** What a morph target can hold, and the numbers that it may have for each vertex. */
const MORPHS: [role: string, name: VertexArrayName, width: number, otherWidth?: number][] = [
  ["POSITION", "positions", 3],
  ["NORMAL", "normals", 3],
  ["TANGENT", "tangents", 3],
  ["TEXCOORD_0", "uv", 2],
  ["TEXCOORD_1", "uv2", 2],
  ["COLOR_0", "colors", 3, 4],
];

/** Puts the model in its rest pose, and returns its animations. */
export async function readMotion(asset: Asset, { placed, deformables }: NodeBuilder): Promise<GLTFAnimation[]> {
  const { json, context, model } = asset;
  const reader = new MotionReader(asset, placed);
  const deformers: Deformer[] = [];
  for (const deformable of deformables) {
    if (!deformable.mesh.destroyed) deformers.push(reader.deformerOf(deformable));
    deformers.at(-1)?.update();
    await context.pace();
  }
  const animations: GLTFAnimation[] = [];
  for (const [index, { name, extras, channels: infos, samplers }] of json.animations.entries()) {
    const channels: Channel[] = [];
    for (const [i, info] of infos.entries()) {
      const channel = reader.channelOf(info, samplers, `animations[${index}].channels[${i}]`);
      if (channel) channels.push(channel);
      await context.pace();
    }
    const duration = channels.reduce((latest, { keyframes }) => Math.max(latest, keyframes.times.at(-1) ?? 0), 0);
    animations.push(new GLTFAnimation(model, { name, meta: extras, duration, pose: poser(channels, deformers) }));
  }
  return animations;
}

function poser(channels: Channel[], deformers: Deformer[]): (time: number) => void {
  return (time) => {
    for (const channel of channels) {
      const value = channel.keyframes.at(time);
      if ("weights" in channel) channel.weights.set(value);
      else if (channel.property !== "quaternion" || value.some(Boolean)) {
        for (const object of channel.objects) object[channel.property] = value;
      }
    }
    for (const deformer of deformers) deformer.update();
  };
}

class MotionReader {
  private readonly objects = new Map<number, SceneObject[]>();
  private readonly weights = new Map<number, Float64Array>();
  private readonly copies = new Map<string, Values>();

  constructor(
    private readonly asset: Asset,
    placed: NodeBuilder["placed"],
  ) {
    placed.nodes.forEach((node, i) => {
      if (!this.objects.get(node)?.push(placed.objects[i])) this.objects.set(node, [placed.objects[i]]);
    });
  }

  deformerOf(deformable: Deformable): Deformer {
    const { node, mesh, vertices } = deformable;
    const { json, context } = this.asset;
    const { targets = [], attributes } = vertices.primitive;
    context.reserve(vertices.count * 96, "the morph targets");
    const offsets = targets.map((target) => {
      const arrays: Target = {};
      for (const [role, name, width, otherWidth] of MORPHS) {
        const values = vertices.read(target[role], role, width, otherWidth);
        context.reserve(values?.byteLength ?? 0, "the morph targets");
        arrays[name] = values?.slice();
      }
      return arrays;
    });
    const { skin } = json.nodes[node];
    const isSkinned = skin !== undefined && attributes.JOINTS_0 !== undefined;
    return new Deformer(mesh, offsets, this.weightsOf(node), isSkinned ? this.skinOf(skin, deformable) : undefined);
  }

  /** Undefined for a channel that has nothing here to move. */
  channelOf(
    info: AnimationInfo["channels"][0],
    samplers: AnimationInfo["samplers"],
    name: string,
  ): Channel | undefined {
    const { node = -1, path } = info.target;
    if (!samplers[info.sampler]) throw new Error(`${name}.sampler is ${info.sampler}, which is out of range`);
    const { input, output, interpolation = "LINEAR" } = samplers[info.sampler];
    const property = PROPERTIES.get(path);
    const objects = this.objects.get(node);
    if (!property && path !== "weights") this.asset.context.warn(`animations of "${path}" are not played`);
    const weights = path === "weights" ? this.weights.get(node) : undefined;
    const width = property ? (property === "quaternion" ? 4 : 3) : weights?.length;
    if (!objects || !width) return undefined;

    const times = this.copyOf(input, "key times", 1);
    const values = this.copyOf(output, path, property ? width : 1);
    if (times.some((time, i) => time < times[i - 1])) throw new Error(`${name} has key times that are out of order`);
    const needed = times.length * width * (interpolation === "CUBICSPLINE" ? 3 : 1);
    if (values.length < needed || needed === 0) {
      throw new Error(`${name} has ${values.length} numbers for ${times.length} keys, which need ${needed}`);
    }
    const keyframes = new Keyframes(times, values, width, interpolation, property === "quaternion");
    return property ? { keyframes, objects, property } : weights && { keyframes, weights };
  }

  private weightsOf(node: number): Float64Array {
    let weights = this.weights.get(node);
    if (!weights) {
      const { nodes, meshes } = this.asset.json;
      const mesh = meshes[nodes[node].mesh as number];
      const given = nodes[node].weights ?? mesh.weights;
      const length = mesh.primitives.reduce((most, { targets }) => Math.max(most, targets?.length ?? 0), 0);
      this.weights.set(node, (weights = Float64Array.from({ length }, (_, i) => given?.[i] ?? 0)));
    }
    return weights;
  }

  private skinOf(index: number, { vertices }: Deformable): Skin {
    const { joints: nodes, inverseBindMatrices: accessor } = this.asset.json.skins[index];
    const { attributes } = vertices.primitive;
    this.asset.context.reserve(nodes.length * 128, `skins[${index}]`);
    const inverseBindMatrices = accessor === undefined ? undefined : this.copyOf(accessor, "inverseBindMatrices", 16);
    if (inverseBindMatrices && inverseBindMatrices.length < nodes.length * 16) {
      throw new Error(`skins[${index}] has fewer inverse bind matrices than its ${nodes.length} joints`);
    }
    const influences: Skin["influences"] = [];
    for (let set = 0; attributes[`JOINTS_${set}`] !== undefined; set++) {
      const [joints, weights] = [`JOINTS_${set}`, `WEIGHTS_${set}`].map((role) => {
        const values = vertices.read(attributes[role], role, 4);
        if (!values) throw new Error(`a primitive of skins[${index}] has no ${role}`);
        return values.slice();
      });
      const stray = joints.find((joint, i) => weights[i] !== 0 && nodes[joint] === undefined);
      if (stray !== undefined) throw new Error(`a vertex has the joint ${stray}, out of range for skins[${index}]`);
      influences.push({ joints, weights });
    }
    return { joints: nodes.map((node) => this.objects.get(node)?.[0]), inverseBindMatrices, influences };
  }

  private copyOf(accessor: number, role: string, width: number): Values {
    const key = `${accessor} ${width}`;
    if (!this.copies.has(key)) {
      const values = this.asset.accessors.readFinite(accessor, role, width);
      this.asset.context.reserve(values.byteLength, `accessors[${accessor}]`);
      this.copies.set(key, values.slice());
    }
    return this.copies.get(key) as Values;
  }
}
