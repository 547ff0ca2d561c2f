import type { Component } from "../../component/component";
import { callSafely } from "../../component/events";
import { Geometry, type GeometryConfig } from "../../geometry/geometry";
import { detectFormat } from "../detect-format";
import { Load } from "../load";
import type { LoadContext } from "../load-context";
import type { ModelSource } from "../source";

/**
 * Loads all the faces of an OBJ file into one Geometry, without its groups and materials.
 *
 * @param owner The Scene or other component that is to own it.
 * @returns A promise of the same outcome that the callbacks give. It may be ignored.
 */
export function loadOBJGeometry(
  owner: Component,
  source: ModelSource,
  ok?: (geometry: Geometry) => void,
  error?: (message: string) => void,
): Promise<Geometry> {
  const work = async (context: LoadContext): Promise<Geometry> => {
    const [{ readFaces }] = await context.wait(Promise.all([import("./read-faces"), context.open(source)]));
    const format = detectFormat(context.file.name, context.file.bytes, "OBJ");
    if (format !== "OBJ") throw new Error(`this is ${format}, not OBJ; open it with loadModel`);
    return new Geometry<GeometryConfig>(owner, await readFaces(context));
  };
  const outcome = new Load(owner, { options: {} }).run(work, ({ message }) => {
    owner.error(message);
    if (error) callSafely(error, owner, message);
  });
  outcome.then(
    (geometry) => ok && callSafely(ok, owner, geometry),
    () => {},
  );
  return outcome;
}
