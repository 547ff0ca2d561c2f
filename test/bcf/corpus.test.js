/** buildingSMART's test cases and schemas. */
import { createHash } from "node:crypto";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readBCF, writeBCF } from "cutaway";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { validateXML } from "xmllint-wasm";
import { filesOf, fullTopic } from "./archives.js";

const folder = process.env.CUTAWAY_SHARED && join(process.env.CUTAWAY_SHARED, "models/bcf");
const cases = folder ? readdirSync(folder, { recursive: true }).filter((path) => /\.bcf(zip)?$/.test(path)) : [];
const onWarning = (message) => expect.unreachable(message);
const read = (bytes) => readBCF(bytes, { onWarning });
const bytesOf = (path) => readFileSync(join(folder, path));

const SCHEMAS = {
  "markup.xsd": /markup\.bcf$/,
  "visinfo.xsd": /\.bcfv$/,
  "project.xsd": /^project\.bcfp$/,
  "version.xsd": /^bcf\.version$/,
  "extensions.xsd": /^extensions\.xml$/,
  "documents.xsd": /^documents\.xml$/,
};

/** Every attribute's value and every element's text, as "name=value". */
function valuesIn(bytes) {
  const [values, parser] = [[], new SaxesParser()];
  let name;
  const add = (key, text) => {
    const value = /^[-\d.e]+$/i.test(text.trim()) ? Number(text) : text.trim();
    if (value !== "" && !/^(xmlns|xsi)/.test(key)) values.push(`${key}=${value}`);
  };
  parser.on("opentag", (tag) => {
    name = tag.name;
    for (const [key, value] of Object.entries(tag.attributes)) add(key, value);
  });
  parser.on("text", (text) => add(name, text));
  parser.write(new TextDecoder().decode(bytes)).close();
  return values;
}

/** With a hash for each file, which compares far quicker than its bytes. */
function digest(value) {
  if (ArrayBuffer.isView(value)) return createHash("md5").update(value).digest("hex");
  if (Array.isArray(value)) return value.map(digest);
  if (typeof value !== "object") return value;
  return Object.fromEntries(
    (value instanceof Map ? [...value] : Object.entries(value)).map(([key, each]) => [key, digest(each)]),
  );
}

describe.skipIf(!folder)("the public cases", () => {
  test.each(["2.1", "3.0"])("and topics of our own are written as valid BCF %s", async (version) => {
    const sources = [...(await Promise.all(cases.map((path) => read(bytesOf(path))))), [fullTopic()], [{}]];
    const written = await Promise.all(sources.map((topics) => writeBCF(topics, { version, onWarning })));
    const files = written.flatMap((bytes, i) =>
      Object.entries(filesOf(bytes)).map(([path, contents]) => ({ i, path, contents })),
    );
    const schemas = readdirSync(join(folder, version, "schemas")).map((fileName) => ({
      fileName,
      contents: bytesOf(`${version}/schemas/${fileName}`),
    }));
    for (const schema of schemas.filter(({ fileName }) => fileName in SCHEMAS)) {
      const xml = files
        .filter(({ path }) => SCHEMAS[schema.fileName].test(path))
        .map(({ i, path, contents }) => ({ fileName: `${cases[i] ?? i}-${path}`.replaceAll("/", "-"), contents }));
      expect(xml.length).toBeGreaterThan(0);
      const { errors, valid } = await validateXML({
        xml,
        schema: [schema],
        preload: schemas.filter((each) => each !== schema),
      });
      expect(errors.map(({ rawMessage }) => rawMessage)).toEqual([]);
      expect(valid).toBe(true);
    }
  });

  test.each(cases)("%s is written again without loss", async (path) => {
    const topics = await read(bytesOf(path));
    expect(topics.length).toBeGreaterThan(0);
    const essence = topics.map(({ project: { id, name }, ...topic }) => ({
      ...topic,
      project: { ...(id && { id }), ...(name && { name }) },
    }));
    for (const version of ["2.1", "3.0"]) {
      const bytes = await writeBCF(topics, { version, onWarning });
      expect(digest(await read(bytes))).toMatchObject(digest(essence));
      if (!path.startsWith(version)) continue;
      // The same again, with no help from the reader.
      const written = filesOf(bytes);
      for (const [name, original] of Object.entries(filesOf(bytesOf(path)))) {
        // One case's folder is not named for its topic, as ours is.
        const copy = written[name] ?? written[name.replace(/^[^/]*/, topics[0].guid)];
        if (/\.(bcf[vp]?|xml|xsd)$/.test(name))
          expect(valuesIn(copy), name).toEqual(expect.arrayContaining(valuesIn(original)));
        else if (name !== "bcf.version") expect(Buffer.compare(copy, original), name).toBe(0);
      }
    }
  });
});
