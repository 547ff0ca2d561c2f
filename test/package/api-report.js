import ts from "typescript";

/**
 * `report` has the exports of each entry, and every declaration that they lead to, without comments and in a stable
 * order. `unexported` names the types among those that no entry exports.
 */
export function reportApi(typesByEntry) {
  const program = ts.createProgram(Object.values(typesByEntry), { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const texts = new Map();
  const exported = new Set();

  const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const isOurs = (node) => !program.isSourceFileDefaultLibrary(node.getSourceFile());
  const isTopLevel = (node) => ts.isVariableDeclaration(node) || (node.parent && ts.isSourceFile(node.parent));

  function add(symbol) {
    for (const node of resolve(symbol).declarations ?? []) {
      if (texts.has(node) || !isOurs(node) || !isTopLevel(node)) continue;
      const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
      texts.set(node, text.replace(/^ *private .*\n|^(export |declare )+|import\("[^"]*"\)\./gm, ""));
      follow(node);
    }
  }

  function follow(node) {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) add(symbol);
    ts.forEachChild(node, follow);
  }

  /** The members of a namespace are declared as aliases of their own. */
  function aliasedBy({ type }) {
    const name = type?.typeName ?? type?.exprName;
    const symbol = name && checker.getSymbolAtLocation(name);
    return symbol && resolve(symbol).declarations?.[0];
  }

  function listExports(module, prefix) {
    return checker.getExportsOfModule(module).flatMap((symbol) => {
      const target = resolve(symbol);
      if (target.flags & ts.SymbolFlags.ValueModule) return listExports(target, `${prefix}${symbol.name}.`);
      add(symbol);
      for (const node of target.declarations ?? [])
        exported.add(prefix.endsWith(".") ? (aliasedBy(node) ?? node) : node).add(node);
      return `${prefix}${symbol.name}${target.name === symbol.name ? "" : ` = ${target.name}`}`;
    });
  }

  const names = Object.entries(typesByEntry).flatMap(([entry, path]) =>
    listExports(checker.getSymbolAtLocation(program.getSourceFile(path)), `${entry}: `).sort(),
  );
  const isType = (node) => !ts.isVariableDeclaration(node) && !ts.isFunctionDeclaration(node);
  const hidden = [...texts.keys()].filter((node) => isType(node) && !exported.has(node));
  return {
    report: `${names.join("\n")}\n\n${[...texts.values()].sort().join("\n")}\n`,
    unexported: hidden.map((node) => node.name.text).sort(),
  };
}
