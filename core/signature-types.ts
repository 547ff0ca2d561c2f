/**
 * The types that public signatures are made of, so that an application can name whatever it passes or is given. The
 * classes here are the bases of public ones, and are exported as types only.
 */
export type { Filter, ImageSource, Shader } from "../backends/device";
export type { GivenFrame } from "./animation/camera-path";
export type { Behavior, ControllerId, KeyShape, MotionId } from "./animation/key-values";
export type { GivenBehavior } from "./animation/motion";
export type {
  ChannelDefinition,
  ControllerDefinition,
  Defaults as MotionDefaults,
  Pose as MotionPose,
} from "./animation/motion-definition";
export type { EventAction, EventId, EventProperties } from "./animation/scene-event";
export type { ProjectionName } from "./camera/camera";
export type { ProjectionConfig, ViewportProjection } from "./camera/projections";
export type { Listener } from "./component/events";
export type { Given } from "./component/property";
export type { ComponentClass } from "./component/registry";
export type { Draft as JsonDraft } from "./component/write-json";
export type { KeyCodes, Words } from "./controls/key-codes";
export type { KeyboardLayout } from "./controls/key-navigation";
export type { BoundaryGeometry, BoundaryGeometryConfig } from "./geometry/boundary-geometry";
export type { BoxOptions } from "./geometry/box-geometry";
export type { CylinderOptions } from "./geometry/cylinder-geometry";
export type { AnyGeometry, ShapeConfig } from "./geometry/geometry";
export type { PlaneOptions } from "./geometry/plane-geometry";
export type { BuiltArrays, Centered as CenteredShapeOptions, ShapeOptions } from "./geometry/shape-options";
export type { SphereOptions } from "./geometry/sphere-geometry";
export type { TeapotOptions } from "./geometry/teapot-geometry";
export type { TorusOptions } from "./geometry/torus-geometry";
export type { VectorTextOptions } from "./geometry/vector-text-geometry";
export type { DirectLight, DirectLightConfig } from "./lights/direct-light";
export type { Light, LightConfig } from "./lights/light";
export type { PositionalLight } from "./lights/positional-light";
export type { FileModel, FileModelConfig } from "./loaders/file-model";
export type { GLTFNode, NodeActions } from "./loaders/gltf/gltf-model";
export type { AnimationConfig as GLTFAnimationConfig } from "./loaders/gltf/motion/animation";
export type { PartOptions } from "./loaders/parts/surfaces";
export type { FileSet } from "./loaders/source";
export type { Fetch } from "./loaders/transfer";
export type { GivenSource } from "./materials/custom-shader/sources";
export type { Encoding, Picture } from "./materials/images";
export type { AlphaMode, MappedMaterial, MappedMaterialConfig, Maps } from "./materials/mapped-material";
export type { StyleMaterial, SurfaceMaterial } from "./materials/material";
export type { FresnelName } from "./materials/phong-material";
export type { PresetMaterial, PresetMaterialConfig, Presets } from "./materials/preset-material";
export type { ShadedMaterial, ShadedMaterialConfig } from "./materials/shaded-material";
export type { MinFilter, Wrap } from "./materials/texture";
export type { AssetId } from "./objects/buildable-model";
export type { ById } from "./objects/catalog";
export type { Billboard } from "./objects/mesh";
export type { Spatial, SpatialConfig } from "./objects/spatial";
export type { Switches } from "./objects/switches";
export type { BuiltIns } from "./saving/saved-built-ins";
export type { SavedObjects, SavedState } from "./saving/saved-objects";
export type { SavedClip, SavedModel } from "./saving/saved-view";
export type { SavedObjectPath } from "./saving/view-parts";
export type { Directory } from "./scene/directory";
export type { PixelData, ToneMapping, Topology, Vector, VertexArrayName } from "./store/types";
export type { Placement } from "./terrain/ground";
export type { SavedExplosion } from "./tools/explosion";
export type { Cylinder } from "./tools/measuring/measure-shapes";
export type { SavedMeasurement, SavedPoint } from "./tools/measuring/saved-measurements";
export type { SavedSectionBox } from "./tools/section-box";
