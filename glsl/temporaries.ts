/**
 * naga copies every load and every call's result into a temporary. Putting them back where they are used makes GLSL
 * smaller, and lets the browser see that `if (CONSTANT)` is decided and drop the dead branch before the driver does.
 */

import { wordsOf } from "./declarations";

const TEMPORARY = /^(?:bool|int|uint|float|[biu]?vec\d|mat\dx\d) (_e\d+)=(.*);$/;

/** A name with any calls, indices and members after it: something that needs no parentheses wherever it is put. */
function isOperand(expression: string): boolean {
  const flattened = expression.replace(/\([^()]*\)|\[[^[\]]*\]/g, "");
  return flattened === expression ? /^[A-Za-z_][\w.]*$/.test(expression) : isOperand(flattened);
}

/** `effects` names the functions that may write to something outside themselves. */
function inlineWithin(body: string, effects: ReadonlySet<string>): string {
  const words = wordsOf(body);
  const statements = body.match(/[^;{}]*[;{}]/g) ?? [];
  // Only the very next statement takes a temporary in, so nothing can change in between. Going backwards folds chains.
  for (let i = statements.length - 2; i >= 0; i--) {
    const [, name, value] = TEMPORARY.exec(statements[i]) ?? [];
    const next = statements[i + 1];
    if (!name || !isOperand(value) || !wordsOf(next).includes(name)) continue;
    if (words.filter((word) => word === name).length > 2) continue;
    if (wordsOf(`${value} ${next}`).some((word) => effects.has(word))) continue;
    // A call may take derivatives, which are undefined where only some pixels evaluate it.
    if (value.includes("(") && /\?|&&|\|\|/.test(next)) continue;
    statements.splice(i, 2, next.replace(new RegExp(`\\b${name}\\b`), value));
  }
  return statements.join("");
}

/** Takes squeezed declarations, in their order. */
export function inlineTemporaries(declarations: readonly string[]): string[] {
  const variables = new Set<string>();
  const effects = new Set<string>();
  return declarations.map((text) => {
    const variable = /^\w+ (\w+)(?:\[\d+\])*[=;]/.exec(text)?.[1];
    if (variable) variables.add(variable);
    const name = /^[\w[\]]+[ \]](\w+)\(/.exec(text)?.[1];
    if (!name) return text;
    const hasEffect = (word: string) => /^(inout|out|discard)$/.test(word) || variables.has(word) || effects.has(word);
    if (wordsOf(text).some(hasEffect)) effects.add(name);
    return inlineWithin(text, effects);
  });
}
