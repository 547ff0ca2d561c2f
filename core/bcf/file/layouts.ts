/** Where each version of BCF puts each field. Fields are listed in the order that the schemas demand. */
import { createUUID } from "../../math/scalar";
import * as kinds from "./scalars";
import type { Scalar, WrittenVersion } from "./scalars";

export type Values = Record<string, unknown>;

export interface Field {
  key: string;
  /**
   * From the record's element, in BCF 2.1 and 3.0: "Topic/Title", "Viewpoint/@Guid". Null where a version has no place.
   */
  paths: Record<WrittenVersion, string | null>;
  /** A point is three elements, X, Y and Z. */
  kind: Scalar | Layout | "point";
  isList?: boolean;
  /** Whether the record means nothing without it. */
  isNeeded?: boolean;
  /** Stands in for a missing value, in the versions that require one. */
  fallback?(version: WrittenVersion, record: Values): unknown;
  /** Whether another field has taken its place. */
  isDisplaced?(version: WrittenVersion, record: Values): boolean;
}

export type Layout = readonly Field[];

type Paths = string | null | [in21: string | null, in30: string | null];
type Extras = Omit<Field, "key" | "paths" | "kind">;

function field(key: string, paths: Paths, kind: Field["kind"] = kinds.text, extras: Extras = {}): Field {
  const [in21, in30] = Array.isArray(paths) ? paths : [paths, paths];
  return { key, paths: { "2.1": in21, "3.0": in30 }, kind, ...extras };
}

const list: Extras = { isList: true };
const needed: Extras = { isNeeded: true };
const or = (value: unknown, only?: WrittenVersion): Extras => ({
  fallback: (version) => (!only || version === only ? value : undefined),
});
const orNow: Extras = { fallback: () => new Date().toISOString() };
const orNewGuid: Extras = { fallback: createUUID };
const orUnknown = or("Unknown");

const FILE: Layout = [
  field("ifcProject", "@IfcProject", kinds.globalId),
  field("ifcSpatialStructureElement", "@IfcSpatialStructureElement", kinds.globalId),
  field("isExternal", ["@isExternal", "@IsExternal"], kinds.flag),
  field("name", "Filename"),
  field("date", "Date", kinds.date),
  field("reference", "Reference"),
];

const SNIPPET: Layout = [
  field("type", "@SnippetType", kinds.text, orUnknown),
  field("isExternal", ["@isExternal", "@IsExternal"], kinds.flag),
  field("reference", "Reference", kinds.text, orUnknown),
  field("referenceSchema", "ReferenceSchema", kinds.text, orUnknown),
];

const DOCUMENT: Layout = [
  field("guid", "@Guid", kinds.guid, { fallback: (version) => (version === "3.0" ? createUUID() : undefined) }),
  field("isExternal", ["@isExternal", null], kinds.flag),
  field("documentGuid", [null, "DocumentGuid"], kinds.guid),
  field("reference", ["ReferencedDocument", "Url"], kinds.text, {
    isDisplaced: (version, { documentGuid }) => version === "3.0" && Boolean(documentGuid),
  }),
  field("description", "Description", kinds.prose),
];

const COMMENT: Layout = [
  field("guid", "@Guid", kinds.guid, orNewGuid),
  field("date", "Date", kinds.date, orNow),
  field("author", "Author", kinds.text, orUnknown),
  field("text", "Comment", kinds.prose, or("", "2.1")),
  field("viewpoint", "Viewpoint/@Guid", kinds.guid),
  field("modifiedDate", "ModifiedDate", kinds.date),
  field("modifiedAuthor", "ModifiedAuthor"),
  field("status", null),
  field("verbalStatus", null),
  field("replyTo", null),
];

/** What the markup says of a viewpoint. The rest is in a file of its own. */
const VIEWPOINT_ENTRY: Layout = [
  field("guid", "@Guid", kinds.guid),
  field("fileName", "Viewpoint"),
  field("snapshotName", "Snapshot"),
  field("index", "Index", kinds.integer),
];

export const MARKUP: Layout = [
  field("files", ["Header/File", "Header/Files/File"], FILE, list),
  field("guid", "Topic/@Guid", kinds.guid),
  field("serverAssignedId", [null, "Topic/@ServerAssignedId"]),
  field("type", "Topic/@TopicType", kinds.text, or("Issue", "3.0")),
  field("status", "Topic/@TopicStatus", kinds.text, or("Open", "3.0")),
  field("referenceLinks", ["Topic/ReferenceLink", "Topic/ReferenceLinks/ReferenceLink"], kinds.text, list),
  field("title", "Topic/Title", kinds.text, or("Untitled")),
  field("priority", "Topic/Priority"),
  field("index", "Topic/Index", kinds.integer),
  field("labels", ["Topic/Labels", "Topic/Labels/Label"], kinds.text, list),
  field("creationDate", "Topic/CreationDate", kinds.date, orNow),
  field("creationAuthor", "Topic/CreationAuthor", kinds.text, orUnknown),
  field("modifiedDate", "Topic/ModifiedDate", kinds.date),
  field("modifiedAuthor", "Topic/ModifiedAuthor"),
  field("dueDate", "Topic/DueDate", kinds.date),
  field("assignedTo", "Topic/AssignedTo"),
  field("stage", "Topic/Stage"),
  field("description", "Topic/Description", kinds.prose),
  field("snippet", "Topic/BimSnippet", SNIPPET),
  field("documents", ["Topic/DocumentReference", "Topic/DocumentReferences/DocumentReference"], DOCUMENT, list),
  field("relatedTopics", ["Topic/RelatedTopic/@Guid", "Topic/RelatedTopics/RelatedTopic/@Guid"], kinds.guid, list),
  field("comments", ["Comment", "Topic/Comments/Comment"], COMMENT, list),
  field("viewpoints", ["Viewpoints", "Topic/Viewpoints/ViewPoint"], VIEWPOINT_ENTRY, list),
];

const COMPONENT: Layout = [
  field("guid", "@IfcGuid", kinds.globalId),
  field("originatingSystem", "OriginatingSystem"),
  field("authoringToolId", "AuthoringToolId"),
];

const COLORING: Layout = [
  field("color", "@Color", kinds.color, needed),
  field("components", ["Component", "Components/Component"], COMPONENT, list),
];

const points = (paths: Record<string, string>): Field[] =>
  Object.entries(paths).map(([key, path]) => field(key, path, "point", needed));

const camera = (lens: Field): Layout => [
  ...points({ position: "CameraViewPoint", direction: "CameraDirection", up: "CameraUpVector" }),
  lens,
  field("aspectRatio", [null, "AspectRatio"], kinds.positive, or(1)),
];

const BITMAP: Layout = [
  field("format", ["Bitmap", "Format"], kinds.imageFormat, needed),
  field("reference", "Reference", kinds.text, needed),
  ...points({ location: "Location", normal: "Normal", up: "Up" }),
  field("height", "Height", kinds.number, needed),
];

const hint = (key: string, name: string): Field =>
  field(key, [`Components/ViewSetupHints/@${name}`, `Components/Visibility/ViewSetupHints/@${name}`], kinds.flag);

const HINTS = [
  hint("spacesVisible", "SpacesVisible"),
  hint("spaceBoundariesVisible", "SpaceBoundariesVisible"),
  hint("openingsVisible", "OpeningsVisible"),
];

const SELECTION = field("selection", "Components/Selection/Component", COMPONENT, list);

const AFTER_HINTS: Layout = [
  field("defaultVisibility", "Components/Visibility/@DefaultVisibility", kinds.flag, {
    // 2.1 requires it beside any other word on components, and in 3.0 to leave it out is to say false.
    fallback(_, record) {
      const has = (key: string): boolean => [record[key] ?? []].flat().length > 0;
      const isSaid = ["selection", "coloring", "exceptions", ...HINTS.map(({ key }) => key)].some(has);
      return isSaid ? !has("exceptions") : undefined;
    },
  }),
  field("exceptions", "Components/Visibility/Exceptions/Component", COMPONENT, list),
  field("coloring", "Components/Coloring/Color", COLORING, list),
  field(
    "orthogonalCamera",
    "OrthogonalCamera",
    camera(field("viewToWorldScale", "ViewToWorldScale", kinds.number, needed)),
    {
      isDisplaced: (version, { perspectiveCamera }) => version === "3.0" && Boolean(perspectiveCamera),
    },
  ),
  field(
    "perspectiveCamera",
    "PerspectiveCamera",
    camera(field("fieldOfView", "FieldOfView", kinds.fieldOfView, needed)),
  ),
  field("lines", "Lines/Line", points({ start: "StartPoint", end: "EndPoint" }), list),
  field(
    "clippingPlanes",
    "ClippingPlanes/ClippingPlane",
    points({ location: "Location", direction: "Direction" }),
    list,
  ),
  field("bitmaps", ["Bitmap", "Bitmaps/Bitmap"], BITMAP, list),
  field("guid", "@Guid", kinds.guid),
  field("pin", null, "point"),
  field("unghosted", null, COMPONENT, list),
];

export const VISUALIZATION: Record<WrittenVersion, Layout> = {
  "2.1": [...HINTS, SELECTION, ...AFTER_HINTS],
  "3.0": [SELECTION, ...HINTS, ...AFTER_HINTS],
};

/** The paths of a viewpoint's unknowns that belong in the markup begin with this. */
export const IN_MARKUP = "markup:";

export const PROJECT: Layout = [
  field("id", "Project/@ProjectId", kinds.text, {
    fallback: (version, { name }) => (name || version === "3.0" ? createUUID() : undefined),
  }),
  field("name", "Project/Name"),
  field("extensionSchema", ["ExtensionSchema", null], kinds.text, or("", "2.1")),
];

/** "Viewpoint/@Guid" is the attribute Guid of the element Viewpoint. */
export function splitPath(path: string): [elements: string, attribute: string | undefined] {
  const [elements, attribute] = path.split(/\/?@/);
  return [elements, attribute];
}
