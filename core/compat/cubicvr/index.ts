/** `cutaway/cubicvr`: the names that CubicVR.js pages use. Import it as `import * as CubicVR from "cutaway/cubicvr"`. */
export { Envelope } from "../../animation/envelope";
export { Motion } from "../../animation/motion";
export { SceneEvent as Event, SceneEvent } from "../../animation/scene-event";
export { CustomShader } from "../../materials/custom-shader/custom-shader";
export { SceneObject } from "../../objects/scene-object";
export { type Capitalised, enums } from "./enums";
export { get } from "./get";
export { Landscape } from "./landscape";
export { MainLoop, type Timer } from "./main-loop";
export { type GivenTexture, Material, type MaterialConfig, Texture } from "./material";
export { Scene, getCanvas, init } from "./scene";
export { UVMapper, type UVMapperConfig } from "./uv-mapper";
export type { ProjectionName } from "./uv-projections";
