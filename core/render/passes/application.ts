import type { BindGroupLayout, Shader } from "../../../backends/device";
import { inverseMat4 } from "../../math/matrix";
import { IN_OPAQUE } from "../../store/layout";
import type { Frame } from "../frame";
import { toBinding } from "../frame-graph";
import { FLOATS, UNIFORM } from "../layouts";
import { IGNORE_DEPTH, Picture } from "../picture";
import type { Author } from "../pipelines";
import { addRowIdPass } from "./row-ids";

/** What wgsl/custom/pass.wgsl binds: the view, the application's uniforms, and colour, depth and part numbers. */
const GROUP: BindGroupLayout = [UNIFORM, UNIFORM, FLOATS, FLOATS, FLOATS];

/** An application's shader for every pixel. */
export interface PixelProgram extends Author {
  readonly name: string;
  /** In the device's language. Null while it is being made, or when it failed: the pass is then left out. */
  readonly shader: Shader | null;
  /** Its uniforms as they are now. */
  packUniforms(): Uint8Array;
}

/** Makes a new picture by running an application's shader on each pixel of the present one. */
export function addApplicationPass(frame: Frame, picture: Picture, program: PixelProgram): Picture {
  const { graph, gpu, view } = frame;
  const { name, shader } = program;
  const { formats: targets, samples } = picture.opaque;
  const stages = { vertex: "cutawayVertex", fragment: "cutawayFragment", isCustom: true, bindGroups: [GROUP] };
  const pipeline =
    shader && gpu.pipelines.get({ label: name, shader, ...stages, targets, samples, depth: IGNORE_DEPTH }, program);
  if (!pipeline?.ready) return picture;

  const parts = frame.createTexture("part numbers", "rgba8unorm");
  const reads = [graph.resolve(picture.color), addRowIdPass(frame, parts, IN_OPAQUE), parts];
  const relativeFromClip = inverseMat4(view.clipFromRelative, new Float64Array(16));
  const own = program.packUniforms();
  const uniforms = [
    frame.uniforms("CutawayPass", { relativeFromClip, eye: view.eye, forward: view.depthPlane.subarray(0, 3) }),
    gpu.bindings.uniform(own.byteLength, own),
  ];
  const result = new Picture(frame.createTexture(`color after ${name}`, targets[0], frame.size), picture.depth);
  graph.addPass(name, { ...result.attachments, reads }, (pass) => {
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, gpu.bindings.group(GROUP, [...uniforms, ...reads.map(toBinding)]));
    pass.draw(3);
  });
  return result;
}
