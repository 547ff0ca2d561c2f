/** Writes naga's functions as a person would: it spells out loops and `&&`, and declares every variable at the top. */

import { parseBlock, writeStatement } from "./syntax.mjs";

const is = (node, kind) => Array.isArray(node) && node[0] === kind;
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const leavesOf = (node) => (Array.isArray(node) ? node.slice(1).flatMap(leavesOf) : [node]);
const usesOf = (name, ...nodes) => nodes.flatMap(leavesOf).filter((leaf) => leaf === name).length;
const holds = (node, test) => Array.isArray(node) && (test(node) || node.some((part) => holds(part, test)));
const not = (node) => (is(node, "!") ? node[1] : ["!", node]);
const EMPTY = ["block"];

/** Takes a stage with a squeezed top-level declaration on each line, and every local of a function named apart. */
export function condense(glsl) {
  /** The variables outside functions, and the functions that may write to something outside themselves. */
  const effects = new Set(["inout", "out", "discard"]);
  const condenseLine = (line) => {
    const [, head, name, body] = /^([\w[\]]+[ \]](\w+)\([^)]*\))(\{.*)/.exec(line) ?? [];
    const variable = /^\w+ (\w+)(?:\[\d+\])*[=;]/.exec(line)?.[1];
    if (variable) effects.add(variable);
    if (!body) return line;
    if (line.match(/\w+/g).some((word) => effects.has(word))) effects.add(name);
    if (/\b(switch|do)\b/.test(body)) return line;
    let [block, before] = [parseBlock(body)];
    while (!same(block, before)) [block, before] = [simplify(block, effects), block];
    return head + writeStatement(withoutLastReturn(block));
  };
  return glsl.split("\n").map(condenseLine).join("\n");
}

function simplify(node, effects) {
  if (!Array.isArray(node)) return node;
  const parts = node.map((part) => simplify(part, effects));
  const [kind, first, second] = parts;
  if (kind === "!" && is(first, "!")) return first[1];
  if (kind === "if") return asLogic(parts) ?? parts;
  if (kind === "=" && /^[-+*/]$/.test(second[0]) && second.length === 3 && same(second[1], first)) {
    return [`${second[0]}=`, first, second[2]];
  }
  // naga widens a number before it adds it to a vector, subtracts it or divides by it.
  if (/^[-+/]$/.test(kind) && isWidened(second)) return [kind, first, second[2]];
  if (kind !== "block") return parts;
  let statements = parts.slice(1);
  if (statements.length === 1 && is(first, "block")) return first;
  for (let i = statements.length - 1; i >= 0; i--) {
    if (!is(statements[i], "declare")) continue;
    const [declaration, ...rest] = statements.slice(i);
    const shorter = asFor(declaration, rest) ?? lowered(declaration, rest) ?? inlined(declaration, rest, effects);
    if (shorter) statements = [...statements.slice(0, i), ...shorter];
  }
  return ["block", ...statements];
}

function isWidened(node) {
  if (!is(node, "call") || node.length !== 3 || !/^vec\d$/.test(node[1])) return false;
  return is(node[2], "member") ? /^\.[xyzw]$/.test(node[2][2]) : /^\d*\.\d*$/.test(node[2]);
}

/** `if(a){x=b;}else{x=false;}` is `x=a&&b`. */
function asLogic([, condition, yes, no]) {
  if (yes.length !== 2 || no.length !== 2 || !is(yes[1], "=")) return null;
  const [, target, value] = yes[1];
  if (same(no[1], ["=", target, "false"])) return ["=", target, ["&&", condition, value]];
  return same(no[1], ["=", target, "true"]) ? ["=", target, ["||", not(condition), value]] : null;
}

/** `bool first=true;while(true){if(!first){step;}first=false;if(condition){}else{break;}body}` is a `for`. */
function asFor([, , flag], [loop, ...rest]) {
  if (!is(loop, "for") || loop[2] !== "true" || usesOf(flag, loop, ...rest) !== 2) return null;
  const [, step, reset, test, ...body] = loop[4];
  if (!same(step?.[1], not(flag)) || !same(reset, ["=", flag, "false"])) return null;
  if (step[2].length !== 2 || !step[2][1][0].endsWith("=")) return null;
  if (!same(test, ["if", test?.[1], EMPTY, ["block", ["jump", "break"]]])) return null;
  return [["for", EMPTY, test[1], step[2], ["block", ...body]], ...rest];
}

/** Moves a variable that starts as a constant down to its first use. */
function lowered(declaration, rest) {
  const [, type, name, value] = declaration;
  const isConstant = (node) => (is(node, "call") ? node.slice(2).every(isConstant) : /^([\d.]+u?|false)$/.test(node));
  const isZero = isConstant(value) && (!is(value, "call") || value[1] === type);
  const at = rest.findIndex((statement) => usesOf(name, statement) > 0);
  if (!isZero || typeof name !== "string" || at < 0) return null;
  const [user, later] = [rest[at], rest.slice(at + 1)];
  const replaced = (statement) => [...rest.slice(0, at), statement, ...later];
  const sets = (statement) => is(statement, "=") && statement[1] === name && usesOf(name, statement[2]) === 0;
  if (sets(user)) return replaced(["declare", type, name, user[2]]);
  if (usesOf(name, ...later) > 0) return null;

  // One block may hold all the uses. That of a loop must set the variable first, or it carries a value round.
  const place = user.findIndex((part) => usesOf(name, part) > 0);
  const inner = user[place];
  if (is(inner, "block") && usesOf(name, inner) === usesOf(name, user)) {
    const isSafe = !is(user, "for") || (place === 4 && sets(inner.find((part) => usesOf(name, part) > 0)));
    if (isSafe) return replaced(user.with(place, ["block", declaration, ...inner.slice(1)]));
  }
  const isCounter = is(user, "for") && user[2] !== "true" && same(user[1], EMPTY) && user[3][1]?.[1] === name;
  return isCounter ? replaced(user.with(1, ["block", declaration])) : null;
}

/** Puts a value in place of a variable whose one use is in the next statement, so nothing can change in between. */
function inlined([, , name, value], [next, ...rest], effects) {
  if (!value || !next || typeof name !== "string" || usesOf(name, next, ...rest) !== 1) return null;
  const place = { if: 1, declare: 3, jump: 2, "=": 2, "+=": 2, "-=": 2, "*=": 2, "/=": 2 }[next[0]];
  const taker = next[place];
  if (!taker || usesOf(name, taker) !== 1) return null;
  if (taker !== name || /.=$/.test(next[0])) {
    if ([value, taker].flatMap(leavesOf).some((leaf) => effects.has(leaf))) return null;
    // A call may take derivatives, which are undefined where only some pixels evaluate it.
    const isOptional = (node) => /^(\?|&&|\|\|)$/.test(node[0]) && usesOf(name, ...node.slice(2)) > 0;
    if (holds(value, (node) => is(node, "call")) && holds(taker, isOptional)) return null;
  }
  const substitute = (node) => (Array.isArray(node) ? node.map(substitute) : node === name ? value : node);
  return [next.with(place, substitute(taker)), ...rest];
}

function withoutLastReturn(block) {
  const last = block.at(-1);
  if (same(last, ["jump", "return"])) return block.slice(0, -1);
  return is(last, "if") ? block.with(-1, ["if", last[1], ...last.slice(2).map(withoutLastReturn)]) : block;
}
