import { Geometry } from "../../geometry/geometry";
import { Mesh } from "../../objects/mesh";
import type { Model } from "../../objects/model";
import type { LoadContext } from "../load-context";
import { pacedLoop } from "../parts/paced-loop";
import { partIds } from "../parts/part-ids";
import { UNPAINTED, checkAngle, paints } from "../parts/surfaces";
import { readAscii } from "./ascii";
import { isBinary, readBinary } from "./binary";
import { type Solid, unpackColor } from "./solid";
import type { STLOptions } from "./stl-model";
import { type Run, weld } from "./weld";

async function findRuns(context: LoadContext, solids: Solid[], splitsByColor: boolean): Promise<Run[]> {
  const runs: Run[] = [];
  for (const solid of solids) {
    const { colorOf, triangleCount } = solid;
    const start = (first: number): Run => {
      context.limit("nodes", runs.push({ solid, first, count: triangleCount - first, isMotley: false }));
      return runs[runs.length - 1];
    };
    let run = start(0);
    if (!colorOf) continue;
    await pacedLoop(context, triangleCount, (triangle) => {
      if (run.isMotley || colorOf(triangle) === colorOf(run.first)) return;
      if (!splitsByColor) return void (run.isMotley = true);
      run.count = triangle - run.first;
      run = start(triangle);
    });
  }
  return runs;
}

export async function readStl(model: Model, context: LoadContext, options: STLOptions): Promise<void> {
  const { ghosted, highlighted, selected, outlined, edges, edgeThreshold } = options;
  const smoothAngle = options.smoothNormals ? (options.smoothNormalsAngleThreshold ?? 20) : undefined;
  checkAngle("edgeThreshold", edgeThreshold);
  checkAngle("smoothNormalsAngleThreshold", smoothAngle);

  const solids = await (isBinary(context.file.bytes) ? readBinary(context) : readAscii(context));
  if (solids.length === 0) throw new Error("the file holds no triangles");
  context.limit("depth", 1);
  const runs = await findRuns(context, solids, Boolean(options.splitMeshes));

  const idOf = partIds(model);
  const paint = paints(model, 0.5, options);
  for (const [index, run] of runs.entries()) {
    const { name, colorOf, alpha } = run.solid;
    const arrays = await weld(context, run, smoothAngle);
    const color = colorOf ? unpackColor(run.isMotley ? 0xffffff : colorOf(run.first), alpha) : UNPAINTED;
    const cfg = {
      name: name || undefined,
      geometry: new Geometry(model, { ...arrays, edgeThreshold }),
      material: paint(color),
    };
    new Mesh(model, { id: idOf(index), parent: model, ...cfg, ghosted, highlighted, selected, outlined, edges });
    context.progress(runs.length + index + 1, runs.length * 2);
  }
}
