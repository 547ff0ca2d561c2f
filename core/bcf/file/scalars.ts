/** The kinds of value that an attribute or an element's text holds. */
import { GLOBAL_ID, toGuid } from "../guid";

export type WrittenVersion = "2.1" | "3.0";

export interface Scalar {
  /** For messages: "a number". */
  what: string;
  /** Undefined if the text spells no such value. */
  parse(text: string): unknown;
  /** The nearest text that the version's schema allows, or undefined if there is none. */
  format(value: never, version: WrittenVersion): string | undefined;
}

/** Whether a value is what its own text would be read as. */
export function isOfKind(kind: Scalar, value: unknown): boolean {
  return typeof value !== "object" && typeof kind.parse(String(value)) === typeof value;
}

/** Free text, whose spaces and line ends are its own. */
export const prose: Scalar = { what: "text", parse: (text) => text, format: String };

export const text: Scalar = { ...prose, parse: (text) => text.trim() };

export const guid: Scalar = { ...text, format: toGuid };

export const globalId: Scalar = { ...text, format: (value: string) => (GLOBAL_ID.test(value) ? value : undefined) };

const FLAGS = new Map(Object.entries({ true: true, false: false, 1: true, 0: false }));

export const flag: Scalar = {
  what: "true or false",
  parse: (text) => FLAGS.get(text.trim().toLowerCase()),
  format: String,
};

function numberWhere(what: string, test: (value: number) => boolean): Scalar {
  const parse = (text: string): number | undefined => {
    // Exporters that follow the user's locale write a decimal comma. None groups thousands.
    const value = /^\s*[+-]?[\d.,]+(e[+-]?\d+)?\s*$/i.test(text) ? Number(text.replace(",", ".")) : NaN;
    return Number.isFinite(value) && test(value) ? value : undefined;
  };
  return { what, parse, format: String };
}

export const number = numberWhere("a number", () => true);
export const positive = numberWhere("a number above 0", (value) => value > 0);
export const integer = numberWhere("a whole number", (value) => value === (value | 0));

export const fieldOfView: Scalar = {
  ...numberWhere("an angle between 0 and 180", (value) => value > 0 && value < 180),
  format: (value: number, version) => String(version === "2.1" ? Math.min(Math.max(value, 45), 60) : value),
};

export const color: Scalar = {
  what: "6 or 8 hexadecimal digits",
  parse: (text) => /^#?((?:[\da-f]{2}){3,4})$/i.exec(text.trim())?.[1].toUpperCase(),
  format: (value: string) => color.parse(value) as string,
};

export const imageFormat: Scalar = {
  what: '"png" or "jpg"',
  parse: (text) => /^(png|jpe?g)$/.exec(text.trim().toLowerCase())?.[0].replace("e", ""),
  format: (value: string, version) => (version === "2.1" ? value.toUpperCase() : value.toLowerCase()),
};

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)?)? ?(Z|[+-]\d\d:\d\d)?$/;

/** Dates stay text, so that their time zones and digits survive. One such as "01/02/2024" is not guessed at. */
export const date: Scalar = {
  ...text,
  what: "a date",
  format(value: string) {
    const [, day, minute = "00:00", second = ":00", zone = ""] = ISO_DATE.exec(value) ?? [];
    const isReal = new Date(`${day}T${minute}${second}Z`).toJSON()?.startsWith(day);
    return isReal ? `${day}T${minute}${second}${zone}` : undefined;
  },
};
