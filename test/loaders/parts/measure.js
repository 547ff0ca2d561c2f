import { expect } from "vitest";

export function expectClose(actual, expected, tolerance = 1e-6) {
  const snapped = Array.from(actual, (value, i) => (Math.abs(value - expected[i]) <= tolerance ? expected[i] : value));
  expect(snapped).toEqual(expected);
}

/** All that a model shows, as plain data. */
export function contentOf(model) {
  return Object.values(model.meshes).map(({ name, geometry, material }) => ({
    name,
    ...Object.fromEntries(
      ["positions", "normals", "uv", "colors", "indices"].map((key) => [key, [...(geometry[key] ?? [])]]),
    ),
    color: [...(material.diffuse ?? material.baseColor)],
  }));
}

export function countTriangles(model) {
  const geometries = Object.values(model.meshes).map(({ geometry }) => geometry);
  return geometries.reduce(
    (sum, { primitive, indices }) => sum + (primitive === "triangles" ? indices.length / 3 : 0),
    0,
  );
}

/** The ways that editors and exporters save one text. */
export function savedForms(text) {
  const utf16 = (content) => Buffer.from(content, "utf16le");
  return Object.entries({
    "a byte-order mark": `\ufeff${text}`,
    "UTF-16": utf16(`\ufeff${text}`),
    "big-endian UTF-16 with no mark": utf16(text).swap16(),
    "windows-1252": Buffer.from(text, "latin1"),
    CRLF: text.replaceAll("\n", "\r\n"),
    CR: text.replaceAll("\n", "\r"),
    "tabs and trailing spaces": text.replace(/ (?=-?\d)/g, "\t").replaceAll("\n", " \n"),
    "no-break spaces": text.replace(/(?<!mtllib) /g, "\u00a0"),
    "no last line end": text.trimEnd(),
    "an end-of-file mark and padding": `${text}\x1a\0\0`,
    "decimal commas": text.replace(/(\d)\.(\d)/g, "$1,$2"),
    exponents: text.replace(/-?\d+\.\d+/g, (number) => Number(number).toExponential().toUpperCase()),
  });
}
