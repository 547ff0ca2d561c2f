/** Writes one topic's folder. */
import { createUUID } from "../../math/scalar";
import type { BCFElement, BCFPerspectiveCamera, BCFTopic, BCFViewpoint } from "../types";
import type { Documents } from "./documents";
import type { Folder } from "./folder";
import { IN_MARKUP, MARKUP, VISUALIZATION } from "./layouts";
import { NAMESPACES } from "./read-topic";
import { type Writing, isMissing, writeRecord } from "./write-record";
import { element, toXmlFile } from "./xml";

const STAND_IN_CAMERA: BCFPerspectiveCamera = {
  position: [30, -30, 30],
  direction: [-1, 1, -1],
  up: [-1, 1, 2],
  fieldOfView: 60,
};

const isPng = (bytes: Uint8Array): boolean => bytes[0] === 0x89 && bytes.length >= 24;

/** Width over height, from the header of a PNG file. */
function aspectRatioOf(picture: Uint8Array | undefined): number | undefined {
  if (!picture || !isPng(picture)) return undefined;
  const header = new DataView(picture.buffer, picture.byteOffset);
  return header.getUint32(16) / (header.getUint32(20) || NaN) || undefined;
}

/** BCF 3.0 requires a camera, with an aspect ratio. */
function withFullCamera(view: BCFViewpoint, { version, warn }: Writing): BCFViewpoint {
  if (version !== "3.0") return view;
  const key = view.orthogonalCamera && !view.perspectiveCamera ? "orthogonalCamera" : "perspectiveCamera";
  if (!view[key]) warn("a viewpoint has no camera, which BCF 3.0 requires, and is given one that looks at the origin");
  const camera = view[key] ?? STAND_IN_CAMERA;
  return { ...view, [key]: { ...camera, aspectRatio: camera.aspectRatio ?? aspectRatioOf(view.snapshot) } };
}

/** Writes a viewpoint's files through `add`, and gives what the markup says of it. */
function writeViewpoint(
  viewpoint: BCFViewpoint,
  isFirst: boolean,
  add: (name: string, bytes: Uint8Array) => string,
  writing: Writing,
): BCFViewpoint {
  const { guid = createUUID(), index, snapshot, unknown = [] } = viewpoint;
  let { fileName, snapshotName } = viewpoint;
  // Old programs look for these names alone.
  const suffix = isFirst ? "" : `-${guid}`;
  const layout = VISUALIZATION[writing.version];
  const view = {
    ...viewpoint,
    guid: viewpoint.fileGuid ?? guid,
    unknown: unknown.filter(({ path }) => !path.startsWith(IN_MARKUP)),
  };
  const keys = [...layout.map(({ key }) => key), "unknown"] as (keyof BCFViewpoint)[];
  if (keys.some((key) => key !== "guid" && !isMissing(view[key]))) {
    const root = element("VisualizationInfo", { ...NAMESPACES });
    writeRecord(root, layout, { ...withFullCamera(view, writing) }, writing);
    fileName = add(fileName ?? `viewpoint${suffix}.bcfv`, toXmlFile(root));
  }
  if (snapshot) snapshotName = add(snapshotName ?? `snapshot${suffix}.${isPng(snapshot) ? "png" : "jpg"}`, snapshot);
  const inMarkup = unknown.filter(({ path }) => path.startsWith(IN_MARKUP));
  const entry = { guid, index, fileName, snapshotName };
  return { ...entry, unknown: inMarkup.map((each) => ({ ...each, path: each.path.slice(IN_MARKUP.length) })) };
}

/** Gives the markup that it wrote. */
export function writeTopic(
  topic: Partial<BCFTopic>,
  folder: string,
  archive: Folder,
  documents: Documents,
  writing: Writing,
): BCFElement {
  const add = (name: string, bytes: Uint8Array): string =>
    archive.add(`${folder}/${name.replace(/(^|[\\/])\.\.(?=[\\/]|$)/g, "$1_")}`, bytes).slice(folder.length + 1);
  // So that no other file takes its name.
  archive.set(`${folder}/markup.bcf`, toXmlFile(element("Markup")));
  for (const [name, bytes] of topic.attachments ?? []) add(name, bytes);
  const record = {
    ...topic,
    viewpoints: topic.viewpoints?.map((viewpoint, i) => writeViewpoint(viewpoint, i === 0, add, writing)),
    documents: topic.documents?.map((document) => documents.adapt(document, folder, writing.version)),
  };
  const markup = writeRecord(element("Markup", { ...NAMESPACES }), MARKUP, record, writing);
  archive.set(`${folder}/markup.bcf`, toXmlFile(markup));
  return markup;
}
