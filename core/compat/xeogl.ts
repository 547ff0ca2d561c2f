/**
 * The xeogl layer. Importing it gives Cutaway's classes the spellings, options and defaults of xeogl's releases.
 * Its default export is the global `xeogl` of dist/xeogl.js.
 */
import { addOlderCamera } from "./xeogl/camera";
import { addOlderComponent } from "./xeogl/component";
import * as api from "./xeogl/exports";
import { addOlderMaps } from "./xeogl/maps";
import { addOlderMaterials } from "./xeogl/materials";
import { makeNamespace } from "./xeogl/namespace";
import { addOlderObjects } from "./xeogl/objects";
import { addOlderScene } from "./xeogl/scene";

const xeogl = makeNamespace(api);

addOlderComponent(xeogl);
addOlderScene();
addOlderMaps();
addOlderCamera();
addOlderObjects();
addOlderMaterials();

export * from "./xeogl/exports";
export default xeogl;
