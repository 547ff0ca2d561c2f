/** What an identifier in the sources stands for. */
import ts from "typescript";

export function resolveAlias(symbol, checker) {
  return symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/**
 * If an identifier names a property: its `member`, which an untyped object lacks, and whether this place `gives`
 * objects the property or `takes` it from them.
 */
export function mentionAt(node, checker) {
  const { parent } = node;
  const memberOf = (holder) => checker.getTypeAtLocation(holder).getNonNullableType().getProperty(node.text);
  if (ts.isBindingElement(parent) && node === (parent.propertyName ?? parent.name)) {
    const isKey = ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken;
    return isKey ? { node, member: memberOf(parent.parent), takes: true } : null;
  }
  if (parent.right === node && ts.isQualifiedName(parent)) return { node, member: checker.getSymbolAtLocation(node) };
  if (parent.name !== node) return null;
  if (ts.isPropertyAccessExpression(parent)) {
    const gives = ts.isAssignmentTarget(parent);
    return { node, member: checker.getSymbolAtLocation(node), gives, takes: !ts.isWriteOnlyAccess(parent) };
  }
  if (ts.isParameterPropertyDeclaration(parent, parent.parent)) {
    return { node, member: memberOf(parent.parent.parent), gives: true };
  }
  if (ts.isTypeElement(parent) && !ts.isClassElement(parent)) return { node, member: parent.symbol };
  return ts.isClassElement(parent) || ts.isObjectLiteralElement(parent)
    ? { node, member: parent.symbol, gives: true }
    : null;
}

/** The edits that rename a mention and leave the variable of a shorthand as it is. */
export function renamingsOf(node, name, checker) {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) || (ts.isBindingElement(parent) && !parent.propertyName)) {
    return [[node, `${name}: ${node.text}`]];
  }
  // A parameter property is a variable too, and has one name for both.
  const uses = ts.isParameter(parent) ? usesOfParameter(parent, checker) : [];
  const asValue = (use) => (ts.isShorthandPropertyAssignment(use.parent) ? `${use.text}: ${name}` : name);
  return [[node, name], ...uses.map((use) => [use, asValue(use)])];
}

function usesOfParameter(parameter, checker) {
  const usesIn = (node) => {
    if (!ts.isIdentifier(node)) return node.getChildren().flatMap(usesIn);
    const symbol = checker.getShorthandAssignmentValueSymbol(node.parent) ?? checker.getSymbolAtLocation(node);
    const isVariable = symbol?.valueDeclaration === parameter && !(symbol.flags & ts.SymbolFlags.Property);
    return isVariable && node !== parameter.name ? [node] : [];
  };
  return usesIn(parameter.parent);
}

/** If a node is `GL.TEXTURE_2D` or another of the browser's named numbers: that number. */
export function browserNumberAt(node, checker) {
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.expression)) return null;
  const { valueDeclaration } = checker.getSymbolAtLocation(node.name) ?? {};
  if (!valueDeclaration?.getSourceFile().fileName.endsWith("/lib.dom.d.ts")) return null;
  const type = checker.getTypeAtLocation(valueDeclaration);
  return type.isNumberLiteral() ? `(${type.value})` : null;
}

/** If a node reads a module's constant that is plain arithmetic: that arithmetic. */
export function arithmeticAt(node, checker) {
  const isName = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
  if (!isName || node.parent.name === node || ts.isPartOfTypeQuery(node)) return null;
  const { initializer, parent } = resolveAlias(checker.getSymbolAtLocation(node), checker)?.valueDeclaration ?? {};
  if (!initializer || !(parent.flags & ts.NodeFlags.Const) || !ts.isSourceFile(parent.parent.parent)) return null;
  const write = (part) => {
    if (ts.isNumericLiteral(part)) return `(${part.getText()})`;
    if (ts.isParenthesizedExpression(part)) return write(part.expression);
    if (!ts.isBinaryExpression(part)) return arithmeticAt(part, checker);
    const [left, right] = [write(part.left), write(part.right)];
    return left && right && `(${left} ${part.operatorToken.getText()} ${right})`;
  };
  return write(initializer);
}
