import { join } from "node:path";
import ts from "typescript";
import { entries, root } from "../paths.mjs";
import { Families } from "./families.mjs";
import { traceFlows } from "./flows.mjs";
import { arithmeticAt, browserNumberAt, mentionAt, renamingsOf, resolveAlias } from "./mentions.mjs";

/** Without the axes and channels, which a browser's API may look for on any object. */
const LETTERS = "etsinochlupdmfvkjqETSINORACHLUPDMGFWBVYXKJQZ";

/** The engine's sources as the compiler sees them, with `texts` in place of the files of those paths. */
export function readProgram(texts = new Map(), files) {
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const include = config.include.filter((folder) => folder !== "viewer");
  const { options, fileNames } = ts.parseJsonConfigFileContent({ ...config, include }, ts.sys, root);
  const readFile = (path) => texts.get(path) ?? ts.sys.readFile(path);
  return ts.createProgram(files ?? fileNames, options, Object.assign(ts.createCompilerHost(options), { readFile }));
}

/**
 * Rewrites the sources for publishing, and gives their `texts` by path. Numeric constants are written in place, and a
 * property that may be renamed is called `name$N`, with the number of its family. `shortNames` says what those become.
 */
export function rewriteSources(program = readProgram(), entryFiles = Object.values(entries).map((f) => join(root, f))) {
  const checker = program.getTypeChecker();
  const families = new Families(checker);
  const files = program.getSourceFiles().filter((file) => !file.isDeclarationFile && file.fileName.endsWith(".ts"));
  const mentions = [];
  const edits = [];

  function visit(node) {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return;
    const number = browserNumberAt(node, checker) ?? arithmeticAt(node, checker);
    if (number) return void edits.push([node, number]);
    traceFlows(node, families);
    const mention = ts.isIdentifier(node) && mentionAt(node, checker);
    if (mention) mentions.push(mention);
    ts.forEachChild(node, visit);
  }
  files.forEach(visit);
  for (const path of entryFiles) publishExports(program.getSourceFile(path), families);
  fixSharedNames(mentions, workerFiles(files, checker), families);

  const shortNames = {};
  for (const [number, [family, byName]] of [...groupMentions(mentions, families)].entries()) {
    const names = freeNames(family, families);
    for (const [name, group] of [...byName].sort((a, b) => b[1].length - a[1].length)) {
      shortNames[`${name}$${number}`] = names.next().value;
      edits.push(...group.flatMap(({ node }) => renamingsOf(node, `${name}$${number}`, checker)));
    }
  }
  return { texts: applyEdits(files, edits), shortNames };
}

function publishExports(file, families) {
  const { checker } = families;
  for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(file))) {
    const symbol = resolveAlias(exported, checker);
    families.publish(checker.getTypeOfSymbol(symbol));
    families.publish(checker.getDeclaredTypeOfSymbol(symbol));
  }
}

/** Workers are bundled from the sources as they are, and core/compat is for pages that have no types. */
function fixSharedNames(mentions, inWorkers, families) {
  const isCompat = (node) => node.getSourceFile().fileName.includes("/core/compat/");
  for (const { node, member } of mentions) {
    if (!member) families.untypedNames.add(node.text);
    else if (inWorkers.has(node.getSourceFile()) || member.declarations?.some(isCompat)) families.fix(member);
  }
}

function workerFiles(files, checker) {
  const found = new Set(files.filter(({ fileName }) => fileName.endsWith(".worker.ts")));
  for (const file of found) {
    for (const { moduleSpecifier, importClause } of file.statements) {
      const imported = moduleSpecifier && !importClause?.isTypeOnly && checker.getSymbolAtLocation(moduleSpecifier);
      if (files.includes(imported?.valueDeclaration)) found.add(imported.valueDeclaration);
    }
  }
  return found;
}

/** Sorts the mentions that may be renamed by family and name. */
function groupMentions(mentions, families) {
  const byFamily = new Map();
  for (const mention of mentions) {
    const family = mention.member && families.renamerOf(mention.member);
    if (!family) continue;
    const byName = byFamily.get(family) ?? new Map();
    byFamily.set(family, byName.set(mention.node.text, [...(byName.get(mention.node.text) ?? []), mention]));
  }
  // What a family only gives, or only takes, has its other end somewhere that we cannot see.
  for (const [family, byName] of byFamily) {
    for (const [name, group] of byName) {
      if (group.some(({ gives }) => gives) && group.some(({ takes }) => takes)) continue;
      byName.delete(name);
      family.fixedNames.add(name);
    }
  }
  return byFamily;
}

/** Users derive from public classes, so a `$` keeps our members apart from theirs. */
function* freeNames({ isPublic, fixedNames }, { untypedNames }) {
  for (let round = 0; ; round++) {
    for (const letter of LETTERS) {
      const name = (isPublic ? "$" : "") + letter + (round || "");
      if (!fixedNames.has(name) && !untypedNames.has(name)) yield name;
    }
  }
}

function applyEdits(files, edits) {
  const texts = new Map(files.map(({ fileName, text }) => [fileName, text]));
  for (const [node, replacement] of edits.sort(([a], [b]) => b.end - a.end)) {
    const { fileName } = node.getSourceFile();
    const text = texts.get(fileName);
    texts.set(fileName, text.slice(0, node.getStart()) + replacement + text.slice(node.end));
  }
  return texts;
}
