import { getDefaultScene, setDefaultScene } from "../../component/default-scene";
import type { Scene } from "../../scene/scene";

/**
 * What xeogl ships as add-on scripts. A page that still loads one keeps the class that is here, since the script's
 * own reaches into xeogl's renderer or is slower. GeometryBuilder is not among them: its script writes to its prototype.
 */
const ADD_ONS = [
  ...["Curve", "CubicBezierCurve", "QuadraticBezierCurve", "SplineCurve", "Path"],
  ...["CameraFollowAnimation", "CameraPath", "CameraPathAnimation", "StereoEffect", "Skybox"],
  ...["TeapotGeometry", "VectorTextGeometry", "loadOBJGeometry"],
  ...["BuildableModel", "GLTFModel", "OBJModel", "STLModel"],
  ...["AABBHelper", "AxisHelper", "ClipHelper", "Pin", "Annotation"],
];

/** xeogl exports these for its add-ons. */
const FOR_ADD_ONS = {
  _apply: (from: object, to: object): object => Object.assign(to, from),
  _isString: (value: unknown): boolean => typeof value === "string" || value instanceof String,
  _isNumeric: (value: unknown): boolean => Number.isFinite(parseFloat(value as string)) && isFinite(value as number),
};

/** An object that a page can add its own classes to, as it can to xeogl's. */
export function makeNamespace(api: { math: object }): { scene: Scene; [name: string]: unknown } {
  const namespace = { ...api, ...FOR_ADD_ONS, math: { ...api.math } };
  for (const name of ADD_ONS) {
    Object.defineProperty(namespace, name, { get: () => Reflect.get(api, name), set: () => {} });
  }
  return Object.defineProperty(namespace, "scene", { get: getDefaultScene, set: setDefaultScene }) as never;
}
