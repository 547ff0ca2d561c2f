/**
 * Reads and writes the bodies of naga's functions. A node is a name or a number, as a string, or `[kind, ...parts]`:
 * an operator with its operands, or one of "call", "index", "member", "declare", "block", "if", "for" and "jump".
 */

const TOKEN = /\d[\d.]*(?:e[-+]?\d+)?u?|\w+|<<|>>|&&|\|\||[<>=!]=|\S/g;

/** From the loosest binding to the tightest. */
const LEVELS = ["= += -= *= /=", "?", "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"];
const LEVEL = new Map(LEVELS.flatMap((operators, level) => operators.split(" ").map((operator) => [operator, level])));
const [PREFIX, POSTFIX] = [LEVELS.length, LEVELS.length + 1];

/** Takes a squeezed block, with no `switch` or `do` in it. */
export function parseBlock(text) {
  const tokens = text.match(TOKEN);
  let at = 0;
  const take = (token) => tokens[at] === token && ++at > 0;
  const until = (end, read) => {
    const items = [];
    while (!take(end)) {
      items.push(read());
      take(",");
    }
    return items;
  };
  const closed = (node, end) => {
    if (!take(end)) throw new Error(`"${end}" was expected before "${tokens.slice(at, at + 9).join(" ")}" in ${text}`);
    return node;
  };

  function operand() {
    if (/^[-!~]$/.test(tokens[at])) return [tokens[at++], operand()];
    let node = take("(") ? closed(expression(), ")") : tokens[at++];
    for (;;) {
      if (take("(")) node = ["call", node, ...until(")", expression)];
      else if (take("[")) node = ["index", node, closed(expression(), "]")];
      else if (take(".")) node = ["member", node, `.${tokens[at++]}`];
      else return node;
    }
  }

  function expression(least = 0) {
    let node = operand();
    while (LEVEL.get(tokens[at]) >= least) {
      const operator = tokens[at++];
      if (operator === "?") node = ["?", node, closed(expression(), ":"), expression(LEVEL.get("?"))];
      else node = [operator, node, expression(LEVEL.get(operator) + 1)];
    }
    return node;
  }

  function statement() {
    if (take("{")) return ["block", ...until("}", statement)];
    if (take("if")) return ["if", operand(), statement(), take("else") ? statement() : ["block"]];
    if (take("while")) return ["for", ["block"], operand(), ["block"], statement()];
    if (/^(return|break|continue|discard)$/.test(tokens[at])) return ["jump", tokens[at++], ...until(";", expression)];
    if (!/^\w+ \w/.test(`${tokens[at]} ${tokens[at + 1]}`)) return closed(expression(), ";");
    const [type, name] = [tokens[at++], operand()];
    return closed(["declare", type, name, ...(take("=") ? [expression()] : [])], ";");
  }

  return statement();
}

/** With no more parentheses than it needs to stand where an operator of the `least` level could. */
function writeExpression(node, least = 0) {
  if (typeof node === "string") return /^\d/.test(node) ? node.replace(/^0(?=\.0*[1-9])|(?<=\.)0$/, "") : node;
  const [kind, first, ...rest] = node;
  if (kind === "call") return `${writeExpression(first)}(${rest.map((argument) => writeExpression(argument))})`;
  if (kind === "index") return `${writeExpression(first, POSTFIX)}[${writeExpression(rest[0])}]`;
  if (kind === "member") return writeExpression(first, POSTFIX) + rest[0];
  const level = rest.length === 0 ? PREFIX : LEVEL.get(kind);
  const [second, third] = rest.map((part) => writeExpression(part, level + Number(kind !== "?")));
  let text;
  if (level === PREFIX) text = kind + writeExpression(first, POSTFIX);
  else if (kind === "?") text = `${writeExpression(first, level + 1)}?${second}:${third}`;
  else text = writeExpression(first, level) + kind + (kind === "-" && second[0] === "-" ? " " : "") + second;
  return level < least ? `(${text})` : text;
}

export function writeStatement(node) {
  const [kind, first, second, third, fourth] = node;
  if (kind === "block") return `{${node.slice(1).map(writeStatement).join("")}}`;
  if (kind === "jump") return spaced(first, second ? `${writeExpression(second)};` : ";");
  if (kind === "declare") return `${first} ${writeExpression(third ? ["=", second, third] : second)};`;
  if (kind === "if") {
    const otherwise = third.length > 1 ? spaced("else", writeBranch(third)) : "";
    // Braces keep an `else` from being taken for that of an inner `if`.
    const isAmbiguous = otherwise && /^(if|for)$/.test(second[1]?.[0]);
    return `if(${writeExpression(first)})${isAmbiguous ? writeStatement(second) : writeBranch(second)}${otherwise}`;
  }
  if (kind !== "for") return `${writeExpression(node)};`;
  const [start, step] = [first, third].map(([, part]) => (part ? writeStatement(part).slice(0, -1) : ""));
  return `for(${start};${writeExpression(second)};${step})${writeBranch(fourth)}`;
}

function writeBranch(block) {
  return writeStatement(block.length === 2 && block[1][0] !== "declare" ? block[1] : block);
}

function spaced(keyword, text) {
  return keyword + (/^[\w.]/.test(text) ? " " : "") + text;
}
