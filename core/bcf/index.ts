/** The public functions of BCF. Each fetches its code when it is first called. */
import type { ClipConfig } from "../objects/clip";
import type { SceneObject } from "../objects/scene-object";
import type { Scene } from "../scene/scene";
import type { BCFComponent, BCFFile, BCFTopic, BCFViewpoint } from "./types";

export interface ReadBCFOptions {
  /** Hears of each topic, viewpoint or value that could not be read. `console.warn` by default. */
  onWarning?: (message: string) => void;
  /** `bytes` is the most that the file may unpack to: 1 GiB by default. */
  limits?: { bytes?: number };
}

export interface WriteBCFOptions {
  /** "3.0" by default if a topic was read from that version, and otherwise "2.1". */
  version?: "2.1" | "3.0";
  /** Hears of what had to be renamed or made up. `console.warn` by default. */
  onWarning?: (message: string) => void;
}

export interface ViewpointOptions {
  /**
   * A topic's `files`. The coordinates are those of the first of them that is open, or else of the scene's first IFC
   * model. Where all of them are open, applying a viewpoint hides the other IFC models.
   */
  files?: readonly BCFFile[];
}

export interface CaptureViewpointOptions extends ViewpointOptions {
  /** Whether to take a picture, which needs a canvas. True by default if the scene has one. */
  snapshot?: boolean;
  /** The point of the world that the viewpoint is about. */
  pin?: ArrayLike<number>;
}

export interface ApplyViewpointOptions extends ViewpointOptions {
  /** How the cuts look. They are capped in each part's colour by default. */
  clips?: Pick<ClipConfig, "cap" | "capColor">;
}

export interface AppliedViewpoint {
  selected: SceneObject[];
  /** If there are any, all else has been ghosted. */
  unghosted: SceneObject[];
  /** The components that the viewpoint names and the scene lacks. */
  missing: BCFComponent[];
}

/**
 * Reads the topics of a BCF 2.0, 2.1 or 3.0 file. One that is damaged is reported, and the others are read.
 *
 * ```ts
 * const [topic] = await readBCF(await (await fetch("clashes.bcf")).arrayBuffer());
 * await applyViewpoint(scene, topic.viewpoints[0], { files: topic.files });
 * ```
 */
export async function readBCF(
  bytes: ArrayBuffer | ArrayBufferView | Blob,
  options: ReadBCFOptions = {},
): Promise<BCFTopic[]> {
  return (await import("./file/read-bcf")).read(bytes, options);
}

/** Writes topics as a BCF file. What the version requires and a topic lacks, such as a GUID or a date, is filled in. */
export async function writeBCF(
  topics: readonly Partial<BCFTopic>[],
  options: WriteBCFOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return (await import("./file/write-bcf")).write(topics, options);
}

/** Takes the camera, cuts, selection, visibility and colours of a scene, with a snapshot. */
export async function captureViewpoint(scene: Scene, options: CaptureViewpointOptions = {}): Promise<BCFViewpoint> {
  return (await import("./view/capture")).capture(scene, options);
}

/** Gives a scene a viewpoint's camera, cuts, selection, visibility and colours, in place of its own. */
export async function applyViewpoint(
  scene: Scene,
  viewpoint: BCFViewpoint,
  options: ApplyViewpointOptions = {},
): Promise<AppliedViewpoint> {
  return (await import("./view/apply")).apply(scene, viewpoint, options);
}

/** The IFC files that are open in a scene, as a new topic's `files`. */
export async function listBCFFiles(scene: Scene): Promise<BCFFile[]> {
  return (await import("./view/sources")).listFiles(scene);
}

/** The point of the world that a viewpoint is about: its pin, or else the middle of its selection, or else null. */
export async function locateViewpoint(
  scene: Scene,
  viewpoint: BCFViewpoint,
  options: ViewpointOptions = {},
): Promise<number[] | null> {
  return (await import("./view/apply")).locate(scene, viewpoint, options);
}
