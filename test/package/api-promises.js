import ts from "typescript";

/**
 * What an API report promises, as sentences: each export, each member that it has or inherits, whether that can be
 * set, how many arguments it takes, and the texts that a union admits. A later report must promise all of them again.
 */
export function promisesOf(report) {
  const gap = report.indexOf("\n\n");
  // The report leaves `const` out.
  const text = report.slice(gap).replace(/^(?=[\w$]+(:| =))/gm, "const ");
  const declarations = new Map();
  for (const statement of ts.createSourceFile("api.d.ts", text, ts.ScriptTarget.Latest, true).statements) {
    const node = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
    const name = node?.name?.text;
    if (name) declarations.set(name, [...(declarations.get(name) ?? []), node]);
  }

  /** `within` holds the names that are being followed, since types may refer to themselves. */
  function follow(name, subject, within) {
    if (within.includes(name)) return [];
    return (declarations.get(name) ?? []).flatMap((node) => describe(node, subject, [...within, name]));
  }

  function describe(node, subject, within) {
    const parts = (nodes = []) => nodes.flatMap((part) => describe(part, subject, within));
    if (ts.isTypeQueryNode(node)) return follow(node.exprName.getText(), subject, within);
    if (ts.isExpressionWithTypeArguments(node)) return follow(node.expression.getText(), subject, within);
    if (ts.isLiteralTypeNode(node))
      return ts.isStringLiteral(node.literal) ? [`${subject} admits ${node.getText()}`] : [];
    if (ts.isTypeReferenceNode(node)) {
      // A class or interface is described under its own name.
      const name = node.typeName.getText();
      return declarations.get(name)?.every(ts.isTypeAliasDeclaration) ? follow(name, subject, within) : [];
    }
    if (node.types) return parts(node.types);
    if (node.members)
      return [...parts(node.heritageClauses), ...node.members.flatMap((m) => member(m, subject, within))];
    if (node.parameters && !ts.isAccessor(node))
      return argumentCounts(node).map((n) => `${subject} takes ${n} arguments`);
    return node.type ? parts([node.type]) : [];
  }

  function member(node, owner, within) {
    const subject = `${owner}.${node.name?.getText() ?? "constructor"}`;
    const isReadonly = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly;
    const isField = ts.isPropertyDeclaration(node) || ts.isPropertySignature(node);
    const canBeSet = ts.isSetAccessor(node) || (isField && !isReadonly);
    return [subject, ...(canBeSet ? [`${subject} can be set`] : []), ...describe(node, subject, within)];
  }

  const exports = report.slice(0, gap).split("\n");
  return new Set(
    exports.flatMap((line) => {
      const [subject, target = subject.split(/[ .]/).at(-1)] = line.split(" = ");
      return [subject, ...follow(target, subject, [])];
    }),
  );
}

function argumentCounts({ parameters }) {
  const least = parameters.filter(({ questionToken, dotDotDotToken }) => !questionToken && !dotDotDotToken).length;
  return Array.from({ length: parameters.length - least + 1 }, (_, i) => least + i);
}
