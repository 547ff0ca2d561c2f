import { readBCF, writeBCF } from "cutaway";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { CAMERA, archive, filesOf, fullTopic, guid, markup, png, point, xmlOf } from "./archives.js";

const onWarning = (message) => expect.unreachable(message);
const read = (bytes) => readBCF(bytes, { onWarning });
const write = (topics, version) => writeBCF(topics, { version, onWarning });

async function readWithWarnings(bytes) {
  const warnings = [];
  return [await readBCF(bytes, { onWarning: (message) => warnings.push(message) }), warnings];
}

const withViewpoint = (version, inside) =>
  archive(version, {
    "t/markup.bcf": markup("1"),
    "t/viewpoint.bcfv": `<VisualizationInfo>${inside}</VisualizationInfo>`,
  });

describe.each([
  ["2.1", "3.0"],
  ["3.0", "2.1"],
])("BCF %s", (version, other) => {
  test(`gives back every field, also by way of ${other}`, async () => {
    const first = await read(await write([fullTopic()], version));
    expect(first).toMatchObject([fullTopic()]);
    expect(first[0].project.version).toBe(version);
    expect(await read(await write(first, other))).toMatchObject([fullTopic()]);
  });

  test("fills in what a new topic lacks", async () => {
    const [topic] = await read(
      await write([{ title: "Leak", dueDate: new Date(0), comments: [{ text: "Hm" }] }], version),
    );
    const isNow = expect.stringMatching(/^2\d{3}-.*Z$/);
    expect(topic).toMatchObject({
      title: "Leak",
      creationDate: isNow,
      dueDate: "1970-01-01T00:00:00.000Z",
      viewpoints: [],
    });
    expect(topic.comments).toEqual([{ guid: expect.any(String), text: "Hm", author: "Unknown", date: isNow }]);
  });

  test("keeps what it does not understand, where it was", async () => {
    const cost = '<v:Cost xmlns:v="urn:v" unit="€">12 <v:b>or</v:b> so</v:Cost>';
    const comment = `<Comment Guid="${guid("2")}" mood="calm"><Date>2024-03-01T10:00:00Z</Date><Votes>3</Votes><Author>bo</Author><Comment>Yes</Comment></Comment>`;
    const entry = `<Viewpoints Guid="${guid("3")}" pinned="1"><Viewpoint>v.bcfv</Viewpoint></Viewpoints>`;
    const components =
      '<Components><Selection by="lasso"><Component IfcGuid="1E8YkwPMfB$h99jtn_uAjI"><Layer>7</Layer></Component></Selection></Components>';
    const source = archive("2.1", {
      "t/markup.bcf": markup("1", { inTopic: `<!-- by hand -->${cost}`, after: comment + entry })
        .replace("<Title>", '<Title lang="en">')
        .replace("<CreationDate>", '<Labels>A</Labels><Labels hue="red">B</Labels><CreationDate>'),
      "t/v.bcfv": `<VisualizationInfo>${components}${CAMERA.replace("</Z>", "</Z><W>1</W>")}<Sun hour="9"/></VisualizationInfo>`,
      "t/deep/extra.bin": Uint8Array.of(1, 2, 3),
      "vendor.json": "{}",
      "project.bcfp":
        '<ProjectExtension><Project ProjectId="p" tier="gold"><Name>P</Name></Project><ExtensionSchema/></ProjectExtension>',
    });
    const [topic] = await read(await write(await read(source), other));
    const bytes = await write([{ ...topic, title: "Mended" }], version);
    for (const part of [
      '<Title lang="en">Mended</Title>',
      `</CreationAuthor><!-- by hand -->${cost}`,
      ' hue="red">B<',
      'mood="calm"',
      "</Date><Votes>3</Votes><Author>",
      'pinned="1"',
    ]) {
      expect(xmlOf(bytes, "markup.bcf")).toContain(part);
    }
    for (const part of [
      '<Selection by="lasso">',
      "<Layer>7</Layer></Component>",
      "</Z><W>1</W>",
      '</PerspectiveCamera><Sun hour="9"/>',
    ]) {
      expect(xmlOf(bytes, "v.bcfv")).toContain(part);
    }
    expect(xmlOf(bytes, "project.bcfp")).toContain('tier="gold"');
    expect(filesOf(bytes)).toMatchObject({
      [`${guid("1")}/deep/extra.bin`]: Uint8Array.of(1, 2, 3),
      "vendor.json": strToU8("{}"),
    });
  });

  test("gives back any text", async () => {
    const text = fc
      .string({ unit: fc.constantFrom(..."<>&\"'-]\r\n\t é🚪x"), minLength: 1 })
      .map((each) => `a${each}z`);
    const check = async (words) => {
      const topic = { title: words, status: words, description: words, serverAssignedId: words };
      expect(await read(await write([topic], version))).toMatchObject([topic]);
    };
    await fc.assert(fc.asyncProperty(text, check), { seed: 1, numRuns: 25 });
  });
});

test("2.1 gets the nearest field of view that it allows, and another program's change to that wins", async () => {
  const files = filesOf(await write([fullTopic()], "2.1"));
  const path = `${guid("a")}/viewpoint.bcfv`;
  const edited = Buffer.from(files[path]).toString().replace(">45<", ">55<");
  const [topic] = await read(archive("2.1", { ...files, [path]: edited }));
  expect(topic.viewpoints[0].perspectiveCamera.fieldOfView).toBe(55);
});

test("a document within the file is found where each version looks for it", async () => {
  const pdf = strToU8("%PDF");
  const inTopic = "<DocumentReference><ReferencedDocument>../plan.pdf</ReferencedDocument></DocumentReference>";
  const as30 = await write(
    await read(archive("2.1", { "t/markup.bcf": markup("1", { inTopic }), "plan.pdf": pdf })),
    "3.0",
  );
  const [, documentGuid] = /<DocumentGuid>(.*?)</.exec(xmlOf(as30, "markup.bcf"));
  expect(filesOf(as30)[`Documents/${documentGuid}`]).toEqual(pdf);
  expect(xmlOf(as30, "documents.xml")).toContain(`<Document Guid="${documentGuid}"><Filename>plan.pdf<`);

  const [topic] = await read(as30);
  const as21 = await write([{ ...topic, documents: [{ documentGuid }] }], "2.1");
  expect(xmlOf(as21, "markup.bcf")).toContain("<ReferencedDocument>plan.pdf<");
  expect(filesOf(as21)[`${guid("1")}/plan.pdf`]).toEqual(pdf);
});

test("the topics of two files keep their own files of one name, and their lists are joined", async () => {
  const header = '<Markup><Header><File isExternal="false"><Reference>../a.ifc</Reference></File></Header>';
  const sources = ["1", "2"].map((digit) =>
    archive("3.0", {
      "t/markup.bcf": markup(digit).replace("<Markup>", header),
      "a.ifc": digit,
      "extensions.xml": `<Extensions><Stages><Stage>S${digit}</Stage></Stages></Extensions>`,
    }),
  );
  const bytes = await write((await Promise.all(sources.map(read))).flat());
  const topics = await read(bytes);
  expect(topics.map(({ files }) => xmlOf(bytes, files[0].reference.slice(3)))).toEqual(["1", "2"]);
  expect(topics[0].project.extensions).toEqual({
    stages: ["S1", "S2"],
    types: ["Issue"],
    statuses: ["Open"],
    users: ["ann"],
  });
});

describe("BCF 2.0", () => {
  const [a, b] = ["a", "b"].map((letter) => letter.repeat(22));
  const component = (id, flags) => `<Component IfcGuid="${id}" ${flags}/>`;
  test.each([
    [component(a, 'Visible="false"') + component(b, 'Selected="true"'), true, [a], [b]],
    [component(a, 'Visible="true"') + component(b, 'Selected="true"'), false, [a, b], [b]],
    [component(a, 'Selected="true" Visible="true"'), true, [], [a]],
  ])("has one list of components: %s", async (list, isShown, exceptions, selection) => {
    const [topic] = await read(withViewpoint("2.0", `<Components>${list}</Components>${CAMERA}`));
    const [view] = topic.viewpoints;
    const guids = (components = []) => components.map((each) => each.guid);
    expect([view.defaultVisibility, guids(view.exceptions), guids(view.selection)]).toEqual([
      isShown,
      exceptions,
      selection,
    ]);
  });

  test("has its status in its comments", async () => {
    const after = `<Comment Guid="${guid("2")}"><VerbalStatus>Done</VerbalStatus><Status>Error</Status><Comment>Hm</Comment><Topic Guid="${guid("1")}"/></Comment>`;
    const bytes = await write(await read(archive("2.0", { "t/markup.bcf": markup("1", { after }) })), "3.0");
    expect(xmlOf(bytes, "markup.bcf")).not.toContain("<Status>");
    expect(await read(bytes)).toMatchObject([{ type: "Error", status: "Done", comments: [{ verbalStatus: "Done" }] }]);
  });
});

describe("as real programs write it", () => {
  const text = markup("1", { title: "Tür" });
  test.each([
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Latin-1", Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, "latin1")],
    ["UTF-8 that says UTF-16", `<?xml version="1.0" encoding="utf-16"?>${text}`],
    ["a blank first line, and padding", `\r\n<?xml version="1.0"?>${text}\0\0`],
    ["CDATA", text.replace("Tür", "\n  <![CDATA[Tür]]>\n")],
  ])("in %s", async (_, body) => {
    expect(await read(archive("2.1", { "t/markup.bcf": body }))).toMatchObject([{ title: "Tür" }]);
  });

  test("in a folder, with backslashes, capitals and no version", async () => {
    const bytes = zipSync({ "notes\\t\\Markup.BCF": strToU8(text), "notes\\t\\Snapshot.PNG": png(1, 1) });
    expect(await read(new Blob([bytes]))).toMatchObject([{ title: "Tür", viewpoints: [{ snapshot: png(1, 1) }] }]);
  });

  test.each([
    ["Windows-1252", Buffer.from(markup("1", { title: "Tür à côté" }), "latin1"), "Tür à côté"],
    [
      "UTF-8 with a stray byte",
      strToU8(markup("1", { title: "Tür à côté~" })).map((byte) => (byte === 126 ? 255 : byte)),
      "Tür à côté\ufffd",
    ],
  ])("in %s, with a warning", async (_, body, title) => {
    const result = await readWithWarnings(archive("2.1", { "t/markup.bcf": body }));
    expect(result).toMatchObject([[{ title }], [expect.stringMatching(/not valid Unicode/)]]);
  });

  test("with decimal commas", async () => {
    const [topic] = await read(withViewpoint("2.1", CAMERA.replace("1.5", "1,5")));
    expect(topic.viewpoints[0].perspectiveCamera.position).toEqual([1.5, -9, 2]);
  });
});

describe("bad input", () => {
  const entity = `<!DOCTYPE Markup [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>${markup("2", { title: "&b;" })}`;
  test.each([
    ["cut short", markup("2").slice(0, -9), /bad\/markup.bcf: line 1: the XML is damaged/],
    ["with entities", entity, /DOCTYPE/],
    ["with an entity that is not declared", markup("2", { title: "&b;" }), /undefined entity/],
    ["nested deeply", markup("2", { inTopic: "<a>".repeat(200) + "</a>".repeat(200) }), /nested over 100/],
    ["of another kind", "<html/>", /<html> in place of <Markup>/],
    ["that is empty", "", /damaged/],
  ])("a topic %s is reported and kept, and the others are read", async (_, bad, pattern) => {
    const [topics, warnings] = await readWithWarnings(
      archive("2.1", { "bad/markup.bcf": bad, "t/markup.bcf": markup("1") }),
    );
    expect(topics.map(({ title }) => title)).toEqual(["Leak"]);
    expect(warnings).toEqual([expect.stringMatching(pattern)]);
    expect(filesOf(await write(topics))["bad/markup.bcf"]).toEqual(strToU8(bad));
    await expect(read(archive("2.1", { "bad/markup.bcf": bad }))).rejects.toThrow(pattern);
  });

  test("a bad camera costs only itself, and a damaged viewpoint is written again as it was", async () => {
    const cut = `<ClippingPlanes><ClippingPlane>${point("Location", 0, 0, 1)}${point("Direction", 0, 0, 1)}</ClippingPlane></ClippingPlanes>`;
    const [[topic], warnings] = await readWithWarnings(withViewpoint("2.1", CAMERA.replace("1.5", "NaN") + cut));
    expect(warnings).toEqual([
      't/viewpoint.bcfv: <PerspectiveCamera> is passed over: X of CameraViewPoint must be a number, not "NaN"',
    ]);
    expect(topic.viewpoints[0].clippingPlanes).toHaveLength(1);
    expect(xmlOf(await write([topic]), ".bcfv")).toContain("<X>NaN</X>");

    const [damaged, more] = await readWithWarnings(withViewpoint("2.1", "<Lines>"));
    expect(more).toEqual([expect.stringMatching(/^t\/viewpoint.bcfv: line 1/)]);
    expect(xmlOf(await write(damaged), ".bcfv")).toBe("<VisualizationInfo><Lines></VisualizationInfo>");
  });

  test("no path leads out of a topic's folder, or out of the archive", async () => {
    const viewpoints = [{ snapshot: png(1, 1), snapshotName: "../bcf.version" }];
    const topic = {
      guid: "../../up",
      title: "T",
      viewpoints,
      attachments: new Map([["..\\..\\run.sh", strToU8("x")]]),
    };
    const bytes = await write([topic]);
    const paths = Object.keys(filesOf(bytes)).filter((path) => !/^[\da-f-]{36}\/(_\/)*\w+\.\w+$/.test(path));
    expect(paths).toEqual(["bcf.version"]);
    expect(await read(bytes)).toMatchObject([{ guid: "../../up", viewpoints: [{ snapshot: png(1, 1) }] }]);
  });

  const good = archive("2.1", { "t/markup.bcf": markup("1"), zeros: new Uint8Array(100_000) });
  test.each([
    [strToU8("ISO-10303-21;"), {}, /not a ZIP archive/],
    ["notes.bcf", {}, /give its bytes/],
    [good.subarray(0, 200), {}, /cut short/],
    [zipSync({ "a.txt": strToU8("a") }), {}, /no bcf.version and no topic/],
    [archive("4.0", {}), {}, /BCF 4.0, and this Cutaway reads/],
    [good, { limits: { bytes: 50_000 } }, /raise limits.bytes/],
  ])("reading refuses %#", (bytes, options, pattern) => expect(readBCF(bytes, options)).rejects.toThrow(pattern));

  test.each([
    [{ title: "T" }, {}, /give an array of topics/],
    [[], { version: "2.0" }, /version must be "2.1" or "3.0"/],
    [[{ title: "T", labels: "MEP" }], {}, /topic 1 \("T"\): labels must be an array/],
    [[{ viewpoints: [{ pin: [0, NaN, 0] }] }], {}, /pin must be three numbers/],
    [[{ viewpoints: [{ coloring: [{ color: "red" }] }] }], {}, /color must be 6 or 8 hexadecimal digits/],
  ])("writing refuses %j", (topics, options, pattern) => expect(writeBCF(topics, options)).rejects.toThrow(pattern));

  test("two topics of one GUID are both written", async () => {
    const warnings = [];
    const bytes = await writeBCF([fullTopic(), fullTopic()], { onWarning: (message) => warnings.push(message) });
    expect(new Set((await read(bytes)).map((topic) => topic.guid)).size).toBe(2);
    expect(warnings).toEqual([expect.stringMatching(/^topic 2 .*another topic has the GUID/)]);
  });
});
