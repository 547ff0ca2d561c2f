import type { Link, Uniform } from "./interface";
import type { Readers } from "./readers";
import { lineBreaksOf } from "./sources";
import type { NamedDeclaration, Unit } from "./unit";

/** Words and numbers, attributes' names, assignments that are more than one character, and single characters. */
const TOKEN = /@?\s*[\p{L}\p{N}_]+|[-+*/%&|^=!]=|\+\+|--|\S/gu;

interface Token {
  text: string;
  /** The white space before it. */
  space: string;
  offset: number;
}

function tokenize({ text: source, start }: NamedDeclaration): Token[] {
  let end = 0;
  return [...source.matchAll(TOKEN)].map(({ 0: match, index }) => {
    const text = match.trimStart();
    const space = source.slice(end, index + match.length - text.length);
    end = index + match.length;
    return { text, space, offset: start + end - text.length };
  });
}

/**
 * Makes a unit fit to stand beside the engine's code, with every line where it was. Its names, and any of the engine's
 * that it uses, get its prefix. A uniform, with all the members and indices after it, becomes one read of the buffer.
 */
export class Rewriter {
  private readonly links: Map<string, Link>;
  private readonly ownNames: Set<string>;
  private tokens: Token[] = [];
  private at = 0;
  private isStruct = false;
  /** The names that each open block declares. They hide uniforms, textures and varyings. */
  private blocks: Set<string>[] = [];

  constructor(
    private readonly unit: Unit,
    private readonly declarations: readonly NamedDeclaration[],
    private readonly linked: ReadonlyMap<NamedDeclaration, Link>,
    private readonly engineNames: ReadonlySet<string>,
    private readonly readers: Readers,
  ) {
    this.links = new Map([...linked].map(([{ name }, link]) => [name, link]));
    this.ownNames = new Set(declarations.map(({ name }) => name));
  }

  rewrite(): string {
    let result = "";
    let end = 0;
    for (const declaration of this.declarations) {
      const { text, start } = declaration;
      result += this.unit.text.slice(end, start);
      result += this.linked.has(declaration) ? lineBreaksOf(text) : this.rewriteDeclaration(declaration);
      end = start + text.length;
    }
    return result;
  }

  private rewriteDeclaration(declaration: NamedDeclaration): string {
    this.tokens = tokenize(declaration);
    this.at = 0;
    this.isStruct = this.tokens[0].text === "struct";
    this.blocks = [];
    return this.block();
  }

  /** Rewrites up to the brace that closes a block, or to the end. */
  private block(): string {
    const declared = new Set<string>();
    let result = "";
    // A local counts from the end of its statement, and a parameter from the start of the body.
    let pending: string[] = [];
    let isLoop = false;
    this.blocks.push(declared);
    while (this.at < this.tokens.length && this.peek() !== "}") {
      const text = this.peek();
      const isDeclared = this.isLocalName();
      if (isDeclared) pending.push(text);
      if (text === ";" || text === "{") {
        for (const name of pending) this.blocks[this.blocks.length - 1].add(name);
        pending = [];
      }
      if (text === "for") this.blocks.push(new Set());
      isLoop ||= text === "for";
      result += this.next(isDeclared);
      if (text !== "{") continue;
      result += this.block() + this.next();
      if (isLoop) this.blocks.pop();
      isLoop = false;
    }
    this.blocks.pop();
    return result;
  }

  private isLocalName(): boolean {
    if (/^(let|var|const)$/.test(this.peek(-1))) return true;
    if (this.peek(-1) === ">" && this.peek(-4) === "var") return true;
    return this.blocks.length === 1 && this.peek(1) === ":";
  }

  private peek(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text ?? "";
  }

  /** Rewrites one token, or a uniform with all that follows it. */
  private next(isDeclared = false): string {
    const isMember = this.peek(-1) === "." || (this.isStruct && this.peek(1) === ":");
    const token = this.tokens[this.at++];
    if (!token) return "";
    const { text, space } = token;
    if (isMember) return space + text;
    const link = isDeclared || this.blocks.some((block) => block.has(text)) ? undefined : this.links.get(text);
    if (link) return space + ("global" in link ? link.global : this.readUniform(token, link.uniform));
    const isPrefixed = this.ownNames.has(text) || this.engineNames.has(text);
    return space + (this.unit.shared.get(text) ?? (isPrefixed ? this.unit.prefix + text : text));
  }

  private readUniform({ text: name, offset }: Token, uniform: Uniform): string {
    const fail = (cause: string): Error => this.unit.errorAt(offset, name, `${this.unit.nameOf(name)} ${cause}`);
    let { type } = uniform;
    let slot = String(uniform.slot);
    for (;;) {
      if (type.kind === "array" && this.peek() === "[") {
        slot += `${this.skip(1)} + clamp(i32(${this.index()}), 0, ${type.length - 1}) * ${type.element.slots}`;
        slot += this.skip(1);
        type = type.element;
      } else if (type.kind === "struct" && this.peek() === ".") {
        const member = type.members.find(({ wgslName }) => wgslName === this.peek(1));
        if (!member) throw fail(`has no member "${this.peek(1)}"`);
        slot += `${this.skip(2)} + ${member.slot}`;
        type = member.type;
      } else {
        const after = this.peek(this.peek() === "." ? 2 : 0);
        if (/^([-+*/%&|^]?=|\+\+|--)$/.test(after)) throw fail("is a uniform, which only a script can set");
        return this.readers.read(type, slot);
      }
    }
  }

  /** Rewrites up to the bracket that closes an index. */
  private index(): string {
    let result = "";
    while (this.at < this.tokens.length && this.peek() !== "]") {
      result += this.peek() === "[" ? this.next() + this.index() + this.next() : this.next();
    }
    return result;
  }

  /** Drops tokens, and gives their white space. */
  private skip(count: number): string {
    const dropped = this.tokens.slice(this.at, (this.at += count));
    return dropped.map(({ space }) => space).join("");
  }
}
