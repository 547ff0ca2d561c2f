export * from "../../index";
export {
  CameraControl as InputControl,
  EmphasisMaterial as GhostMaterial,
  Geometry as ReadableGeometry,
  Mesh as Entity,
  SphereGeometry as Sphere,
} from "../../index";
export { Boundary3D, type Bounded } from "./boundary";
export { Lookat } from "./camera";
export { Clip } from "./clip";
export { Clips, Lights, type List, type ListName } from "./lists";
export { clear } from "./scene";
export { stats } from "./stats";
export { WEBGL_INFO, type ContextInfo } from "./webgl-info";
export { Viewer, type ViewerConfig } from "./viewer";
