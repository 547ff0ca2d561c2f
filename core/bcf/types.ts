/**
 * BCF as plain data, the same for every version. Lengths are in metres in IFC's coordinates, with Z up, and dates are
 * ISO 8601 text. What a file leaves out or leaves empty is undefined.
 */

export type BCFVersion = "2.0" | "2.1" | "3.0";

/** An XML element. A comment is one named "#comment". */
export interface BCFElement {
  name: string;
  attributes: Record<string, string>;
  children: (BCFElement | string)[];
}

/** What one element held that Cutaway does not understand. */
export interface BCFUnknown {
  /** The element's path from its record, and which of those with that path it is. */
  path: string;
  index: number;
  attributes: Record<string, string>;
  /** Each with the name of the known element that it followed, or "" if it came first. */
  elements: { element: BCFElement; after: string }[];
}

export interface BCFRecord {
  /** It is written again where it was. */
  unknown?: BCFUnknown[];
}

/** An issue, a request or a remark. */
export interface BCFTopic extends BCFRecord {
  guid: string;
  title: string;
  description?: string;
  type?: string;
  status?: string;
  priority?: string;
  stage?: string;
  labels?: string[];
  index?: number;
  serverAssignedId?: string;
  creationDate?: string;
  creationAuthor?: string;
  modifiedDate?: string;
  modifiedAuthor?: string;
  dueDate?: string;
  assignedTo?: string;
  referenceLinks?: string[];
  /** Their GUIDs. */
  relatedTopics?: string[];
  /** The models that it is about. */
  files?: BCFFile[];
  documents?: BCFDocument[];
  snippet?: BCFSnippet;
  comments: BCFComment[];
  viewpoints: BCFViewpoint[];
  /** The other files of its folder, by their paths from there. */
  attachments?: Map<string, Uint8Array>;
  /** One object for all the topics of a file. */
  project?: BCFProject;
}

/** What a BCF file holds besides its topics. */
export interface BCFProject extends BCFRecord {
  /** That of the file that it was read from. */
  version?: BCFVersion;
  id?: string;
  name?: string;
  /** The path of the schema that lists the values that a BCF 2 project allows. */
  extensionSchema?: string;
  /** The values that the project offers. Writing adds those that the topics use. */
  extensions?: BCFExtensions;
  /** Extension files, documents, models, and the folders of topics that could not be read, by their paths. */
  attachments?: Map<string, Uint8Array>;
}

export interface BCFExtensions {
  types?: string[];
  statuses?: string[];
  priorities?: string[];
  labels?: string[];
  users?: string[];
  snippetTypes?: string[];
  stages?: string[];
}

export interface BCFFile extends BCFRecord {
  name?: string;
  date?: string;
  /** A URL, or a path from the topic's folder if it is not external. It is never fetched. */
  reference?: string;
  isExternal?: boolean;
  /** GlobalIds. */
  ifcProject?: string;
  ifcSpatialStructureElement?: string;
}

export interface BCFDocument extends BCFRecord {
  guid?: string;
  description?: string;
  /** A URL, or a path from the topic's folder if it is not external. It is never fetched. */
  reference?: string;
  isExternal?: boolean;
  /** In BCF 3.0, the name of its file in the project's `Documents` folder. */
  documentGuid?: string;
}

export interface BCFSnippet extends BCFRecord {
  type?: string;
  reference?: string;
  referenceSchema?: string;
  isExternal?: boolean;
}

export interface BCFComment extends BCFRecord {
  guid?: string;
  text?: string;
  date?: string;
  author?: string;
  modifiedDate?: string;
  modifiedAuthor?: string;
  /** The GUID of the viewpoint that it is about. */
  viewpoint?: string;
  /** These three are of BCF 2.0. */
  status?: string;
  verbalStatus?: string;
  replyTo?: string;
}

/** A view of the models, and a picture of it. */
export interface BCFViewpoint extends BCFRecord {
  guid?: string;
  index?: number;
  /** A PNG or JPEG file. */
  snapshot?: Uint8Array;
  /** The GUID in its own file, where that differs from the one in the topic. */
  fileGuid?: string;
  /** The names of its files in the topic's folder. */
  fileName?: string;
  snapshotName?: string;
  perspectiveCamera?: BCFPerspectiveCamera;
  orthogonalCamera?: BCFOrthogonalCamera;
  clippingPlanes?: BCFClippingPlane[];
  selection?: BCFComponent[];
  /** Whether all but the `exceptions` shows, or only they do. */
  defaultVisibility?: boolean;
  exceptions?: BCFComponent[];
  /** The view setup hints. They stand in for `defaultVisibility`, and are false when left out. */
  spacesVisible?: boolean;
  spaceBoundariesVisible?: boolean;
  openingsVisible?: boolean;
  coloring?: BCFColoring[];
  lines?: BCFLine[];
  bitmaps?: BCFBitmap[];
  /** The point that it is about. Only Cutaway reads it. */
  pin?: number[];
  /** If there are any, all else is ghosted. Only Cutaway reads it. */
  unghosted?: BCFComponent[];
}

export interface BCFCamera extends BCFRecord {
  position: number[];
  direction: number[];
  up: number[];
  /** Width over height. */
  aspectRatio?: number;
}

export interface BCFPerspectiveCamera extends BCFCamera {
  /** Vertical, in degrees. */
  fieldOfView: number;
}

export interface BCFOrthogonalCamera extends BCFCamera {
  /** The height of the view. */
  viewToWorldScale: number;
}

export interface BCFClippingPlane extends BCFRecord {
  location: number[];
  /** Towards the side that is cut away. */
  direction: number[];
}

/** An object of a model. */
export interface BCFComponent extends BCFRecord {
  /** Its GlobalId. */
  guid?: string;
  originatingSystem?: string;
  authoringToolId?: string;
}

export interface BCFColoring extends BCFRecord {
  /** "RRGGBB" or "AARRGGBB", in hexadecimal sRGB. */
  color: string;
  components?: BCFComponent[];
}

export interface BCFLine extends BCFRecord {
  start: number[];
  end: number[];
}

export interface BCFBitmap extends BCFRecord {
  format: "png" | "jpg";
  /** Its path among the topic's attachments. */
  reference: string;
  location: number[];
  normal: number[];
  up: number[];
  height: number;
}
