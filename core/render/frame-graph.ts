import type {
  Binding,
  Device,
  RenderPass,
  RenderPassDescriptor,
  Texture,
  TextureDescriptor,
} from "../../backends/device";
import type { TexturePool } from "./texture-pool";

/** Something that passes read and write. By itself it only orders them, as for a buffer that a pass looks after. */
export interface Handle {
  readonly label: string;
  /** Whether it outlasts the frame, so that writing it is reason enough for a pass to run. */
  readonly isKept: boolean;
}

export interface TextureHandle extends Handle {
  /** Null for a texture from outside the graph. */
  readonly descriptor: TextureDescriptor | null;
  /** What its first pass starts from: a colour, a depth as one number, or null to keep the contents. */
  readonly clear: readonly number[] | null;
  readonly layer?: number;
  /** There once the graph has begun to record. */
  texture: Texture | null;
}

export interface Uses {
  reads?: readonly Handle[];
  writes?: readonly Handle[];
  /** Attachments, which a pass draws over. */
  colors?: readonly TextureHandle[];
  depth?: TextureHandle;
}

interface Pass extends Uses {
  name: string;
  draw?: (pass: RenderPass) => void;
  run?: () => void;
  /** A multisampled attachment, and the texture that it is resolved into. */
  resolve?: readonly [TextureHandle, TextureHandle];
}

/** Passes that share their attachments, and so run within one render pass of the device. */
interface Step {
  passes: Pass[];
  attachments: TextureHandle[];
  resolves: Map<TextureHandle, TextureHandle>;
  /** A task has none. */
  descriptor?: RenderPassDescriptor;
}

type Pool = Pick<TexturePool, "take" | "give">;

/**
 * The passes of one frame. Each declares what it reads and writes, after the passes that it depends on. The graph
 * drops those whose output nobody uses, joins those that draw to the same attachments into one render pass, picks load
 * and store operations, and borrows transient textures for just the steps that need them.
 */
export class FrameGraph {
  private readonly passes: Pass[] = [];

  createTexture(descriptor: TextureDescriptor, clear: readonly number[] = [0, 0, 0, 0]): TextureHandle {
    return { label: descriptor.label, isKept: false, descriptor, clear, texture: null };
  }

  importTexture(label: string, texture: Texture, clear: readonly number[] | null, layer?: number): TextureHandle {
    return { label, isKept: true, descriptor: null, clear, layer, texture };
  }

  /** Adds a pass that draws to attachments. */
  addPass(name: string, uses: Uses, draw?: (pass: RenderPass) => void): void {
    this.add({ ...uses, name, draw });
  }

  /** Adds a pass that needs no attachments, such as a compute pass. */
  addTask(name: string, uses: Pick<Uses, "reads" | "writes">, run: () => void): void {
    this.add({ ...uses, name, run });
  }

  /** Gives a texture as it is now with one sample a pixel: itself, if it has no more. */
  resolve(source: TextureHandle, into?: TextureHandle, name = "resolve"): TextureHandle {
    const { descriptor } = source;
    if (!descriptor || (descriptor.samples ?? 1) === 1) return source;
    const target = into ?? this.createTexture({ ...descriptor, label: `${source.label} resolved`, samples: 1 });
    this.add({ name, reads: [source], writes: [target], resolve: [source, target] });
    return target;
  }

  /** Records the passes. */
  execute(device: Pick<Device, "beginRenderPass">, pool: Pool): void {
    for (const { passes, descriptor } of this.allocate(this.plan(), pool)) {
      if (!descriptor) {
        passes[0].run?.();
        continue;
      }
      const pass = device.beginRenderPass(descriptor);
      for (const { draw } of passes) draw?.(pass);
      pass.end();
    }
  }

  /** The plan, a line for each pass. One that starts with "+" shares the render pass of the line above. */
  toString(): string {
    const steps = this.plan();
    const list = (verb: string, handles: readonly Handle[] = []): string =>
      handles.length > 0 ? ` ${verb} ${handles.map((handle) => handle.label).join(", ")};` : "";
    const lines = steps.flatMap((step) =>
      step.passes.map(
        (pass, i) => `${i > 0 ? "+ " : ""}${pass.name}:${list("reads", pass.reads)}${list("writes", writtenBy(pass))}`,
      ),
    );
    const dropped = this.passes.filter((pass) => !steps.some((step) => step.passes.includes(pass)));
    return [...lines.map((line) => line.slice(0, -1)), ...dropped.map((pass) => `(dropped ${pass.name})`)].join("\n");
  }

  /** Gives each step its textures, and picks how it loads and stores them. */
  private allocate(steps: Step[], pool: Pool): Step[] {
    const lastUses = lastUsesIn(steps);
    const written = new Set<Handle>();
    for (const step of steps) {
      const textures = usedBy(step).filter(isTexture);
      for (const handle of textures) handle.texture ??= pool.take(handle.descriptor as TextureDescriptor);
      const attach = (handle: TextureHandle) => ({
        texture: handle.texture as Texture,
        layer: handle.layer,
        load: written.has(handle) || !handle.clear ? ("load" as const) : handle.clear,
        store: handle.isKept || lastUses.get(handle) !== step,
        resolveTarget: step.resolves.get(handle)?.texture ?? undefined,
      });
      const { colors = [], depth, run } = step.passes[0];
      const label = [...new Set(step.passes.map((pass) => pass.name))].join(" + ");
      const deep = depth && attach(depth);
      if (!run) {
        const load = deep?.load === "load" ? "load" : (deep?.load[0] as number);
        step.descriptor = { label, colors: colors.map(attach), depth: deep && { ...deep, load } };
      }
      for (const handle of [...step.attachments, ...step.resolves.values()]) written.add(handle);
      for (const handle of textures)
        if (!handle.isKept && lastUses.get(handle) === step) pool.give(handle.texture as Texture);
    }
    return steps;
  }

  private add(pass: Pass): void {
    for (const read of pass.reads ?? []) {
      if (!read.isKept && !this.passes.some((earlier) => writtenBy(earlier).includes(read))) {
        throw new Error(`The pass "${pass.name}" reads "${read.label}", which no pass before it writes`);
      }
      if (attachmentsOf(pass).includes(read as TextureHandle)) {
        throw new Error(`The pass "${pass.name}" reads "${read.label}" while it draws to it`);
      }
    }
    this.passes.push(pass);
  }

  private plan(): Step[] {
    const needed = new Set<Handle>();
    const live: Pass[] = [];
    for (const pass of this.passes.toReversed()) {
      if (!writtenBy(pass).some((handle) => handle.isKept || needed.has(handle))) continue;
      live.unshift(pass);
      // A pass draws over its attachments, so it needs what they held.
      for (const handle of [...(pass.reads ?? []), ...attachmentsOf(pass)]) needed.add(handle);
    }

    const steps: Step[] = [];
    for (const pass of live) {
      const attachments = attachmentsOf(pass);
      if (pass.resolve) {
        const [source, target] = pass.resolve;
        const writer = steps.findLast((step) => step.attachments.includes(source)) as Step;
        if (writer.resolves.has(source)) throw new Error(`"${source.label}" is resolved twice with no pass in between`);
        writer.resolves.set(source, target);
        writer.passes.push(pass);
        continue;
      }
      // Work that a pass prepares off screen thus runs first, and the picture is neither stored nor loaded in between.
      const earlier = pass.run ? -1 : steps.findLastIndex((step) => isSame(step.attachments, attachments));
      const canJoin =
        earlier >= 0 && steps[earlier].resolves.size === 0 && canPutOff(steps[earlier], steps.slice(earlier + 1));
      const step: Step = canJoin ? steps.splice(earlier, 1)[0] : { passes: [], attachments, resolves: new Map() };
      step.passes.push(pass);
      steps.push(step);
    }
    return steps;
  }
}

/** A handle's texture is there only once the graph records. */
export function toBinding(input: TextureHandle | Binding): Binding {
  return "isKept" in input ? (input.texture as Binding) : input;
}

/** Whether a step gives the same result after some later ones as before them. */
function canPutOff(step: Step, later: Step[]): boolean {
  const [used, written] = [usedBy(step), step.passes.flatMap(writtenBy)];
  return !later.some(
    (other) =>
      usedBy(other).some((handle) => written.includes(handle)) ||
      other.passes.flatMap(writtenBy).some((handle) => used.includes(handle)),
  );
}

function isTexture(handle: Handle): handle is TextureHandle {
  return "descriptor" in handle;
}

function isSame(a: readonly Handle[], b: readonly Handle[]): boolean {
  return a.length === b.length && a.every((handle, i) => handle === b[i]);
}

function attachmentsOf({ colors = [], depth }: Pass): TextureHandle[] {
  return depth ? [...colors, depth] : [...colors];
}

function writtenBy(pass: Pass): Handle[] {
  return [...attachmentsOf(pass), ...(pass.writes ?? [])];
}

function usedBy(step: Step): Handle[] {
  return step.passes.flatMap((pass) => [...(pass.reads ?? []), ...writtenBy(pass)]);
}

function lastUsesIn(steps: Step[]): Map<Handle, Step> {
  return new Map(steps.flatMap((step) => usedBy(step).map((handle) => [handle, step] as const)));
}
