import ts from "typescript";

/** Without it, `const { a } = b` would say that `b` is wanted as `{ a: any }`. */
const SKIP_BINDING_PATTERNS = 8;

const ANY_TEXT = ts.TypeFlags.Any | ts.TypeFlags.String | ts.TypeFlags.TemplateLiteral;

/** Tells `families` what one node of the source does with values and with names. */
export function traceFlows(node, families) {
  const { checker } = families;
  const { parent } = node;
  const typeAt = (place) => checker.getTypeAtLocation(place);
  const flow = (from, to) => families.flow(typeAt(from), typeAt(to));

  // Where a property is named by a string.
  if (ts.isStringLiteralLike(node)) families.strings.add(node.text);
  if (ts.isElementAccessExpression(node)) fixKeys(node.expression, node.argumentExpression);
  if (ts.isLiteralTypeNode(node) && parent.indexType === node) fixKeys(parent.objectType, node);
  if (ts.isComputedPropertyName(node) && ts.isBindingElement(parent)) fixKeys(parent.parent, node.expression);
  if (ts.isTypeReferenceNode(node) && /^(Pick|Omit)$/.test(node.typeName.text)) fixKeys(...node.typeArguments);
  if (node.kind === ts.SyntaxKind.InKeyword && ts.isBinaryExpression(parent)) fixKeys(parent.right, parent.left);
  if (ts.isPropertyAssignment(node) && !ts.isIdentifier(node.name)) families.fix(node.symbol);
  if (ts.isForInStatement(node)) fixKeys(node.expression);
  if (ts.isDecorator(node) && !ts.isClassLike(parent)) {
    // A decorator is told the name as a string, and keeps the value under that name with an underscore.
    families.fix(parent.symbol);
    families.strings.add(`_${parent.name.text}`);
  }

  // Where a value is given another type.
  if (ts.isHeritageClause(node)) for (const base of node.types) flow(parent, base);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) traceCall();
  if (ts.isTypePredicateNode(node) && node.type && ts.isIdentifier(node.parameterName)) {
    flow(node.parameterName, node.type);
  }
  if (ts.isExpression(node) && !ts.isPartOfTypeNode(node) && parent.name !== node) traceValue();

  function traceValue() {
    // An empty Map is said to be a Map of any.
    if (ts.isNewExpression(node) && node.getText() === "new Map()") return;
    const type = typeAt(node);
    families.flow(type, checker.getContextualType(node, SKIP_BINDING_PATTERNS) ?? type);
    // Where values meet, the compiler keeps only one of several types that are alike.
    const isChoice = ts.isConditionalExpression(parent) && parent.condition !== node;
    const isFallback = ts.isBinaryExpression(parent) && /^(\?\?|\|\|)$/.test(parent.operatorToken.getText());
    if (isChoice || isFallback) flow(node, parent);
    if (ts.isComputedPropertyName(parent) && ts.isPropertyAssignment(parent.parent)) {
      for (const { value } of type.isUnion() ? type.types : [type]) {
        const member = checker.getContextualType(parent.parent.parent)?.getProperty(String(value));
        if (member) families.fix(member);
      }
    }
    if (ts.isSpreadAssignment(parent)) flow(node, parent.parent);
    if (ts.isArrayLiteralExpression(parent) && !checker.isTupleType(typeAt(parent))) {
      families.flow(type, typeAt(parent).getNumberIndexType());
    }
    if (ts.isReturnStatement(parent)) {
      const signature = checker.getSignatureFromDeclaration(ts.findAncestor(node.parent, ts.isFunctionLike));
      families.flow(type, checker.getAwaitedType(signature.getReturnType()));
    }
  }

  function traceCall() {
    const [first, ...rest] = node.arguments ?? [];
    const callee = node.expression.getText();
    if (callee === "Object.assign") for (const source of rest) flow(source, first);
    if (callee === "Object.keys" || callee === "Object.entries") fixKeys(first);
    if (/^(Reflect\.|Object\.(hasOwn|defineProperty)$)/.test(callee) && rest[0]) fixKeys(first, rest[0]);
    // A generic function sees its arguments as their constraints.
    const { declaration } = checker.getResolvedSignature(node);
    if (!declaration?.typeParameters || declaration.getSourceFile().isDeclarationFile) return;
    declaration.parameters.forEach((parameter, i) => node.arguments?.[i] && flow(node.arguments[i], parameter));
  }

  /** Fixes the properties of an object that `key` can name, or all of them. */
  function fixKeys(object, key) {
    const casesOf = (place) => {
      const type = checker.getBaseConstraintOfType(typeAt(place)) ?? typeAt(place);
      return type.isUnion() ? type.types : [type];
    };
    const members = casesOf(object).flatMap((type) => type.getProperties());
    const cases = key && casesOf(key);
    const namesAny = !key || cases.some(({ flags }) => flags & ANY_TEXT);
    if (namesAny) return members.forEach((member) => families.fixData(member));
    for (const { value: name } of cases) {
      const named = members.filter((member) => member.name === name);
      for (const member of named) families.fix(member);
      if (named.length === 0) families.untypedNames.add(name);
    }
  }
}
