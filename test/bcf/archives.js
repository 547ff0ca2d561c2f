/** Makes and takes apart small BCF files. */
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { PNG } from "pngjs";

export const guid = (digit) => "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replaceAll("x", digit);

export const png = (width, height) => new Uint8Array(PNG.sync.write(new PNG({ width, height })));

export function archive(version, files) {
  const all = { "bcf.version": `<Version VersionId="${version}"/>`, ...files };
  const entries = Object.entries(all).map(([path, body]) => [path, typeof body === "string" ? strToU8(body) : body]);
  return zipSync(Object.fromEntries(entries));
}

export function filesOf(bytes) {
  return Object.fromEntries(Object.entries(unzipSync(bytes)).filter(([path]) => !/[\\/]$/.test(path)));
}

/** The first file whose path ends so, without the white space between its tags. */
export function xmlOf(bytes, ending) {
  const [, file] = Object.entries(filesOf(bytes)).find(([path]) => path.endsWith(ending));
  return strFromU8(file).replace(/>\s+</g, "><");
}

export const markup = (digit, { title = "Leak", inTopic = "", after = "" } = {}) =>
  `<Markup><Topic Guid="${guid(digit)}"><Title>${title}</Title><CreationDate>2024-03-01T10:00:00Z</CreationDate>` +
  `<CreationAuthor>ann</CreationAuthor>${inTopic}</Topic>${after}</Markup>`;

export const point = (name, x, y, z) => `<${name}><X>${x}</X><Y>${y}</Y><Z>${z}</Z></${name}>`;

export const CAMERA = `<PerspectiveCamera>${point("CameraViewPoint", 1.5, -9, 2)}${point("CameraDirection", 0, 1, 0)}${point("CameraUpVector", 0, 0, 1)}<FieldOfView>50</FieldOfView></PerspectiveCamera>`;

/** A topic with every field that any version has. */
export function fullTopic() {
  const wall = { guid: "1E8YkwPMfB$h99jtn_uAjI", originatingSystem: "Draughtsman", authoringToolId: "17" };
  const pose = { position: [1e-7, -2.5, 6378137.123456789], direction: [0, 1, 0], up: [0, 0, 1], aspectRatio: 1.5 };
  const signed = { modifiedDate: "2024-03-02T08:30:00.1234567+01:00", modifiedAuthor: "bo" };
  return {
    guid: guid("A"),
    title: 'Tür <b>&amp;</b> "門" 🚪',
    description: "  Two lines,\r\nand ]]> --> ?>  ",
    ...{ type: "Clash", status: "In progress", priority: "High", stage: "Design", labels: ["MEP", "Fire"], index: 3 },
    ...{ creationDate: "2024-03-01T10:00:00Z", creationAuthor: "ann", ...signed },
    ...{ dueDate: "2024-04-01T00:00:00", assignedTo: "cy", serverAssignedId: "--> 7 --" },
    referenceLinks: ["https://example.com/a?b=1&c=2"],
    relatedTopics: [guid("b"), guid("c")],
    files: [
      { name: "house.ifc", ifcProject: "2SugUv4EX5LAhcVpDp2dUH", isExternal: true, date: "2024-01-01T00:00:00Z" },
    ],
    documents: [{ guid: guid("d"), description: "Spec", reference: "https://example.com/spec.pdf", isExternal: true }],
    snippet: {
      type: "JSON",
      reference: "snippet.json",
      referenceSchema: "https://example.com/schema",
      isExternal: false,
    },
    attachments: new Map([["snippet.json", strToU8("{}")]]),
    comments: [
      { guid: guid("e"), text: "Seen", author: "bo", date: "2024-03-02T08:00:00Z", viewpoint: guid("1"), ...signed },
    ],
    viewpoints: [
      {
        ...{ guid: guid("1"), index: 0, snapshot: png(3, 2), perspectiveCamera: { ...pose, fieldOfView: 35 } },
        ...{ defaultVisibility: false, exceptions: [wall], selection: [wall], unghosted: [wall], pin: [1, -2, 3] },
        ...{ spacesVisible: true, spaceBoundariesVisible: false, openingsVisible: false },
        coloring: [{ color: "80FF0000", components: [wall] }],
        clippingPlanes: [{ location: [0, 0, 3], direction: [0, 0, 1] }],
        lines: [{ start: [0, 0, 0], end: [1, 1, 1] }],
        bitmaps: [
          { format: "png", reference: "b.png", location: [0, 0, 0], normal: [0, 0, 1], up: [0, 1, 0], height: 2 },
        ],
      },
      { guid: guid("2"), orthogonalCamera: { ...pose, viewToWorldScale: 12 }, selection: [wall] },
      { guid: guid("3"), snapshot: png(1, 1) },
    ],
  };
}
