import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { readProgram, rewriteSources } from "../../scripts/shrink/rewrite.mjs";

const SOURCE = `
  const LINE = 1 << 4;
  const LINES = LINE * 2;

  interface Sized { girth: number; spare?: number }
  class Table implements Sized {
    constructor(readonly girth: number, private readonly margin = girth + 1) {}
    widen({ girth, spare = 0 }: Sized): Sized { return { girth: girth + spare + this.margin }; }
  }

  export class Shelf {
    title = "shelf";
    /** @internal */
    _table = new Table(LINES);
    private secret = 2;
    measure(options: { bonus: number }) {
      return { total: this._table.widen({ girth: options.bonus, spare: this.secret }).girth };
    }
  }

  export function leaving(): string {
    const saved = { stored: { nested: 1 } };
    const keyed = { first: 1, second: 2 };
    const table = { byKey: 1, other: 2 };
    const key: keyof typeof table = "byKey";
    const counted = saved.stored.nested + keyed.first + table.byKey + table[key];
    return JSON.stringify(saved) + Object.keys(keyed) + counted;
  }

  export function arriving(text: string): number {
    const file: { header: { length: number; version: number } } = JSON.parse(text);
    file.header = { length: 0, version: file.header.version + 1 };
    return file.header.version;
  }

  export function toBrowser(): string {
    const options = { minimumIntegerDigits: 3 };
    return options.minimumIntegerDigits.toLocaleString("en", options);
  }`;

let code;
let module;

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), "cutaway-shrink-"));
  const path = join(folder, "index.ts");
  writeFileSync(path, SOURCE);
  const { texts, shortNames } = rewriteSources(readProgram(new Map(), [path]), [path]);
  rmSync(folder, { recursive: true });
  ({ code } = transformSync(texts.get(path), { loader: "ts", mangleProps: /\$\d+$/, mangleCache: shortNames }));
  module = await import(`data:text/javascript,${encodeURIComponent(code)}`);
}, 60_000);

test("shortens what only the engine knows, and writes constants in place", () => {
  expect(code).not.toMatch(/\.(girth|spare|margin|widen|_table|secret)\b/);
  expect(code).toContain("new Table((1 << 4) * 2)");
  expect(new module.Shelf().measure({ bonus: 5 })).toEqual({ total: 40 });
});

test("keeps a public class's own names apart from those that a subclass may choose", () => {
  expect(Object.keys(new module.Shelf())).toEqual([
    "title",
    expect.stringMatching(/^\$/),
    expect.stringMatching(/^\$/),
  ]);
});

test("keeps the names of what leaves as JSON, as keys or to the browser, and of what arrives untyped", () => {
  expect(module.leaving()).toBe('{"stored":{"nested":1}}first,second4');
  expect(module.arriving('{ "header": { "version": 2 } }')).toBe(3);
  expect(module.toBrowser()).toBe("003");
});
