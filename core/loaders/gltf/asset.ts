import type { Group } from "../../objects/group";
import type { LoadContext } from "../load-context";
import type { Accessors } from "./accessors";
import type { GLTFOptions } from "./gltf-model";
import type { Gltf } from "./schema";

/** A glTF file that has been checked and has its buffers, and the model that it is being built into. */
export interface Asset {
  json: Gltf;
  views: Uint8Array[];
  accessors: Accessors;
  context: LoadContext;
  model: Group;
  options: GLTFOptions;
}
