/** The tokens and values of ISO 10303-21, the text form of STEP. */

/** Exporters forget to double an apostrophe, so one ends a string only where a parameter can end. */
export const STRING = /'[^']*(?:(?:''|'(?!\s*[,)/]))[^']*)*'/.source;
export const COMMENT = /\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\//.source;

export interface Reference {
  id: number;
}

/** An enumeration is a string with its dots, as ".MILLI.". A typed value, as `LENGTH_MEASURE(2.)`, is its content. */
export type Value = number | string | Reference | Value[] | null;

const TOKEN = new RegExp(
  `\\s*(?:(${STRING})|#(\\d+)|([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:E[-+]?\\d+)?)|(\\.\\w+\\.)|(!?[A-Z_]\\w*)|([(),$*])|${COMMENT}|"\\w*"|$)`,
  "iy",
);

/**
 * Parses what follows an instance's "=": its parameters, by the name of its type. A complex instance has several
 * types, each with the parameters that it adds. Null if the text is malformed.
 */
export function parseInstance(text: string): Map<string, Value[]> | null {
  const types = new Map<string, Value[]>();
  const open: { values: Value[]; keyword: string }[] = [];
  let keyword = "";
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const token = TOKEN.exec(text);
    if (!token) return null;
    const [, string, id, number, enumeration, word, mark] = token;
    const values = open.at(-1)?.values;
    if (word) {
      keyword = word.toUpperCase();
    } else if (mark === "(") {
      open.push({ values: [], keyword });
      keyword = "";
    } else if (mark === ")") {
      const closed = open.pop();
      if (!closed) return null;
      const isType = open.length === 0 || (open.length === 1 && !open[0].keyword);
      if (!isType) open[open.length - 1].values.push(closed.keyword ? (closed.values[0] ?? null) : closed.values);
      else if (closed.keyword) types.set(closed.keyword, closed.values);
    } else if (string) values?.push(decodeString(string.slice(1, -1)));
    else if (id) values?.push({ id: Number(id) });
    else if (enumeration) values?.push(enumeration.toUpperCase());
    else if (mark === "$" || mark === "*") values?.push(null);
    else if (number && !Number.isFinite(Number(number))) return null;
    else if (number) values?.push(Number(number));
  }
  return open.length === 0 && types.size > 0 ? types : null;
}

const ESCAPE = /''|\\\\|\\X([24])\\([\dA-F]+)\\X0\\|\\X\\([\dA-F]{2})|\\S\\([ -~])|\\P([A-I])\\/gi;

/** A backslash that starts no escape, as in a Windows path, stands for itself. */
function decodeString(text: string): string {
  let page = 1;
  return text.replace(
    ESCAPE,
    (escape, width?: string, units?: string, latin?: string, high?: string, part?: string) => {
      if (units) {
        const codes = units.match(width === "2" ? /.{4}/g : /.{8}/g) ?? [];
        return codes.map((code) => String.fromCodePoint(Math.min(parseInt(code, 16), 0x10ffff))).join("");
      }
      if (latin) return String.fromCharCode(parseInt(latin, 16));
      if (high) return new TextDecoder(`iso-8859-${page}`).decode(Uint8Array.of(high.charCodeAt(0) + 128));
      if (!part) return escape[0];
      page = part.toUpperCase().charCodeAt(0) - 64;
      return "";
    },
  );
}
