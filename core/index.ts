/** The public API of Cutaway. */
export type { Backend } from "../backends/device";
export { type Tick, scheduleTask } from "./component/clock";
export { Component, type ComponentConfig, type TypedConfig } from "./component/component";
export { getDefaultScene, setDefaultScene } from "./component/default-scene";
export type { Numbers } from "./math/types";
export * as math from "./math/index";
export type * from "./signature-types";

export { Scene, type SceneConfig, scenes } from "./scene/scene";
export type { CustomPass, PassUniform } from "./canvas/added-pass";
export type { Stats } from "./canvas/display";
export type { RestoreViewOptions, RestoredView, SavedView, ViewPart } from "./saving/saved-view";
export type { Targets } from "./scene/directory";
export type { BrepFace } from "./picking/faces";
export type { Hit, PickMask, PickParams } from "./picking/pick";
export { SceneObject, SceneObject as Object, type SceneObjectConfig } from "./objects/scene-object";
export { Group } from "./objects/group";
export { Landscape, type LandscapeConfig } from "./terrain/landscape";
export { Model, type ModelConfig } from "./objects/model";
export type { CSVOptions, Condition, ObjectGroup, ObjectList, PropertyTest, Query } from "./query/types";
export { toCSV } from "./query/to-csv";
export { compareModels } from "./compare/compare-models";
export type { Change, CompareOptions, Comparison, PropertyChange } from "./compare/types";
export { type LengthUnit, type UpAxis, metresPerUnit } from "./objects/units";
export { Mesh, type MeshConfig } from "./objects/mesh";
export { Geometry, type GeometryConfig } from "./geometry/geometry";
export type { GeometryArrays, Primitive } from "./geometry/geometry-arrays";
export { Material } from "./materials/material";

export { Canvas, type CanvasConfig } from "./canvas/canvas";
export { Clip, type ClipConfig } from "./objects/clip";
export { Transform, type TransformConfig } from "./objects/transform";
export {
  Translate,
  Rotate,
  Scale,
  type TranslateConfig,
  type RotateConfig,
  type ScaleConfig,
} from "./objects/transform-steps";
export type { SnapshotParams } from "./canvas/snapshot";
export { Spinner } from "./canvas/spinner";
export { Viewport, type ViewportConfig } from "./canvas/viewport";
export { Camera, type CameraConfig, type Pose } from "./camera/camera";
export {
  Perspective,
  Ortho,
  Frustum,
  CustomProjection,
  type PerspectiveConfig,
  type OrthoConfig,
  type FrustumConfig,
} from "./camera/projections";
export { StereoEffect, type StereoEffectConfig } from "./camera/stereo-effect";
export { Input } from "./controls/input";
export { CameraControl, type CameraControlConfig } from "./controls/camera-control";
export { CameraFlightAnimation, type CameraFlightAnimationConfig } from "./animation/camera-flight-animation";
export type { FlightParams, FlightTarget } from "./animation/flight-target";
export { CameraFollowAnimation, type CameraFollowAnimationConfig } from "./animation/camera-follow-animation";
export { CameraPath, type CameraFrame, type CameraPathConfig } from "./animation/camera-path";
export { CameraPathAnimation, type CameraPathAnimationConfig } from "./animation/camera-path-animation";
export { BoxGeometry, buildBoxGeometry, type BoxGeometryConfig } from "./geometry/box-geometry";
export { SphereGeometry, buildSphereGeometry, type SphereGeometryConfig } from "./geometry/sphere-geometry";
export { CylinderGeometry, buildCylinderGeometry, type CylinderGeometryConfig } from "./geometry/cylinder-geometry";
export { PlaneGeometry, buildPlaneGeometry, type PlaneGeometryConfig } from "./geometry/plane-geometry";
export { TorusGeometry, buildTorusGeometry, type TorusGeometryConfig } from "./geometry/torus-geometry";
export { TeapotGeometry, buildTeapotGeometry, type TeapotGeometryConfig } from "./geometry/teapot-geometry";
export {
  VectorTextGeometry,
  buildVectorTextGeometry,
  type VectorTextGeometryConfig,
} from "./geometry/vector-text-geometry";
export {
  AABBGeometry,
  OBBGeometry,
  type AABBGeometryConfig,
  type OBBGeometryConfig,
} from "./geometry/boundary-geometry";
export { GeometryBuilder } from "./geometry/geometry-builder";
export { BuildableModel } from "./objects/buildable-model";
export { Skybox, type SkyboxConfig } from "./objects/skybox";
export { Pin, type PinConfig } from "./tools/pin";
export { Annotation, type AnnotationConfig } from "./tools/annotation";
export { AABBHelper, type AABBHelperConfig } from "./tools/aabb-helper";
export { AxisHelper, type AxisHelperConfig } from "./tools/axis-helper";
export { ClipHelper, type ClipHelperConfig } from "./tools/clip-helper";
export { Explosion, type ExplosionConfig } from "./tools/explosion";
export { Measurement, type MeasurementConfig, drawMeasurements } from "./tools/measurement";
export type { MeasuredPoint } from "./tools/measuring/anchor";
export type { MeasurementKind } from "./tools/measuring/figures";
export { type FaceMeasures, type ObjectMeasures, measureFace, measureObject } from "./tools/measuring/measure-shapes";
export { SectionBox, type SectionBoxConfig } from "./tools/section-box";
export { MeasureControl, type MeasureControlConfig } from "./tools/measure-control";
export { SectionHandle, type SectionHandleConfig } from "./tools/section-handle";
export { Studio, type StudioConfig, type ShowOptions } from "./tools/studio";
export { Checkpoint } from "./tools/checkpoint";
export { partOf } from "./tools/parts";
export { drawSection, listStoreys } from "./drawing/index";
export type * from "./drawing/types";
export { Environment, type EnvironmentConfig } from "./lights/environment";
export { CubeTexture, type CubeTextureConfig } from "./lights/cube-texture";
export { LightMap } from "./lights/light-map";
export { ReflectionMap } from "./lights/reflection-map";
export { AmbientLight } from "./lights/ambient-light";
export { DirLight, type DirLightConfig } from "./lights/dir-light";
export { PointLight, type PointLightConfig } from "./lights/point-light";
export { SpotLight, type SpotLightConfig } from "./lights/spot-light";
export { Shadow, type ShadowConfig } from "./lights/shadow";
export { EdgeMaterial, type EdgeMaterialConfig } from "./materials/edge-material";
export { EmphasisMaterial, type EmphasisMaterialConfig } from "./materials/emphasis-material";
export { OutlineMaterial, type OutlineMaterialConfig } from "./materials/outline-material";
export { Fresnel, type FresnelConfig } from "./materials/fresnel";
export { LambertMaterial, type LambertMaterialConfig } from "./materials/lambert-material";
export { MetallicMaterial, type MetallicMaterialConfig } from "./materials/metallic-material";
export { PhongMaterial, type PhongMaterialConfig } from "./materials/phong-material";
export { SpecularMaterial, type SpecularMaterialConfig } from "./materials/specular-material";
export { CustomShader, type CustomShaderConfig } from "./materials/custom-shader/custom-shader";
export type { UniformBinding } from "./materials/custom-shader/uniform-values";
export { Texture, type TextureConfig } from "./materials/texture";
export { Curve, type CurveConfig } from "./curves/curve";
export {
  QuadraticBezierCurve,
  CubicBezierCurve,
  type QuadraticBezierCurveConfig,
  type CubicBezierCurveConfig,
} from "./curves/bezier-curves";
export { SplineCurve, type SplineCurveConfig } from "./curves/spline-curve";
export { Path, type PathConfig } from "./curves/path";
export { type LoadModelOptions, loadModel } from "./loaders/load-model";
export type { LoadOptions, LoadProgress } from "./loaders/load-context";
export type { Limits } from "./loaders/limits";
export { findModels } from "./loaders/file-set";
export type { ModelSource } from "./loaders/source";
export { GLTFModel, type GLTFModelConfig, type GLTFOptions } from "./loaders/gltf/gltf-model";
export type { GLTFCamera } from "./loaders/gltf/cameras";
export type { GLTFAnimation } from "./loaders/gltf/motion/animation";
export { IFCModel, type IFCModelConfig, type IFCOptions } from "./loaders/ifc/ifc-model";
export type { IFCClassification, IFCDefinition, IFCProperties, IFCValue, IFCValues } from "./loaders/ifc/types";
export { OBJModel, type OBJModelConfig, type OBJOptions } from "./loaders/obj/obj-model";
export { loadOBJGeometry } from "./loaders/obj/load-obj-geometry";
export { modelFormats, type ModelFormat } from "./loaders/formats";
export { PLYModel, type PLYModelConfig, type PLYOptions } from "./loaders/ply/ply-model";
export { ThreeMFModel, type ThreeMFModelConfig, type ThreeMFOptions } from "./loaders/3mf/3mf-model";
export { IGESModel, STEPModel, type STEPModelConfig, type STEPOptions } from "./loaders/step/step-model";
export { TiledModel, type TiledModelConfig, type TiledOptions } from "./tiles/tiled-model";
export { STLModel, type STLModelConfig, type STLOptions } from "./loaders/stl/stl-model";

export { Motion, type Controllable } from "./animation/motion";
export type { MotionDefinition } from "./animation/motion-definition";
export { Envelope, type EnvelopeConfig } from "./animation/envelope";
export type { EnvelopeKey, KeyConfig } from "./animation/envelope-key";
export { SceneEvent, SceneEvent as Event, type SceneEventConfig } from "./animation/scene-event";
export type { EventHandler } from "./animation/event-handler";

export {
  applyViewpoint,
  captureViewpoint,
  listBCFFiles,
  locateViewpoint,
  readBCF,
  writeBCF,
  type AppliedViewpoint,
  type ApplyViewpointOptions,
  type CaptureViewpointOptions,
  type ReadBCFOptions,
  type ViewpointOptions,
  type WriteBCFOptions,
} from "./bcf/index";
export type * from "./bcf/types";
