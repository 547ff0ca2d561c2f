import type { GeometryArrays } from "../../geometry/geometry-arrays";
import type { LoadContext } from "../load-context";
import { Faces } from "./faces";
import { parseObj } from "./parse-obj";
import { arraysOf } from "./part-arrays";

/** All the faces of `context.file` as one set of arrays. */
export async function readFaces(context: LoadContext): Promise<GeometryArrays> {
  const file = await parseObj(context);
  const elements = [...file.parts()].flatMap((part) => (part.primitive === "triangles" ? part.elements : []));
  if (elements.length === 0) throw new Error("the file holds no faces; open its lines and points with loadModel");
  return arraysOf(context, file, await Faces.of(context, file), { primitive: "triangles", material: null, elements });
}
