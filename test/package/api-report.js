import ts from "typescript";

/** The exports of each entry, and every declaration that they lead to, without comments and in a stable order. */
export function reportApi(typesByEntry) {
  const program = ts.createProgram(Object.values(typesByEntry), { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const texts = new Map();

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

  function listExports(module, prefix) {
    return checker.getExportsOfModule(module).flatMap((symbol) => {
      const target = resolve(symbol);
      if (target.flags & ts.SymbolFlags.ValueModule) return listExports(target, `${prefix}${symbol.name}.`);
      add(symbol);
      return `${prefix}${symbol.name}${target.name === symbol.name ? "" : ` = ${target.name}`}`;
    });
  }

  const names = Object.entries(typesByEntry).flatMap(([entry, path]) =>
    listExports(checker.getSymbolAtLocation(program.getSourceFile(path)), `${entry}: `).sort(),
  );
  return `${names.join("\n")}\n\n${[...texts.values()].sort().join("\n")}\n`;
}
