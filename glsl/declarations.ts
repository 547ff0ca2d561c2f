/** Treats WGSL and GLSL alike, as a list of top-level declarations that refer to each other by name. */

export interface Declaration {
  text: string;
  /** Where the text begins in its source. */
  start: number;
}

/** Replaces comments, which may nest, by spaces, so that lines and columns stay where they are. */
export function blankComments(source: string): string {
  let depth = 0;
  let result = "";
  const tokens = /\/\*|\*\/|\/\/|[^/*]+|[/*]/g;
  for (let match = tokens.exec(source); match; match = tokens.exec(source)) {
    let [token] = match;
    let comment = depth > 0;
    if (token === "/*") comment = ++depth > 0;
    else if (token === "*/" && comment) depth--;
    else if (token === "//" && !comment) {
      const end = source.indexOf("\n", match.index);
      tokens.lastIndex = end < 0 ? source.length : end;
      token = source.slice(match.index, tokens.lastIndex);
      comment = true;
    }
    result += comment ? token.replace(/[^\n]/g, " ") : token;
  }
  return result;
}

/** Splits source that has no comments. */
export function splitDeclarations(source: string): Declaration[] {
  const declarations: Declaration[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of source.matchAll(/\{|\}(?:\s*;)?|;/g)) {
    if (token === "{") depth++;
    else if (token !== ";") depth--;
    if (depth > 0) continue;
    const end = index + token.length;
    const text = source.slice(start, end).trimStart();
    declarations.push({ text, start: end - text.length });
    start = end;
  }
  return declarations;
}

/** Writes declarations with a blank line between them, and none within them. */
export function joinDeclarations(declarations: readonly string[]): string {
  return declarations.map((text) => text.replace(/\s*\n/g, "\n")).join("\n\n");
}

/** The names in a text, without those of members. */
export function wordsOf(text: string): string[] {
  return text.match(/(?<![.\w])[A-Za-z_]\w*/g) ?? [];
}

/** Keeps the declarations for which `nameOf` gives no name, and all that those refer to, in their order. */
export function keepReachable(
  declarations: readonly Declaration[],
  nameOf: (text: string) => string | undefined,
): Declaration[] {
  const names = declarations.map(({ text }) => nameOf(text));
  const kept = new Set(declarations.filter((_, index) => !names[index]));
  for (const { text } of kept) {
    const words = new Set(wordsOf(text));
    names.forEach((name, index) => name && words.has(name) && kept.add(declarations[index]));
  }
  return declarations.filter((declaration) => kept.has(declaration));
}

/** Puts text on one line, with spaces only where two tokens would otherwise fuse. */
export function squeeze(text: string): string {
  return text.trim().replace(/\s+/g, (space: string, index: number, whole: string) => {
    const neighbours = whole[index - 1] + whole[index + space.length];
    return /\w\w|[-+*/&|<>][-+*/&|<>=]/.test(neighbours) ? " " : "";
  });
}
