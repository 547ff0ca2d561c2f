/** A shader's text as its author wrote it, with a name to show in errors. */
export interface Source {
  name: string;
  text: string;
}

/** The text itself, a script element or its ID, or a URL. */
export type GivenSource = string | HTMLScriptElement;

/** An error in a user's shader. Its message names the source and, where that is known, quotes the line. */
export class SourceError extends Error {
  constructor({ name, text }: Source, line: number | null, cause: string) {
    const quoted = line && text.split("\n")[line - 1]?.trim();
    super(`${name}${line ? `, line ${line}` : ""}: ${cause}${quoted ? `\n    ${quoted}` : ""}`);
  }
}

/** Counts from 1. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

/** The line breaks of a text. What takes its place ends with them, so that later lines keep their numbers. */
export function lineBreaksOf(text: string): string {
  return text.replace(/[^\n]/g, "");
}

/** @param role The option that gave it, which also names a source that has no name of its own. */
export async function readSource(role: string, given: GivenSource): Promise<Source> {
  if (typeof given === "string" && /[{\n]/.test(given) && !/^\w+:\S/.test(given)) return { name: role, text: given };
  const element = typeof given === "string" ? globalThis.document?.getElementById(given.replace(/^#/, "")) : given;
  if (element && !element.getAttribute("src")) return { name: `#${element.id || role}`, text: element.textContent };
  const url = element?.getAttribute("src") ?? (given as string);
  if (url.startsWith("#")) throw new Error(`${role}: there is no element "${url}"; put its script tag before this one`);
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return { name: /^(data|blob):/.test(url) ? role : url, text: await response.text() };
  } catch (cause) {
    const advice = `give a URL, a script tag's "#id" or the shader's text`;
    throw new Error(`${role}: "${url}" could not be fetched (${(cause as Error).message}); ${advice}`, { cause });
  }
}
