import { blankComments, splitDeclarations } from "../../glsl/declarations";
import type { Constants } from "../device";

const TOKEN = /\d[\w.]*|[\p{XID_Start}_]\p{XID_Continue}*|\S/gu;
const DECLARES = new Set(["fn", "struct", "alias", "override", "const", "var", "let"]);
/** Attributes whose arguments are fixed words, and name no declaration. */
const TAKES_WORDS = new Set(["builtin", "interpolate", "diagnostic"]);

interface Global {
  isOverride: boolean;
  /** The words in it that can only mean something of module scope. */
  uses: Set<string>;
}

/** The place of the name that the keyword at `index` declares, past the address space of a `var<…>`. */
function declaredAt(tokens: string[], index: number): number {
  return (tokens[index + 1] === "<" ? tokens.indexOf(">", index) : index) + 1 || tokens.length;
}

/** The words of a declaration from `start`, less its members, parameters and locals, which may hide an override. */
function freeWords(tokens: string[], start: number, isFunction: boolean): Set<string> {
  const words = new Set<string>();
  const scopes: { names: string[]; isLoopHeader?: boolean }[] = [];
  const parameters: string[] = [];
  // A local comes into scope at the end of its declaration.
  let declared: string | null = null;
  for (let i = start; i < tokens.length; i++) {
    const token = tokens[i];
    const isInBody = isFunction && scopes.length > 0;
    if (token === "@") {
      if (TAKES_WORDS.has(tokens[++i])) i = Math.max(tokens.indexOf(")", i), i);
    } else if (token === ".") i++;
    else if (token === "{") scopes.push({ names: isFunction ? parameters.splice(0) : [] });
    else if (token === "for") scopes.push({ names: [], isLoopHeader: true });
    else if (token === "}") {
      scopes.pop();
      if (scopes.at(-1)?.isLoopHeader) scopes.pop();
    } else if (token === ";") {
      if (declared) scopes.at(-1)?.names.push(declared);
      declared = null;
    } else if (isInBody && DECLARES.has(token)) declared = tokens[(i = declaredAt(tokens, i))];
    else if (!isInBody && tokens[i + 1] === ":") parameters.push(token);
    else if (!scopes.some(({ names }) => names.includes(token))) words.add(token);
  }
  return words;
}

/**
 * Tells which overrides an entry point statically uses, as WGSL defines it. In Safari 26 a pipeline draws nothing if a
 * stage is given any other (WebKit bug 317110).
 */
export class StaticUse {
  private readonly globals = new Map<string, Global>();
  private readonly byEntryPoint = new Map<string, Set<string>>();

  constructor(wgsl: string) {
    for (const { text } of splitDeclarations(blankComments(wgsl))) {
      const tokens: string[] = text.match(TOKEN) ?? [];
      const keyword = tokens.findIndex((token) => DECLARES.has(token));
      if (keyword < 0) continue;
      const name = declaredAt(tokens, keyword);
      const attributes = freeWords(tokens.slice(0, keyword), 0, false);
      const uses = new Set([...attributes, ...freeWords(tokens, name + 1, tokens[keyword] === "fn")]);
      this.globals.set(tokens[name], { isOverride: tokens[keyword] === "override", uses });
    }
  }

  /** Those of the constants that a stage may be given. A name that is no override stays, for the browser to refuse. */
  select(entryPoint: string, constants: Constants = {}): Record<string, number> {
    const used = this.reachedFrom(entryPoint);
    const kept = Object.entries(constants).filter(([name]) => used.has(name) || !this.globals.get(name)?.isOverride);
    return Object.fromEntries(kept.map(([name, value]) => [name, Number(value)]));
  }

  private reachedFrom(entryPoint: string): Set<string> {
    let reached = this.byEntryPoint.get(entryPoint);
    if (reached) return reached;
    this.byEntryPoint.set(entryPoint, (reached = new Set([entryPoint])));
    for (const name of reached) for (const word of this.globals.get(name)?.uses ?? []) reached.add(word);
    return reached;
  }
}
