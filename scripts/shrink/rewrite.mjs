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
  const { byFamily, keptNames } = groupMentions(mentions, families);
  for (const [number, [family, byName]] of [...byFamily].entries()) {
    // Users derive from public classes, and their own members must not meet ours.
    const names = freeNames(family.isPublic ? "$" : "", keptNames);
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
  const keptNames = new Set();
  for (const mention of mentions) {
    const name = mention.node.text;
    const family = mention.member && families.renamerOf(mention.member);
    if (!family) keptNames.add(name);
    else {
      const byName = byFamily.get(family) ?? new Map();
      byFamily.set(family, byName.set(name, [...(byName.get(name) ?? []), mention]));
    }
  }
  // What a family only gives, or only takes, has its other end somewhere that we cannot see.
  for (const byName of byFamily.values()) {
    for (const [name, group] of byName) {
      if (group.some(({ gives }) => gives) && group.some(({ takes }) => takes)) continue;
      byName.delete(name);
      keptNames.add(name);
    }
  }
  return { byFamily, keptNames };
}

function* freeNames(prefix, taken) {
  for (let i = 0; ; i++) {
    const round = Math.floor(i / LETTERS.length);
    const name = prefix + LETTERS[i % LETTERS.length] + (round ? round - 1 : "");
    if (!taken.has(name)) yield name;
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
