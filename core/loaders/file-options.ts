/**
 * The config keys of a load and of every format. Each model class knows them all, since `loadModel` hands its options to
 * whichever format the file turns out to have.
 */
export const FILE_OPTIONS = Object.values({
  any: ["signal", "onProgress", "fetch", "limits", "encoding", "basePath", "main", "backfaces", "edgeThreshold"],
  glTF: ["sceneIndex", "variant", "handleNode", "lambertMaterials", "ignoreMaterials", "ignoreLights", "loadBuffer"],
  IFC: ["hiddenTypes", "mapConversion"],
  OBJ: ["mtl"],
  PLY: ["pointSize"],
  STEP: ["tolerance", "angularTolerance"],
  tiles: ["memoryBudget"],
  STL: ["smoothNormals", "smoothNormalsAngleThreshold", "splitMeshes"],
}).flat();
